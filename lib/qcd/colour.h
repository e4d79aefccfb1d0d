/* Colour in the leading approximation: a particle carries a colour, an anticolour, both or none. */
#ifndef QCD_COLOUR_H
#define QCD_COLOUR_H

#include "base/maths.h"
#include "qcd/constants.h"

/* Which of the two Les Houches tags a particle carries, as bits. */
typedef enum colour_kind {
    SINGLET = 0,
    TRIPLET = 1,
    ANTITRIPLET = 2,
    OCTET = 3
} colour_kind;

INLINE colour_kind colour_of_tags(const int32_t tags[2]) {
    return (colour_kind)((tags[0] != 0) | (tags[1] != 0) << 1);
}

/* That of a quark or a gluon; SINGLET for any other code. */
INLINE colour_kind colour_of_code(int32_t id) {
    return (colour_kind)((id == GLUON) * OCTET + is_quark(id) * (TRIPLET + (id < 0)));
}

#endif

/* What a particle's code says of the current by which it meets two quarks. */
#ifndef PROCESS_SOURCES_H
#define PROCESS_SOURCES_H

#include <stdint.h>

typedef enum boson_kind {
    OTHER_SPIN, /* a fermion, or a boson of spin 2 or more */
    SCALAR,
    PSEUDOSCALAR,
    MIXED_SCALAR, /* both, in equal parts */
    SPIN_1        /* also any code whose spin the PDG scheme does not tell */
} boson_kind;

boson_kind mecs_boson_kind(int32_t id);

#endif

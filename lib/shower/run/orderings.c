/* The table of orderings. Each is defined in the folder of its name. */
#include "shower/ordering.h"

#define ORDERINGS(ROW)                                                                             \
    ROW(MECS_ANGULAR, mecs_angular_ordering)                                                       \
    ROW(MECS_VIRTUALITY, mecs_virtuality_ordering)                                                 \
    ROW(MECS_DIPOLE, mecs_dipole_ordering)                                                         \
    ROW(MECS_NLL, mecs_nll_ordering)

#define DECLARE(number, name) extern const ordering name;
#define LIST(number, name) [number] = &name,

ORDERINGS(DECLARE)

const ordering *mecs_find_ordering(mecs_ordering which) {
    static const ordering *const all[] = {ORDERINGS(LIST)};
    return (unsigned)which < sizeof all / sizeof *all ? all[which] : NULL;
}

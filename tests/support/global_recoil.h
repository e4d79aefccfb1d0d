/* An ordering that the library does not have, written against the contract alone. */
#ifndef TESTS_SUPPORT_GLOBAL_RECOIL_H
#define TESTS_SUPPORT_GLOBAL_RECOIL_H

#include <mecs/shower.h>

/* It stands in for a row of the library's table. The model must have only q -> q g. */
void use_global_recoil(mecs_model *model);

#endif

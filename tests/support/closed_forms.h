/* Densities whose integrals are known. */
#ifndef TESTS_SUPPORT_CLOSED_FORMS_H
#define TESTS_SUPPORT_CLOSED_FORMS_H

#include <mecs/density.h>

typedef struct closed_form {
    const char *name;
    mecs_density_config is;
    double integral;
} closed_form;

enum {
    CLOSED_FORMS = 8,
    DOUBLE_LOG = 0
};

/* The first is 0.1 / (t z) on t < z < 1 from t = 1e-4, whose integral above t is 0.05 ln^2 t. */
closed_form closed_form_at(size_t index);

#endif

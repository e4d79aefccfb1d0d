#include "closed_forms.h"

#include <math.h>

static double value(void *user, double t, double z) {
    switch (*(const int *)user) {
    case 0:
        return 0.1 / (t * z);
    case 1:
        return (1 + z * z) / ((1 - z) * t);
    case 2:
        return 1 / sqrt(t * z);
    case 3:
        return log(t) * log(z);
    case 4:
        return pow(t, -0.9);
    case 5:
        return 1 / (t * log(t));
    case 6:
        return 1 / (1e-4 + (t - 0.3) * (t - 0.3));
    default:
        return exp(-t * z) * t;
    }
}

static int above_t(void *user, size_t count, const double *t, double *low, double *high) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        low[i] = t[i];
        high[i] = 1;
    }
    return 0;
}

closed_form closed_form_at(size_t index) {
    static int which[CLOSED_FORMS] = {0, 1, 2, 3, 4, 5, 6, 7};
    const closed_form all[CLOSED_FORMS] = {
        {"double logarithm",
         {.t_min = 1e-4, .t_max = 1, .limits = above_t},
         0.05 * log(1e4) * log(1e4)},
        {"P_qq / t",
         {.t_min = 1, .t_max = 1e4, .z_max = 0.999},
         log(1e4) * (2 * log(1e3) - 0.999 - 0.999 * 0.999 / 2)},
        {"1 / sqrt(t z)", {.t_max = 1, .z_max = 1}, 4},
        {"ln t ln z", {.t_max = 1, .z_max = 1}, 1},
        {"t^-0.9", {.t_max = 1}, 10},
        {"running coupling", {.t_min = 2, .t_max = 1e8}, log(log(1e8) / log(2))},
        {"narrow peak", {.t_max = 1}, 100 * (atan(70) + atan(30))},
        {"t exp(-t z)", {.t_max = 5, .z_max = 1}, 4 + exp(-5)}};
    closed_form made = all[index];
    made.is.size = sizeof made.is;
    made.is.point = value;
    made.is.user = &which[index];
    return made;
}

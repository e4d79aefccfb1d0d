/* With L = ln(mu^2 / Lambda^2), alpha = (1 - c ln L / L) / (b0 L), where b0 = (33 - 2 nf) / 12 pi
 * and c = 6 (153 - 19 nf) / (33 - 2 nf)^2 at two loops. Each nf has its own Lambda, such that alpha
 * is continuous. CMW's K = C_A (67/18 - pi^2/6) - 5 nf / 9. */
#include "qcd/coupling.h"

#include "base/memory.h"
#include "base/traps.h"
#include "density/values.h"
#include "qcd/constants.h"

/* These L cover alpha from far above 1 to below 1e-12, and bisection then exhausts a double. */
static const double lowest_log = 1e-6, highest_log = 1e14;
enum {
    BISECTIONS = 64
};
/* At a threshold L must be above this, and anywhere else above the rounding. */
static const double least_threshold_log = 0.01, off_pole = 1e-9;
static const double least_mu2 = 1e-300; /* fast_log needs a normal number */

typedef struct regime {
    double log_lambda2, per_b0, c;
    double cmw; /* K / 2 pi, or 0 */
} regime;

struct mecs_coupling {
    mecs_allocator allocator;
    mecs_coupling_config is;
    regime regimes[4]; /* nf = 3 to 6 */
    double threshold2[3];
    double frozen2; /* the mu^2 at which it reaches its ceiling, or 0 */
};

const mecs_coupling mecs_fine_structure = {.is = {.alpha = 1 / 137.036}};

INLINE double running(double log_ratio, double per_b0, double c) {
    const double per_log = 1 / log_ratio;
    return per_b0 * per_log * (1 - c * fast_log(log_ratio) * per_log);
}

#define FOR_NF(field)                                                                              \
    (m < t[1] ? (m < t[0] ? r[0].field : r[1].field) : (m < t[2] ? r[2].field : r[3].field))

VECTORISED static void run_coupling(const mecs_coupling *coupling, size_t count,
                                    const double *restrict mu2, double *restrict alpha) {
    const regime r[4] = {coupling->regimes[0], coupling->regimes[1], coupling->regimes[2],
                         coupling->regimes[3]};
    const double t[3] = {coupling->threshold2[0], coupling->threshold2[1], coupling->threshold2[2]};
    const double frozen2 = coupling->frozen2;
    for (size_t i = 0; i < whole_vectors(count); i++) {
        const double m = larger(mu2[i], frozen2);
        const double a = running(fast_log(m) - FOR_NF(log_lambda2), FOR_NF(per_b0), FOR_NF(c));
        alpha[i] = a * (1 + FOR_NF(cmw) * a);
    }
}

mecs_status mecs_coupling_lanes(const mecs_coupling *coupling, size_t count, const double *mu2,
                                double *alpha, mecs_error *error) {
    const mecs_coupling_config *is = &coupling->is;
    if (is->value != NULL)
        return count == 0 ? MECS_OK
                          : mecs_check_values(is->value(is->user, count, mu2, alpha), "coupling",
                                              count, mu2, alpha, error);
    if (is->loops > 0)
        run_coupling(coupling, count, mu2, alpha);
    else
        for (size_t i = 0; i < count; i++)
            alpha[i] = is->alpha;
    return MECS_OK;
}

double mecs_landau_pole(const mecs_coupling *coupling) {
    const bool runs = coupling->is.value == NULL && coupling->is.loops > 0;
    return runs && coupling->frozen2 == 0 ? exp(coupling->regimes[0].log_lambda2 / 2) : 0;
}

/* Chooses Lambda so that the regime has this alpha at mu^2. alpha falls as L grows. */
static void anchor(regime *r, double mu2, double alpha) {
    double low = lowest_log, high = highest_log;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        *(running(middle, r->per_b0, r->c) > alpha ? &low : &high) = middle;
    }
    r->log_lambda2 = log(mu2) - low;
}

static mecs_status match(const regime *from, regime *to, double mu2, mecs_error *error) {
    const double log_ratio = log(mu2) - from->log_lambda2;
    REQUIRE(log_ratio > least_threshold_log, error,
            "the coupling has its Landau pole at %g GeV, above a threshold",
            exp(from->log_lambda2 / 2));
    anchor(to, mu2, running(log_ratio, from->per_b0, from->c));
    return MECS_OK;
}

static void freeze(mecs_coupling *made) {
    double low = exp(made->regimes[0].log_lambda2 + lowest_log), high = square(Z_MASS);
    for (int step = 0; step < BISECTIONS; step++) {
        double mu2[BLOCK] = {sqrt(low * high)}, alpha[BLOCK];
        run_coupling(made, 1, mu2, alpha);
        *(alpha[0] > made->is.ceiling ? &low : &high) = mu2[0];
    }
    made->frozen2 = high;
}

static mecs_status set_regimes(mecs_coupling *made, mecs_error *error) {
    const mecs_coupling_config *is = &made->is;
    REQUIRE(is->alpha >= 1e-12 && is->alpha <= 1, error, "alpha = %g must lie between 1e-12 and 1",
            is->alpha);
    REQUIRE(is->loops >= 0 && is->loops <= 2, error, "loops = %d must be 0, 1 or 2", is->loops);
    const double standard[3] = {CHARM_MASS, BOTTOM_MASS, TOP_MASS}, *m = is->thresholds;
    m = m[0] == 0 && m[1] == 0 && m[2] == 0 ? standard : m;
    REQUIRE(m[0] >= 0.5 && m[0] <= m[1] && m[1] < Z_MASS && Z_MASS < m[2] && m[2] < 1e100, error,
            "the thresholds %g, %g and %g must rise from at least 0.5, with M_Z before the last",
            m[0], m[1], m[2]);
    if (is->loops == 0)
        return MECS_OK;
    REQUIRE(is->ceiling == 0 || (is->ceiling > is->alpha && isfinite(is->ceiling)), error,
            "the coupling's ceiling of %g must be 0, or above alpha = %g", is->ceiling, is->alpha);
    regime *r = made->regimes;
    for (int nf = 3; nf <= 6; nf++) {
        const double beta = 33 - 2 * nf, k = C_A * (67. / 18 - PI * PI / 6) - 5. * nf / 9;
        r[nf - 3] =
            (regime){0, 12 * PI / beta, is->loops == 2 ? 6 * (153 - 19 * nf) / square(beta) : 0,
                     is->cmw != 0 ? k / (2 * PI) : 0};
    }
    for (int i = 0; i < 3; i++)
        made->threshold2[i] = square(m[i]);
    anchor(&r[2], square(Z_MASS), is->alpha);
    TRY(match(&r[2], &r[3], made->threshold2[2], error));
    TRY(match(&r[2], &r[1], made->threshold2[1], error));
    TRY(match(&r[1], &r[0], made->threshold2[0], error));
    if (is->ceiling != 0)
        freeze(made);
    return MECS_OK;
}

UNTRAPPED static mecs_status create(const mecs_coupling_config *config, mecs_coupling **coupling,
                                    mecs_error *error) {
    mecs_coupling made = {0};
    TRY(mecs_copy_sized(&made.is, sizeof made.is, config, "mecs_coupling_config", error));
    if (made.is.value == NULL)
        TRY(set_regimes(&made, error));
    made.allocator = mecs_choose_allocator(made.is.allocator);
    TRY(ALLOCATE(&made.allocator, *coupling, 1, error));
    **coupling = made;
    return MECS_OK;
}

mecs_status mecs_coupling_create(const mecs_coupling_config *config, mecs_coupling **coupling,
                                 mecs_error *error) {
    REQUIRE(coupling != NULL, error, "there is no place for the new coupling");
    *coupling = NULL;
    RETURN_UNTRAPPED(create(config, coupling, error));
}

void mecs_coupling_destroy(mecs_coupling *coupling) {
    if (coupling != NULL)
        mecs_release(&coupling->allocator, coupling);
}

UNTRAPPED static mecs_status evaluate(const mecs_coupling *coupling, size_t count,
                                      const double *mu2, double *alpha, mecs_error *error) {
    const double pole = mecs_landau_pole(coupling);
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t n = block_of(count - first);
        double in[BLOCK] = {0}, out[BLOCK];
        for (size_t i = 0; i < n; i++) {
            in[i] = mu2[first + i];
            REQUIRE(in[i] > larger(square(pole) * (1 + off_pole), least_mu2) && isfinite(in[i]),
                    error, "mu^2 = %g must be finite, and above the Landau pole at %g GeV^2", in[i],
                    square(pole));
        }
        TRY(mecs_coupling_lanes(coupling, n, in, out, error));
        memcpy(alpha + first, out, n * sizeof *out);
    }
    return MECS_OK;
}

mecs_status mecs_coupling_value(const mecs_coupling *coupling, size_t count, const double *mu2,
                                double *alpha, mecs_error *error) {
    REQUIRE(coupling != NULL && (count == 0 || (mu2 != NULL && alpha != NULL)), error,
            "mecs_coupling_value was given a NULL");
    RETURN_UNTRAPPED(evaluate(coupling, count, mu2, alpha, error));
}

/* Smooth integrands end after one Gauss-Kronrod rule. Trouble at an end goes to the tanh-sinh
 * rule, and trouble inside to bisection, the worst piece first. */
#include "quadrature/quadrature.h"

#include "base/maths.h"

#include <float.h>

enum {
    PAIRS = 10,
    POINTS = 2 * PAIRS + 1,
    MOST_PIECES = 400,
    TANH_SINH_EVERY = 3 /* halvings of an end piece, since each try costs about three of those */
};
/* The factor on the Gauss rule's error before its power 3/2, as in QUADPACK. */
static const double gauss_safety = 200;
static const double roundings = 20; /* in a sum of POINTS terms */
/* A peak within this share of the half-width is no singularity at an end. */
static const double well_within = 0.9;
/* Halves hide a step if they claim `no_error` of what their sum has moved, and that is well above
 * the noise. Each then takes a share as its error, which is enough to have it halved again. */
static const double no_error = 1e-9, above_noise = 1e3, hidden_share = 1. / 16;
/* The nodes of a piece narrower than this, relative to its place, would round together. */
static const double finest_piece = 1e-12;

static const double nodes[PAIRS] = {
    0.99565716302580808073, 0.97390652851717172007, 0.93015749135570822600, 0.86506336668898451073,
    0.78081772658641689706, 0.67940956829902440623, 0.56275713466860468333, 0.43339539412924719079,
    0.29439286270146019813, 0.14887433898163121088};
static const double kronrod_weights[PAIRS + 1] = {
    0.01169463886737187427, 0.03255816230796472747, 0.05475589657435199603, 0.07503967481091995276,
    0.09312545458369760553, 0.10938715880229764189, 0.12349197626206585107, 0.13470921731147332592,
    0.14277593857706008079, 0.14773910490133849137, 0.14944555400291690566};
static const double gauss_weights[PAIRS + 1] = {
    0, 0.06667134430868813759, 0, 0.14945134915058059314, 0, 0.21908636251598204399,
    0, 0.26926671930999635509, 0, 0.29552422471475287017, 0};

mecs_status mecs_gauss_kronrod(const integrand *f, double a, double b, estimate *result) {
    const double half = (b - a) / 2;
    double x[POINTS], value[POINTS], noise[POINTS] = {0};
    for (size_t i = 0; i < PAIRS; i++) {
        x[2 * i] = a + half * (1 - nodes[i]);
        x[2 * i + 1] = b - half * (1 - nodes[i]);
    }
    x[POINTS - 1] = a + half;
    TRY(f->evaluate(f->context, POINTS, x, value, noise));
    double kronrod = 0, gauss = 0, magnitude = 0, carried = 0, spread = 0;
    for (int i = 0; i < POINTS; i++) {
        kronrod += kronrod_weights[i / 2] * value[i];
        gauss += gauss_weights[i / 2] * value[i];
        magnitude += kronrod_weights[i / 2] * fabs(value[i]);
        carried += kronrod_weights[i / 2] * noise[i];
    }
    int peak = 0;
    for (int i = 0; i < POINTS; i++) {
        spread += kronrod_weights[i / 2] * fabs(value[i] - kronrod / 2);
        peak = fabs(value[i]) > fabs(value[peak]) ? i : peak;
    }
    /* The difference is the error of the Gauss rule; Kronrod's is about its power 3/2. */
    const double ratio = spread > 0 ? gauss_safety * fabs(kronrod - gauss) / spread : 0;
    *result = (estimate){half * kronrod, half * spread * smaller(1, ratio * sqrt(ratio)),
                         half * (carried + roundings * DBL_EPSILON * magnitude), half * magnitude,
                         fabs(x[peak] - (a + half)) < well_within * half};
    return MECS_OK;
}

typedef struct piece {
    double a, b;
    estimate estimate;
    int depth;
    bool tried_tanh_sinh;
} piece;

static estimate total_of(const piece *pieces, size_t count, size_t *worst) {
    estimate total = {0};
    *worst = 0;
    for (size_t i = 0; i < count; i++) {
        total.value += pieces[i].estimate.value;
        total.error += pieces[i].estimate.error;
        total.noise += pieces[i].estimate.noise;
        total.magnitude += pieces[i].estimate.magnitude;
        if (pieces[i].estimate.error > pieces[*worst].estimate.error)
            *worst = i;
    }
    return total;
}

static mecs_status bisect(const integrand *f, piece *whole, piece *upper) {
    const double middle = whole->a + (whole->b - whole->a) / 2, before = whole->estimate.value;
    *upper = (piece){.a = middle, .b = whole->b, .depth = whole->depth + 1};
    *whole = (piece){.a = whole->a, .b = middle, .depth = upper->depth};
    TRY(mecs_gauss_kronrod(f, whole->a, whole->b, &whole->estimate));
    TRY(mecs_gauss_kronrod(f, upper->a, upper->b, &upper->estimate));
    /* A step beside the cut can hide from both halves. Then they claim no error at all, while
     * their sum has moved: the step lies before their first nodes, so look there. */
    const double moved = fabs(whole->estimate.value + upper->estimate.value - before);
    const double floor = whole->estimate.noise + upper->estimate.noise;
    if (whole->estimate.error + upper->estimate.error < no_error * moved &&
        moved > above_noise * floor) {
        whole->estimate.error = moved * hidden_share;
        upper->estimate.error = moved * hidden_share;
    }
    return MECS_OK;
}

mecs_status mecs_integrate(const integrand *f, double a, double b, double tolerance,
                           estimate *result) {
    piece pieces[MOST_PIECES];
    size_t count = 1, worst = 0;
    pieces[0] = (piece){.a = a, .b = b};
    TRY(mecs_gauss_kronrod(f, a, b, &pieces[0].estimate));
    for (;;) {
        *result = total_of(pieces, count, &worst);
        piece *p = &pieces[worst];
        const double target = larger(tolerance * result->magnitude, result->noise);
        const bool unresolved = p->b - p->a < finest_piece * larger(fabs(p->a), fabs(p->b));
        if (result->error <= target || count == MOST_PIECES || unresolved)
            return MECS_OK;
        if ((p->a == a || p->b == b) && p->depth % TANH_SINH_EVERY == 0 && !p->tried_tanh_sinh &&
            !p->estimate.peaks_inside) {
            estimate other;
            p->tried_tanh_sinh = true;
            TRY(mecs_tanh_sinh(f, p->a, p->b, count == 1 ? target : target / 4, &other));
            if (other.error < p->estimate.error)
                p->estimate = other;
        } else {
            TRY(bisect(f, p, &pieces[count++]));
        }
    }
}

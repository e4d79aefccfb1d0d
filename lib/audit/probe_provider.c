/* Probes a provider at one Born point: its masses, and its collinear and soft limits. */
#include "audit/probe_provider.h"

/* Of the least invariant: how near to a limit a probe lies. What is left falls as its root. */
static const double nearness = 1e-7, tolerance = 1e-2;
/* A mass may be off by this share. So may a resonance by the second, within its width. A particle
 * may be taken as massless if its m^2 is below the third share of the system's. */
static const double mass_tolerance = 1e-3, off_shell = 0.2, negligible = 1e-4;

enum {
    AZIMUTHS = 4, /* whose mean has no cos(phi) and no cos(2 phi) */
    PROBES = 3
};

typedef struct probe {
    audit *audit;
    weigher *weigher;
    provided *of;
    candidate_point points[AZIMUTHS];
} probe;

static void probe_masses(audit *a, const provided *of) {
    const listing *listed = &of->listed;
    for (uint32_t i = 0; i < listed->shape.count; i++) {
        const double wanted = of->born->mass[i], mass = sqrt(listed->given_mass2[i]),
                     share = listed->is_resonance[i] ? off_shell : mass_tolerance;
        if (wanted < 0 || fabs(wanted - mass) <= share * wanted ||
            (wanted * mass == 0 &&
             square(wanted + mass) < negligible * square(of->system->state->mass)))
            continue;
        mecs_error text;
        mecs_describe(&text, MECS_OK,
                      "the matrix element of %s gives %d the mass %g, but the event gives it %g",
                      mecs_name_reaction(&listed->shape).text, listed->shape.id[i], wanted, mass);
        mecs_report_text(a, MECS_FAULT_MASS, &text);
    }
}

/* `offshell` is in the twin. */
static mecs_status weigh_around(probe *p, uint32_t i, const channel *c, double offshell,
                                double z_bar) {
    for (size_t k = 0; k < AZIMUTHS; k++) {
        p->points[k].of = p->of;
        p->points[k].is = (branching){.channel = c,
                                      .z = 1 - z_bar,
                                      .z_bar = z_bar,
                                      .offshell = offshell / p->of->scale2,
                                      .azimuth = ((double)k + 0.3) / AZIMUTHS,
                                      .line = (int8_t)i};
    }
    return mecs_weigh_points(p->weigher, p->points, AZIMUTHS);
}

static double least_invariant(const shape *of, const point *at, uint32_t i) {
    double least = HUGE_VAL;
    for (uint32_t k = 0; k < of->count; k++)
        least = k != i ? smaller(2 * dot(at->p[i], at->p[k]), least) : least;
    return least;
}

static void report(const probe *p, mecs_fault fault, double ratio, const char *limit) {
    const candidate_point *at = p->points;
    mecs_error text;
    mecs_describe(&text, MECS_OK, "the matrix element of %s, over its %s, is",
                  mecs_name_reaction(&at->real->shape).text, limit);
    mecs_report(p->audit, fault, fabs(ratio - 1), ratio, text.message, "t, z",
                at->is.offshell * at->is.z_bar, at->is.z);
}

/* Of R / (8 pi alpha_s B). Either of two outgoing gluons may be the emitted one. */
static double collinear_limit(const provided *of, uint32_t i, const channel *c, double offshell,
                              double z_bar) {
    const direction way = direction_in(&of->listed.shape, i);
    const double z = 1 - z_bar, own = plain_kernel(c, way, z, z_bar);
    return (way == SPACELIKE ? own / z
            : c->twins       ? own + plain_kernel(c, way, z_bar, z)
                             : own) /
           offshell;
}

/* One wrong factor at every z is a wrong normalisation. Sets *factor to that, or leaves it. */
static mecs_status probe_collinear(probe *p, uint32_t i, const channel *c, double *factor) {
    const double shares[PROBES] = {0.15, 0.5, 0.8},
                 offshell = nearness * least_invariant(&p->of->listed.shape, &p->of->twin, i);
    double ratios[PROBES] = {0}, low = HUGE_VAL, high = 0;
    size_t worst = 0;
    for (size_t n = 0; n < PROBES; n++) {
        TRY(weigh_around(p, i, c, offshell, shares[n]));
        if (p->points->at.mass2[i] + p->points->at.mass2[p->of->listed.shape.count] > 0 ||
            !(p->points->jacobian > 0))
            return MECS_OK;
        for (size_t k = 0; k < AZIMUTHS; k++)
            ratios[n] += p->points[k].over_born /
                         (AZIMUTHS * collinear_limit(p->of, i, c, offshell, shares[n]));
        low = smaller(ratios[n], low);
        high = larger(ratios[n], high);
        worst = fabs(ratios[n] - 1) > fabs(ratios[worst] - 1) ? n : worst;
    }
    if (fabs(ratios[worst] - 1) <= tolerance)
        return MECS_OK;
    TRY(weigh_around(p, i, c, offshell, shares[worst]));
    if (high <= low * (1 + tolerance)) {
        *factor = high;
        report(p, MECS_FAULT_NORMALISATION, ratios[worst],
               "collinear limit at every z (see its alpha_s and its factor for like particles)");
    } else {
        report(p, MECS_FAULT_COLLINEAR_LIMIT, ratios[worst], "collinear limit");
    }
    return MECS_OK;
}

static double casimir(const provided *of, uint32_t i) {
    const shape *s = &of->listed.shape;
    const colour_kind colour = i < s->partons_in  ? colour_of_code(s->id[i])
                               : i >= s->incoming ? (colour_kind)s->colour[i]
                               : s->incoming == 1 ? colour_of_tags(of->system->state->source_tags)
                                                  : SINGLET;
    return colour == SINGLET ? 0 : colour == OCTET ? C_A : C_F;
}

/* R / (8 pi alpha_s B) tends to the sum over pairs of -T_i.T_k W_ik / 2. With up to three coloured
 * particles the Casimirs fix -T_i.T_k. With more, this takes its bound, sqrt(C_i C_k). */
static double eikonal(const candidate_point *at, bool *is_exact) {
    const uint32_t count = at->of->listed.shape.count;
    const vec4 *p = at->at.p, j = p[count];
    double all = 0, total = 0;
    uint32_t coloured = 0;
    for (uint32_t i = 0; i < count; i++) {
        all += casimir(at->of, i);
        coloured += casimir(at->of, i) > 0;
    }
    *is_exact = coloured <= 3;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t k = 0; k < i; k++) {
            const double a = casimir(at->of, i), b = casimir(at->of, k);
            const vec4 current =
                difference(times(1 / dot(p[i], j), p[i]), times(1 / dot(p[k], j), p[k]));
            if (a * b > 0)
                total -= (*is_exact ? a + b - all / 2 : sqrt(a * b)) * dot(current, current) / 2;
        }
    return total;
}

/* A bound cannot show that the limit is right, but the ratio to it must still settle. */
static mecs_status probe_soft(probe *p, uint32_t i, const channel *c, double factor) {
    const double angles[PROBES] = {0.1, 0.4, 0.8}, softness = 1e-5;
    const map_start s = mecs_emitter(&p->of->listed.shape, &p->of->twin, i).start;
    const double least = least_invariant(&p->of->listed.shape, &p->of->twin, i),
                 soft = softness * smaller(least / square(s.set[1]), 1);
    for (size_t n = 0; n < PROBES; n++) {
        double ratios[2] = {0, 0};
        bool is_exact = false;
        for (int k = 0; k < 2; k++) {
            const double z_bar = k == 0 ? 10 * soft : soft,
                         widest = s.minus + angles[n] * (s.plus - s.minus);
            TRY(weigh_around(p, i, c, z_bar * (s.plus - s.minus) * widest, z_bar));
            if (!(p->points->jacobian > 0))
                return MECS_OK;
            ratios[k] = p->points->over_born / eikonal(p->points, &is_exact) / factor;
        }
        if (is_exact ? fabs(ratios[1] - 1) > tolerance : ratios[1] > 1 + tolerance)
            report(p, MECS_FAULT_SOFT_LIMIT, ratios[1], is_exact ? "soft limit" : "soft bound");
        else if (!(fabs(ratios[1] / ratios[0] - 1) <= 2 * tolerance))
            report(p, MECS_FAULT_SOFT_LIMIT, ratios[1] / ratios[0],
                   "eikonal scaling, for a gluon that is ten times softer");
    }
    return MECS_OK;
}

static mecs_status probe_channel(void *user, const shape *born, uint32_t i, const channel *c) {
    (void)born;
    double factor = 1;
    TRY(probe_collinear(user, i, c, &factor));
    return c->keeps ? probe_soft(user, i, c, factor) : MECS_OK;
}

mecs_status mecs_probe_provider(audit *a, weigher *w, provided *of) {
    probe p = {.audit = a, .weigher = w, .of = of};
    probe_masses(a, of);
    return mecs_each_channel(a->is.model, &of->listed.shape, probe_channel, &p);
}

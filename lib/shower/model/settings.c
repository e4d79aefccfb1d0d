/* Checks a host's settings, and copies its couplings, kernels, processes and variations. */
#include "shower/model/model.h"

#include "correction/rules.h"
#include "qcd/coupling.h"

#include <stdlib.h>

static const double lowest_cutoff = 1e-6, highest_cutoff = 1e4, largest_mass = 1e7;
/* The coupling at the cutoff may not be larger: a shower would not end in reasonable time. */
static const double largest_coupling = 100;
/* Nearer to the Landau pole than this share, the coupling is lost in the rounding. */
static const double off_pole = 1e-6;
/* A variation weighs each rejection by (1 - r p) / (1 - p), so p must stay well below 1. */
static const double enhancement_for_variations = 2;

static mecs_status check_range(const char *name, double value, double low, double high,
                               mecs_error *error) {
    REQUIRE(value >= low && value <= high, error, "%s is %g, but must lie between %g and %g", name,
            value, low, high);
    return MECS_OK;
}

static mecs_status check_settings(const mecs_model_config *is, mecs_error *error) {
    TRY(check_modes(is->soft, is->hard, is->veto, error));
    REQUIRE((unsigned)is->splittings <= MECS_NO_SPLITTINGS, error, "%d is no set of splittings",
            (int)is->splittings);
    REQUIRE((unsigned)is->border <= MECS_BORDER_REGION, error, "%d is no border", (int)is->border);
    TRY(check_range("the cutoff", is->cutoff, lowest_cutoff, highest_cutoff, error));
    TRY(check_range("the scale factor", is->scale_factor, 1e-3, 1e3, error));
    TRY(check_range("the intrinsic k_T", is->intrinsic_kt, 0, 100, error));
    TRY(check_range("the headroom", is->headroom, 1, 1e3, error));
    for (int i = 0; i < 3; i++)
        TRY(check_range("a quark mass", is->quark_masses[i], 0, largest_mass, error));
    if (is->border == MECS_BORDER_PT || is->border == MECS_BORDER_MASS)
        TRY(check_range("the border", is->border_value, 1e-6, 1e7, error));
    REQUIRE(is->border != MECS_BORDER_REGION || is->region != NULL, error,
            "MECS_BORDER_REGION needs `region`");
    if (is->hard == MECS_HARD_INCLUSIVE && is->variation_count > 0)
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "variations need the exclusive hard correction, or none");
    return MECS_OK;
}

static mecs_status check_list(const char *name, const void *list, size_t count, size_t most,
                              mecs_error *error) {
    REQUIRE(count == 0 || list != NULL, error, "there are %zu %s, but their list is NULL", count,
            name);
    if (count > most)
        return FAIL(error, MECS_ERROR_LIMIT, "%zu %s are more than the limit of %zu", count, name,
                    most);
    return MECS_OK;
}

static mecs_status check_coupling(const mecs_model *model, const mecs_coupling *coupling,
                                  mecs_error *error) {
    const double cutoff = model->is.cutoff, pole = mecs_landau_pole(coupling);
    REQUIRE(cutoff > pole * (1 + off_pole), error,
            "the cutoff of %g GeV is not above the Landau pole at %g GeV", cutoff, pole);
    double alpha = 0;
    TRY(mecs_coupling_value(coupling, 1, &model->cutoff2, &alpha, error));
    REQUIRE(alpha >= 0 && alpha <= largest_coupling, error,
            "the coupling is %g at the cutoff of %g GeV, but must lie between 0 and %g: is the "
            "Landau pole near?",
            alpha, cutoff, largest_coupling);
    return MECS_OK;
}

static mecs_status make_couplings(mecs_model *model, mecs_error *error) {
    const mecs_model_config *is = &model->is;
    for (direction way = TIMELIKE; way <= (is->pdf != NULL ? SPACELIKE : TIMELIKE); way++) {
        const mecs_coupling_config config = {
            .size = sizeof config,
            .allocator = &model->allocator,
            .alpha = way == TIMELIKE ? is->alpha_s : is->initial_alpha_s,
            .loops = is->loops,
            .cmw = is->cmw,
            .ceiling = way == TIMELIKE ? is->alpha_s_ceiling : is->initial_alpha_s_ceiling};
        if (is->coupling == NULL)
            TRY(mecs_coupling_create(&config, &model->owned[way], error));
        model->strong[way] = is->coupling != NULL ? is->coupling : model->owned[way];
        TRY(check_coupling(model, model->strong[way], error));
    }
    return MECS_OK;
}

static bool is_code(int32_t id) {
    return id != 0 && id != INT32_MIN && (abs(id) < MECS_ANY_TRIPLET || abs(id) > MECS_EACH_QUARK);
}

/* Only known particles can be checked. An emitter that keeps its kind keeps its charge, whatever
 * that is. A neutral boson meets a particle and its antiparticle, or one particle twice. */
static mecs_status check_conservation(const mecs_kernel *k, mecs_error *error) {
    const int32_t *d = k->daughters, ids[3] = {antiparticle(k->parent), d[0], d[1]};
    const bool each = d[0] == MECS_EACH_QUARK, keeps = d[0] == k->parent || d[1] == k->parent;
    const bool known = is_standard(k->parent) && is_standard(d[0]) && is_standard(d[1]);
    const int gained = keeps ? charge_thirds(d[d[0] == k->parent])
                             : charge_thirds(d[0]) + charge_thirds(d[1]) - charge_thirds(k->parent);
    REQUIRE(gained == 0 || !(known || keeps || each), error,
            "the kernel %d -> %d %d does not conserve electric charge", k->parent, d[0], d[1]);
    int fermions = 0;
    for (int i = 0; i < 3; i++) {
        const int32_t a = ids[(i + 1) % 3], b = ids[(i + 2) % 3];
        fermions += is_quark(ids[i]) || is_lepton(ids[i]);
        REQUIRE(!known || ids[i] < GLUON || ids[i] == W_BOSON || !(is_quark(a) || is_lepton(a)) ||
                    a == -b,
                error, "the kernel %d -> %d %d changes a flavour, which only a W can", k->parent,
                d[0], d[1]);
    }
    REQUIRE(!known || fermions % 2 == 0, error,
            "the kernel %d -> %d %d has an odd number of fermions", k->parent, d[0], d[1]);
    return MECS_OK;
}

static mecs_status check_mass(const mecs_kernel *k, mecs_error *error) {
    const int32_t *d = k->daughters;
    bool has_place = false;
    TRY(check_range("a kernel's mass", k->mass, 0, largest_mass, error));
    for (int i = 0; i < 2; i++) {
        const bool is_new = d[i] != k->parent || (i == 1 && d[0] == k->parent);
        REQUIRE(!is_new || k->mass > 0 || abs(d[i]) < Z_BOSON || abs(d[i]) > HIGGS, error,
                "the kernel %d -> %d %d would make a massless %d: set its `mass`", k->parent, d[0],
                d[1], d[i]);
        has_place |= is_new && !is_quark(d[i]) && abs(d[i]) != MECS_EACH_QUARK && d[i] != GLUON &&
                     d[i] != PHOTON;
    }
    REQUIRE(k->mass == 0 || has_place, error,
            "the kernel %d -> %d %d has a `mass`, but makes only quarks, gluons or photons",
            k->parent, d[0], d[1]);
    return MECS_OK;
}

/* A variation names a kernel by its address, and an older program has other built-in ones. */
static const mecs_kernel *in_todays_size(const mecs_kernel *kernel) {
    for (mecs_qcd_splitting k = 0; k <= MECS_OCTET_TO_OCTET_GLUON; k++)
        if (kernel == (mecs_qcd_kernel)(k))
            return mecs_qcd_kernel(k);
    return kernel;
}

static mecs_status add_kernel(mecs_model *model, const mecs_kernel *given, mecs_error *error) {
    const size_t index = model->kernel_count++;
    mecs_kernel *k = &model->kernels[index];
    TRY(mecs_copy_sized(k, sizeof *k, given, "mecs_kernel", error));
    const int32_t *d = k->daughters;
    const bool any = k->parent == MECS_ANY_TRIPLET || k->parent == MECS_ANY_OCTET;
    const bool each = d[0] == MECS_EACH_QUARK && d[1] == -MECS_EACH_QUARK;
    REQUIRE(any ? d[0] == k->parent && is_code(d[1])
                : is_code(k->parent) && (each || (is_code(d[0]) && is_code(d[1]))),
            error, "the codes %d -> %d %d name no branching", k->parent, d[0], d[1]);
    REQUIRE(k->value != NULL, error, "the kernel %d -> %d %d has no `value`", k->parent, d[0],
            d[1]);
    REQUIRE(isfinite(k->factor) && k->factor != 0, error,
            "the kernel %d -> %d %d has the factor %g, which must be finite and not 0", k->parent,
            d[0], d[1], k->factor);
    TRY(check_conservation(k, error));
    TRY(check_mass(k, error));
    if (k->cutoff != 0)
        TRY(check_range("a kernel's cutoff", k->cutoff, lowest_cutoff, highest_cutoff, error));
    REQUIRE((unsigned)k->partners <= MECS_CHARGE_PARTNERS, error, "%d is no kind of partners",
            (int)k->partners);
    if (k->coupling != NULL)
        TRY(check_coupling(model, k->coupling, error));
    for (size_t v = 0; v < model->is.variation_count; v++)
        if (in_todays_size(model->variations[v].is.kernel) == in_todays_size(given))
            model->variations[v].kernel = index;
    return MECS_OK;
}

static mecs_status copy_kernels(mecs_model *model, mecs_error *error) {
    const mecs_model_config *is = &model->is;
    const int built_in[] = {[MECS_ALL_SPLITTINGS] = MECS_OCTET_TO_OCTET_GLUON + 1,
                            [MECS_QUARK_SPLITTINGS] = 1,
                            [MECS_NO_SPLITTINGS] = 0};
    TRY(check_list("kernels", is->kernels, is->kernel_count, MOST_HOST_KERNELS, error));
    for (int k = 0; k < built_in[is->splittings]; k++)
        TRY(add_kernel(model, mecs_qcd_kernel((mecs_qcd_splitting)k), error));
    for (int32_t id = 1; id <= TAU && is->photons != 0; id++)
        if (mecs_photon_kernel(id) != NULL)
            TRY(add_kernel(model, mecs_photon_kernel(id), error));
    model->built_in_kernels = model->kernel_count;
    for (size_t k = 0; k < is->kernel_count; k++)
        TRY(add_kernel(model, is->kernels[k], error));
    return MECS_OK;
}

static mecs_status check_variations(const mecs_model *model, mecs_error *error) {
    for (size_t v = 0; v < model->is.variation_count; v++) {
        bool is_used = model->variations[v].is.kernel == NULL;
        for (size_t c = 0; c < model->channels.count; c++)
            is_used |= model->channels.at[c].kernel == model->variations[v].kernel;
        REQUIRE(is_used, error, "variation %zu changes a kernel that the model does not have", v);
    }
    return MECS_OK;
}

static mecs_status copy_variations(mecs_model *model, mecs_error *error) {
    TRY(check_list("variations", model->is.variations, model->is.variation_count, MOST_VARIATIONS,
                   error));
    for (size_t i = 0; i < model->is.variation_count; i++) {
        mecs_variation *v = &model->variations[i].is;
        model->variations[i].kernel = MOST_KERNELS;
        TRY(mecs_copy_sized(v, sizeof *v, model->is.variations[i], "mecs_variation", error));
        v->scale_factor = v->scale_factor == 0 ? 1 : v->scale_factor;
        TRY(check_range("a variation's scale factor", v->scale_factor, 1e-3, 1e3, error));
        REQUIRE((v->kernel == NULL) == (v->value == NULL), error,
                "variation %zu needs both `kernel` and `value`, or neither", i);
    }
    return MECS_OK;
}

static mecs_status copy_processes(mecs_model *model, mecs_error *error) {
    const size_t hosts = model->is.process_count;
    TRY(check_list("processes", model->is.processes, hosts, MOST_HOST_PROCESSES, error));
    model->process_count = hosts + BUILT_IN_PROCESSES;
    for (size_t i = 0; i < model->process_count; i++) {
        mecs_process *p = &model->processes[i];
        const mecs_process *given =
            i < hosts ? model->is.processes[i] : mecs_builtin_process((mecs_builtin)(i - hosts));
        TRY(mecs_copy_sized(p, sizeof *p, given, "mecs_process", error));
        REQUIRE(p->recognise != NULL && p->value != NULL, error,
                "process %zu needs `recognise` and `value`", i);
        REQUIRE((unsigned)p->topology <= MECS_ANNIHILATION, error, "%d is no topology",
                (int)p->topology);
        REQUIRE(p->accepts <= (MECS_UNEQUAL_MASSES | MECS_COLOURED_SOURCE) &&
                    (p->accepts == 0 || p->topology == MECS_DECAY),
                error, "process %zu has bits in `accepts` that are unknown, or only for a decay",
                i);
        p->bound = p->bound != NULL ? p->bound : p->value;
    }
    return MECS_OK;
}

static mecs_status copy_providers(mecs_model *model, mecs_error *error) {
    const size_t hosts = model->is.provider_count;
    TRY(check_list("providers", model->is.providers, hosts, MOST_HOST_PROVIDERS, error));
    for (size_t i = 0; i <= hosts; i++) {
        mecs_provider *p = &model->providers[i];
        TRY(mecs_copy_sized(p, sizeof *p,
                            i < hosts ? model->is.providers[i] : mecs_top_pair_provider(),
                            "mecs_provider", error));
        REQUIRE(p->offers != NULL && p->value != NULL, error,
                "provider %zu needs `offers` and `value`", i);
        p->enhancement = p->enhancement == 0 ? 1 : p->enhancement;
        TRY(check_range("a provider's alpha_s", p->alpha_s, 1e-10, largest_coupling, error));
        TRY(check_range("a provider's enhancement", p->enhancement, 0.1, 1e4, error));
    }
    return MECS_OK;
}

mecs_status mecs_fill_model(mecs_model *model, mecs_error *error) {
    TRY(check_settings(&model->is, error));
    model->cutoff2 = square(model->is.cutoff);
    model->enhancement = model->is.variation_count > 0 ? enhancement_for_variations : 1;
    TRY(make_couplings(model, error));
    TRY(copy_variations(model, error));
    TRY(copy_kernels(model, error));
    TRY(copy_processes(model, error));
    TRY(copy_providers(model, error));
    TRY(mecs_list_species(model, error));
    return check_variations(model, error);
}

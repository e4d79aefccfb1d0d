/* The corrections as calls from a host's own shower loop. */
#include "base/memory.h"
#include "base/traps.h"
#include "correction/rules.h"
#include "density/values.h"
#include "veto/sampler.h"
#include "veto/veto.h"

#include <mecs/form_factor.h>

struct mecs_correction {
    mecs_allocator allocator;
    mecs_correction_config is;
    mecs_sampler *sampler; /* of the region */
    double inclusive_chance;
    mecs_random for_soft, for_hard;
    uint64_t counts[COUNTERS];
    draws draws;
};

/* An enhanced line keeps a corrected trial with ME / (n PS), and any other with 1 / n. */
static mecs_status soft_block(mecs_correction *c, size_t count, mecs_stream *streams,
                              mecs_trial *trials, mecs_error *error) {
    mecs_trial asked[BLOCK];
    double answers[BLOCK];
    bool applies[BLOCK];
    size_t corrected = 0;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(trials[i].hardness > 0 && trials[i].hardest_so_far >= 0, error,
                "a hardness of %g must be above 0, and the hardest so far, %g, at least 0",
                trials[i].hardness, trials[i].hardest_so_far);
        applies[i] =
            soft_correction_applies(c->is.soft, trials[i].hardness, trials[i].hardest_so_far);
        if (applies[i])
            asked[corrected++] = trials[i];
        draws_load(&c->draws, i, &streams[i]);
    }
    TRY(mecs_draw_lanes(&c->for_soft, count, &c->draws, error));
    if (corrected > 0)
        TRY(callback_status(c->is.ratio(c->is.user, corrected, asked, answers), "ratio", error));
    for (size_t i = 0, k = 0; i < count; i++) {
        mecs_trial *trial = &trials[i];
        const double ratio = applies[i] ? answers[k++] : 1;
        bool keep = false;
        trial->weight = 1;
        TRY(veto(ratio / c->is.enhancement, c->draws.u[0][i], c->is.veto, "the matrix element",
                 &(mecs_emission){.t = trial->t, .z = trial->z}, &keep, &trial->weight,
                 &c->counts[MECS_COUNT_REWEIGHTED], error));
        trial->keep = keep;
        if (keep)
            trial->hardest_so_far = larger(trial->hardest_so_far, trial->hardness);
        c->counts[MECS_COUNT_SOFT_TRIED] += applies[i];
        c->counts[MECS_COUNT_SOFT_KEPT] += applies[i] && keep;
    }
    return MECS_OK;
}

UNTRAPPED static mecs_status soft(mecs_correction *c, size_t count, mecs_stream *streams,
                                  mecs_trial *trials, mecs_error *error) {
    for (size_t first = 0; first < count; first += BLOCK)
        TRY(soft_block(c, block_of(count - first), streams + first, trials + first, error));
    return MECS_OK;
}

mecs_status mecs_correction_soft(mecs_correction *correction, size_t count, mecs_stream *streams,
                                 mecs_trial *trials, mecs_error *error) {
    REQUIRE(correction != NULL && (count == 0 || (streams != NULL && trials != NULL)), error,
            "mecs_correction_soft was given a NULL");
    RETURN_UNTRAPPED(soft(correction, count, streams, trials, error));
}

UNTRAPPED static mecs_status hard(mecs_correction *c, size_t count, mecs_stream *streams,
                                  mecs_emission *emissions, mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        emissions[i] = (mecs_emission){c->is.hard == MECS_HARD_EXCLUSIVE ? HUGE_VAL : 0, 0, 1,
                                       MECS_NO_EMISSION};
    if (c->is.hard == MECS_HARD_EXCLUSIVE)
        TRY(mecs_sampler_next(c->sampler, count, streams, emissions, error));
    if (c->is.hard == MECS_HARD_INCLUSIVE) {
        for (size_t i = 0; i < count; i++) {
            double u[4];
            TRY(mecs_draw_four(&c->for_hard, &streams[i], u, error));
            emissions[i].channel = u[0] < c->inclusive_chance ? 0 : MECS_NO_EMISSION;
        }
        TRY(mecs_sampler_inclusive(c->sampler, count, streams, emissions, error));
    }
    for (size_t i = 0; i < count; i++)
        c->counts[MECS_COUNT_HARD_DRAWN] += emissions[i].channel != MECS_NO_EMISSION;
    return MECS_OK;
}

mecs_status mecs_correction_hard(mecs_correction *correction, size_t count, mecs_stream *streams,
                                 mecs_emission *emissions, mecs_error *error) {
    REQUIRE(correction != NULL && (count == 0 || (streams != NULL && emissions != NULL)), error,
            "mecs_correction_hard was given a NULL");
    RETURN_UNTRAPPED(hard(correction, count, streams, emissions, error));
}

int mecs_correction_takes_hard(mecs_correction *correction, double hardness,
                               double shower_hardness) {
    if (correction == NULL || isnan(hardness) || isnan(shower_hardness))
        return 0;
    const bool wins = hard_correction_wins(correction->is.hard, hardness, shower_hardness);
    correction->counts[MECS_COUNT_HARD_TAKEN] += wins;
    return wins;
}

static mecs_status prepare_region(mecs_correction *c, mecs_error *error) {
    const mecs_density *region = c->is.region;
    if (c->is.hard == MECS_HARD_NONE)
        return MECS_OK;
    if (c->is.hard == MECS_HARD_INCLUSIVE) {
        const double tolerance = 1e-6; /* far below the statistical error of any sample */
        mecs_integral whole;
        TRY(mecs_form_factor(region, region->is.t_min, region->is.t_max, tolerance, &whole, error));
        if (whole.emissions > 1)
            return FAIL(error, MECS_ERROR_EXCEEDED,
                        "an inclusive region holds %g emissions, above the limit of 1: move the "
                        "border, or use the exclusive correction",
                        whole.emissions);
        c->inclusive_chance = whole.emissions;
    }
    const mecs_sampler_config config = {.size = sizeof config,
                                        .allocator = &c->allocator,
                                        .channels = &region,
                                        .channel_count = 1,
                                        .random = c->for_hard,
                                        .veto = c->is.veto};
    return mecs_sampler_create(&config, &c->sampler, error);
}

mecs_status mecs_correction_create(const mecs_correction_config *config,
                                   mecs_correction **correction, mecs_error *error) {
    REQUIRE(correction != NULL, error, "there is no place for the new correction");
    *correction = NULL;
    mecs_correction_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_correction_config", error));
    TRY(check_modes(is.soft, is.hard, is.veto, error));
    REQUIRE(isfinite(is.enhancement) && (is.enhancement == 0 || is.enhancement >= 1), error,
            "the enhancement %g must be at least 1", is.enhancement);
    is.enhancement = is.enhancement == 0 ? 1 : is.enhancement;
    REQUIRE(is.soft == MECS_SOFT_NONE || is.ratio != NULL, error,
            "the soft correction needs `ratio`");
    REQUIRE(is.hard == MECS_HARD_NONE || is.region != NULL, error,
            "the hard correction needs `region`");
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_correction *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    made->allocator = allocator;
    made->is = is;
    made->for_soft = random_for(FOR_SOFT_CORRECTION, is.random);
    made->for_hard = random_for(FOR_HARD_CORRECTION, is.random);
    const mecs_status status = prepare_region(made, error);
    if (status == MECS_OK)
        *correction = made;
    else
        mecs_correction_destroy(made);
    return status;
}

void mecs_correction_destroy(mecs_correction *correction) {
    if (correction == NULL)
        return;
    mecs_sampler_destroy(correction->sampler);
    mecs_release(&correction->allocator, correction);
}

uint64_t mecs_correction_count(const mecs_correction *correction, mecs_counter counter) {
    if (correction == NULL)
        return 0;
    return read_counter(correction->counts, counter) +
           mecs_sampler_count(correction->sampler, counter);
}

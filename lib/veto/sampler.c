#include "veto/sampler.h"

#include "base/memory.h"
#include "base/traps.h"
#include "veto/envelope.h"

enum {
    MOST_CHANNELS = 1024,
    LINES_A_TRIAL = 16 /* a full block meets the limit on trials sooner, which bounds the wait */
};

struct mecs_sampler {
    mecs_allocator allocator;
    mecs_sampler_config is;
    envelope *channels;
    double t_min; /* the lowest of any channel */
    uint64_t counts[COUNTERS];
    envelope_trials trials;
};

/* The lines of a block that are still looking for an emission in one channel. */
typedef struct search {
    size_t count;
    uint32_t line[BLOCK];
    double t[BLOCK];
} search;

static mecs_status search_round(mecs_sampler *s, int32_t channel, bool inclusive, search *open,
                                mecs_stream *streams, mecs_emission *emissions, mecs_error *error) {
    proposals *p = &s->trials.proposals;
    for (size_t i = 0; i < open->count; i++) {
        draws_load(&p->draws, i, &streams[open->line[i]]);
        p->from[i] = open->t[i];
        p->enhancement[i] = s->is.enhancement;
    }
    TRY(mecs_draw_lanes(&s->is.random, open->count, &p->draws, error));
    TRY(mecs_envelope_trials(&s->channels[channel], open->count, inclusive, &s->trials, error));
    s->counts[MECS_COUNT_TRIALS] += open->count;
    open->count = 0;
    for (size_t k = 0; k < p->count; k++) {
        const uint32_t line = open->line[p->lane[k]];
        mecs_emission *best = &emissions[line];
        const mecs_emission trial = {s->trials.t[k], s->trials.z[k], 1, channel};
        if (!inclusive && best->channel != MECS_NO_EMISSION && trial.t <= best->t)
            continue; /* another channel has won */
        bool accepted = false;
        TRY(veto(s->trials.ratio[k], p->u[k], inclusive ? MECS_VETO_STRICT : s->is.veto,
                 "the density", &trial, &accepted, &best->weight, &s->counts[MECS_COUNT_REWEIGHTED],
                 error));
        if (accepted) {
            *best = (mecs_emission){trial.t, trial.z, best->weight, channel};
        } else {
            open->t[open->count] = inclusive ? s->channels[channel].density->is.t_max : trial.t;
            open->line[open->count++] = line;
        }
    }
    return MECS_OK;
}

static mecs_status run_search(mecs_sampler *s, int32_t channel, bool inclusive, search *open,
                              mecs_stream *streams, mecs_emission *emissions, mecs_error *error) {
    for (size_t trials = 0; open->count > 0; trials += 1 + open->count / LINES_A_TRIAL) {
        if (trials > MOST_TRIALS)
            return FAIL(error, MECS_ERROR_LIMIT,
                        "channel %d is still at t = %g after the limit of %d trials: its "
                        "overestimate is far above the density",
                        channel, open->t[0], MOST_TRIALS);
        TRY(search_round(s, channel, inclusive, open, streams, emissions, error));
    }
    return MECS_OK;
}

/* Each channel draws its own first emission, and the largest t wins. */
static mecs_status compete(mecs_sampler *s, size_t count, mecs_stream *streams,
                           mecs_emission *emissions, mecs_error *error) {
    double start[BLOCK];
    for (size_t i = 0; i < count; i++) {
        start[i] = emissions[i].t;
        REQUIRE(!isnan(start[i]), error, "the starting scale t is not a number");
        emissions[i] = (mecs_emission){s->t_min, 0, 1, MECS_NO_EMISSION};
    }
    for (int32_t c = 0; c < (int32_t)s->is.channel_count; c++) {
        const mecs_density_config *is = &s->channels[c].density->is;
        search open;
        open.count = 0;
        for (uint32_t i = 0; i < count; i++) {
            open.t[open.count] = smaller(start[i], is->t_max);
            open.line[open.count] = i;
            open.count += start[i] > is->t_min;
        }
        TRY(run_search(s, c, false, &open, streams, emissions, error));
    }
    for (size_t i = 0; i < count; i++)
        s->counts[MECS_COUNT_EMISSIONS] += emissions[i].channel != MECS_NO_EMISSION;
    return MECS_OK;
}

UNTRAPPED static mecs_status draw_next(mecs_sampler *s, size_t count, mecs_stream *streams,
                                       mecs_emission *emissions, mecs_error *error) {
    for (size_t first = 0; first < count; first += BLOCK)
        TRY(compete(s, block_of(count - first), streams + first, emissions + first, error));
    return MECS_OK;
}

mecs_status mecs_sampler_next(mecs_sampler *sampler, size_t count, mecs_stream *streams,
                              mecs_emission *emissions, mecs_error *error) {
    REQUIRE(sampler != NULL && (count == 0 || (streams != NULL && emissions != NULL)), error,
            "mecs_sampler_next was given a NULL");
    RETURN_UNTRAPPED(draw_next(sampler, count, streams, emissions, error));
}

mecs_status mecs_sampler_inclusive(mecs_sampler *sampler, size_t count, mecs_stream *streams,
                                   mecs_emission *emissions, mecs_error *error) {
    for (size_t first = 0; first < count; first += BLOCK) {
        search open;
        open.count = 0;
        for (uint32_t i = 0; i < block_of(count - first); i++) {
            open.t[open.count] = sampler->channels[0].density->is.t_max;
            open.line[open.count] = i;
            open.count += emissions[first + i].channel != MECS_NO_EMISSION;
        }
        TRY(run_search(sampler, 0, true, &open, streams + first, emissions + first, error));
    }
    return MECS_OK;
}

static mecs_status build_channels(mecs_sampler *s, mecs_error *error) {
    TRY(ALLOCATE(&s->allocator, s->channels, s->is.channel_count, error));
    s->t_min = HUGE_VAL;
    for (size_t c = 0; c < s->is.channel_count; c++) {
        const mecs_density *density = s->is.channels[c];
        REQUIRE(density != NULL, error, "channel %zu is NULL", c);
        TRY(mecs_envelope_build(&s->allocator, density, &s->channels[c], error));
        s->t_min = smaller(s->t_min, density->is.t_min);
    }
    return MECS_OK;
}

UNTRAPPED static mecs_status create(const mecs_sampler_config *config, mecs_sampler **sampler,
                                    mecs_error *error) {
    mecs_sampler_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_sampler_config", error));
    REQUIRE(is.channels != NULL && is.channel_count >= 1 && is.channel_count <= MOST_CHANNELS,
            error, "a sampler needs 1 to %d channels, not %zu", MOST_CHANNELS,
            is.channels != NULL ? is.channel_count : 0);
    is.enhancement = is.enhancement == 0 ? 1 : is.enhancement;
    REQUIRE(is.enhancement >= 1 && is.enhancement <= 1e6, error,
            "the enhancement %g must lie between 1 and 1e6", is.enhancement);
    REQUIRE((unsigned)is.veto <= MECS_VETO_WEIGHTED, error, "%d is no veto mode", (int)is.veto);
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_sampler *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    made->allocator = allocator;
    made->is = is;
    made->is.random = random_for(FOR_SAMPLER, is.random);
    const mecs_status status = build_channels(made, error);
    if (status == MECS_OK)
        *sampler = made;
    else
        mecs_sampler_destroy(made);
    return status;
}

mecs_status mecs_sampler_create(const mecs_sampler_config *config, mecs_sampler **sampler,
                                mecs_error *error) {
    REQUIRE(sampler != NULL, error, "there is no place for the new sampler");
    *sampler = NULL;
    RETURN_UNTRAPPED(create(config, sampler, error));
}

void mecs_sampler_destroy(mecs_sampler *sampler) {
    if (sampler == NULL)
        return;
    for (size_t c = 0; sampler->channels != NULL && c < sampler->is.channel_count; c++)
        mecs_free_staircase(&sampler->channels[c].built, &sampler->allocator);
    mecs_release(&sampler->allocator, sampler->channels);
    mecs_release(&sampler->allocator, sampler);
}

uint64_t mecs_sampler_count(const mecs_sampler *sampler, mecs_counter counter) {
    return sampler != NULL ? read_counter(sampler->counts, counter) : 0;
}

#include "io/read/event.h"

#include "base/number.h"
#include "io/colour.h"

#include <math.h>

static const record event_form = {
    "an event", "iirrrr", {"NUP", "IDPRUP", "XWGTUP", "SCALUP", "AQEDUP", "AQCDUP"}};
static const record particle_form = {"a particle",
                                     "iiiiiirrrrrrr",
                                     {"IDUP", "ISTUP", "MOTHUP(1)", "MOTHUP(2)", "ICOLUP(1)",
                                      "ICOLUP(2)", "px", "py", "pz", "energy", "mass", "VTIMUP",
                                      "SPINUP"}};

static mecs_status read_particles(cursor *c, mecs_event *event, size_t count, mecs_error *error) {
    event->particles.count = 0;
    for (size_t i = 0; i < count; i++) {
        double v[13];
        TRY(mecs_read_record(c, &particle_form, false, v, error));
        TRY(RESERVE(&event->allocator, event->particles, i + 1, error));
        event->particles.at[event->particles.count++] =
            (mecs_particle){{v[6], v[7], v[8], v[9]},
                            v[10],
                            v[11],
                            v[12],
                            (int32_t)v[0],
                            (int32_t)v[1],
                            {(int32_t)v[2], (int32_t)v[3]},
                            {(int32_t)v[4], (int32_t)v[5]}};
    }
    const mecs_status status = mecs_infer_colour(event->particles.at, count, error);
    if (status != MECS_OK)
        mecs_locate(error, "%s:%zu: ", c->text->name, c->text->line);
    return status;
}

static mecs_status read_value(const text *t, span key, span value, double *number,
                              mecs_error *error) {
    char name[32], word[32];
    if (mecs_parse_double(value.at, number) == value.at + value.length)
        return MECS_OK;
    mecs_text_word(key.at, name);
    name[strcspn(name, "=")] = '\0';
    return FAIL_AT(t, mecs_text_line_of(t, value.at), error, MECS_ERROR_FORMAT,
                   "the attribute %s is '%s', which is no finite number", name,
                   mecs_text_word(value.at, word));
}

/* Sherpa writes `trials`, and version 3 of the format `ntries`. */
static mecs_status read_trials(const cursor *c, const char *end, double *trials,
                               mecs_error *error) {
    span key, value;
    for (const char *at = text_here(c->text); mecs_next_attribute(&at, end, &key, &value);)
        if (is_word(key, "trials") || is_word(key, "ntries"))
            TRY(read_value(c->text, key, value, trials, error));
    return MECS_OK;
}

static const char *find_scales(const char *c, const char *end) {
    while (c < end && (c = memchr(c, '<', (size_t)(end - c))) != NULL && !is_tag(c, "scales")) {
        const char *after = mecs_skip_comment(c, end);
        c = after != c ? after : c + 1;
    }
    return c != NULL && c < end ? c : NULL;
}

/* A shower that is to start below SCALUP has its harder emissions given already. */
static void start_production_at(mecs_event *event, double scale) {
    const mecs_particle *all = event->particles.at;
    event->info.has_emission = scale < event->info.scale;
    event->info.scale = scale;
    for (size_t i = 0; i < event->particles.count && event->info.has_emission != 0; i++) {
        const size_t mother = (size_t)all[i].mothers[0] - 1;
        if (event->scales.at[i] == 0 &&
            (mother >= event->particles.count || all[mother].status != MECS_RESONANCE))
            event->scales.at[i] = scale;
    }
}

/* In <scales>, `mups` is where the shower starts, and `pt_start_N` where particle N's does. */
static mecs_status read_scales(const cursor *c, mecs_event *event, mecs_error *error) {
    static const char own[] = "pt_start_";
    const char *at = find_scales(c->at, c->end);
    event->scales.count = 0;
    if (at == NULL)
        return MECS_OK;
    TRY(RESERVE(&event->allocator, event->scales, event->particles.count, error));
    while (event->scales.count < event->particles.count)
        event->scales.at[event->scales.count++] = 0;
    double start = 0, number = 0, scale = 0;
    span key, value;
    for (const char *end = mecs_skip_tag(at, c->end);
         mecs_next_attribute(&at, end, &key, &value);) {
        if (is_word(key, "mups"))
            TRY(read_value(c->text, key, value, &start, error));
        if (!starts_with(key.at, own) || mecs_parse_double(key.at + strlen(own), &number) == NULL ||
            !(number >= 1 && number <= (double)event->particles.count))
            continue;
        TRY(read_value(c->text, key, value, &scale, error));
        event->scales.at[(size_t)number - 1] = fmax(scale, 0);
    }
    if (start > 0)
        start_production_at(event, start);
    return MECS_OK;
}

mecs_status mecs_parse_event(cursor *c, weight_table *weights, mecs_event *event, uint64_t *absent,
                             mecs_error *error) {
    const text *t = c->text;
    double v[6], trials = 0;
    TRY(read_trials(c, c->at, &trials, error));
    TRY(mecs_read_record(c, &event_form, true, v, error));
    if (v[0] < 1 || v[0] > MOST_READ_PARTICLES)
        return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT, "NUP = %g must lie between 1 and %d",
                       v[0], MOST_READ_PARTICLES);
    TRY(read_particles(c, event, (size_t)v[0], error));
    event->info = (mecs_event_info){.line = t->line,
                                    .scale = v[3],
                                    .alpha_qed = v[4],
                                    .alpha_qcd = v[5],
                                    .process = (int32_t)v[1],
                                    .trials = fmax(trials, 0)};
    TRY(read_scales(c, event, error));
    if (!weights->fixed)
        TRY(mecs_fix_weights(weights, t, c->at, c->end, error));
    TRY(RESERVE(&event->allocator, event->weights, weights->names.count, error));
    TRY(RESERVE(&event->allocator, event->cross_sections, 2 * weights->names.count, error));
    event->weights.count = weights->names.count;
    event->weights.at[0] = v[2];
    return mecs_read_weights(weights, t, c->at, c->end, event->weights.at + 1, absent, error);
}

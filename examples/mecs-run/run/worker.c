#include "run/worker.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int keep_text(void *user, const char *bytes, size_t count) {
    append(((worker *)user)->text, bytes, count);
    return 0;
}

mecs_status make_events(mecs_event **events, size_t count, mecs_error *error) {
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < count && status == MECS_OK; i++)
        status = events[i] == NULL ? mecs_event_create(NULL, &events[i], error) : MECS_OK;
    return status;
}

static void count_event(tally *t, const mecs_event *event) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(event, &count);
    const mecs_event_info *info = mecs_event_about(event);
    for (size_t i = 0; i < count; i++)
        t->partons += (all[i].status == MECS_FINAL) & ((all[i].colour[0] | all[i].colour[1]) != 0);
    for (int k = 0; k < 2 && count > 2 && all[1].status == MECS_INCOMING; k++)
        t->from_beam[all[k].p[2] < all[1 - k].p[2]] += (all[k].colour[0] | all[k].colour[1]) != 0;
    t->events++;
    t->negative += mecs_event_weights(event, NULL)[0] < 0;
    t->corrected_as_born += info->treatment != MECS_UNCORRECTED && !info->has_emission;
    memcpy(t->cross_section, info->cross_section, sizeof info->cross_section);
}

static mecs_status keep_event(worker *w, const mecs_event *hard, const mecs_event *event,
                              mecs_error *error) {
    const size_t before = w->made->texts[HEPMC].count;
    for (int k = 0; k < WRITERS; k++) {
        w->text = &w->made->texts[k];
        if (w->writers[k] != NULL &&
            mecs_writer_event(w->writers[k], hard, event, error) != MECS_OK) {
            w->made->texts[HEPMC].count = before;
            return error->status;
        }
    }
    count_event(&w->tally, event);
    if (w->job->analysis.book.count > 0) {
        size_t count = 0;
        const double *weights = mecs_event_weights(event, &count);
        observe(hard, event, &w->made->entries, &w->scratch);
        append(&w->made->weights, weights, count * sizeof *weights);
    }
    return MECS_OK;
}

static void locate(setback *s, const job *j, const mecs_event *hard) {
    const mecs_status status = s->error.status;
    char cause[sizeof s->error.message];
    memcpy(cause, s->error.message, sizeof cause);
    (void)snprintf(s->error.message, sizeof cause, "%.150s:%" PRIu64 ": %.320s", j->input->name,
                   mecs_event_about(hard)->line, cause);
    s->may_skip = status == MECS_ERROR_EVENT || status == MECS_ERROR_LIMIT ||
                  status == MECS_ERROR_UNSUPPORTED;
}

/* Returns the number of events that it kept. If the next one failed, it sets `s`. */
static size_t shower_batch(worker *w, size_t first, size_t count, setback *s) {
    const job *j = w->job;
    mecs_error *error = &s->error;
    mecs_event **hard = w->hard + (j->reader != NULL ? first : 0);
    mecs_status status = make_events(hard, count, error);
    status = status == MECS_OK ? make_events(w->showered, count, error) : status;
    for (size_t i = 0; i < count && status == MECS_OK && j->reader == NULL; i++)
        status = mecs_generator_event(j->generator, w->first + first + i, hard[i], error);
    size_t done = 0;
    if (status == MECS_OK &&
        mecs_shower_run(w->shower, count, hard, w->showered, &done, error) != MECS_OK &&
        j->reader != NULL)
        locate(s, j, hard[done]);
    for (size_t i = 0; i < done; i++)
        if (keep_event(w, hard[i], w->showered[i], error) != MECS_OK) {
            s->may_skip = false;
            return i;
        }
    return done;
}

static void add_mark(worker *w, size_t done, const setback *s) {
    stretch *made = w->made;
    mark m = {{made->texts[HEPMC].count, made->texts[LHE_OUT].count},
              made->entries.count,
              made->weights.count,
              w->tally,
              w->first + done,
              *s};
    for (int c = 0; c < COUNTS; c++)
        m.tally.counts[c] = mecs_shower_count(w->shower, (mecs_counter)c) - w->counts_before[c];
    append(&made->marks, &m, sizeof m);
}

/* It goes on past a bad event if the run may. Whether it does is decided later, in order. */
void shower_stretch(worker *w, stretch *s) {
    const options *o = w->job->options;
    w->made = s;
    w->tally = (tally){0};
    s->texts[HEPMC].count = s->texts[LHE_OUT].count = s->entries.count = s->weights.count =
        s->marks.count = 0;
    for (int c = 0; c < COUNTS; c++)
        w->counts_before[c] = mecs_shower_count(w->shower, (mecs_counter)c);
    for (size_t done = 0; done < w->count;) {
        const size_t left = w->count - done;
        setback failed = {.error = {MECS_OK, ""}};
        done += shower_batch(w, done, left < o->batch ? left : (size_t)o->batch, &failed);
        if (failed.error.status == MECS_OK)
            continue;
        failed.number = w->first + done;
        add_mark(w, done++, &failed);
        if (!failed.may_skip || o->skip_bad == 0)
            return;
    }
    add_mark(w, w->count, &w->after);
    if (w->first == o->first_event && w->count > 0 && o->library_count > 0)
        audit_libraries(w->job->model, w->hard[0]);
}

static void print_provenance(buffer *out, const job *j) {
    const options *o = j->options;
    print(out, "%sseed\t%" PRIu64 "\nevent range\t", j->settings.at, o->seed);
    print(out, o->events == ALL_EVENTS ? "all" : "%" PRIu64, o->events);
    print(out, " from event %" PRIu64 "\n", o->first_event);
}

/* The file's key in the seed keeps the showers of two files independent. */
bool start_worker(worker *w, const job *j) {
    const uint64_t key = j->sample != NULL ? j->sample->key : 0;
    const mecs_shower_config config = {
        .size = sizeof config, .model = j->model, .random = {.seed = j->options->seed + key}};
    mecs_error error;
    buffer provenance = {0};
    print_provenance(&provenance, j);
    w->job = j;
    mecs_status status = mecs_shower_create(&config, &w->shower, &error);
    for (int k = 0; k < WRITERS && status == MECS_OK; k++) {
        const mecs_writer_config writer = {.size = sizeof writer,
                                           .run = &j->run,
                                           .write = keep_text,
                                           .user = w,
                                           .format = k == HEPMC ? MECS_HEPMC3 : MECS_LES_HOUCHES,
                                           .sample = j->sample,
                                           .provenance = provenance.at,
                                           .pdf = {j->beams.pdf[0], j->beams.pdf[1]},
                                           .along_beams = 1};
        status = j->outputs[k].name != NULL ? mecs_writer_create(&writer, &w->writers[k], &error)
                                            : MECS_OK;
    }
    free(provenance.at);
    return succeeded(status, &error);
}

void end_worker(worker *w) {
    for (size_t i = 0; i < STRETCH; i++) {
        mecs_event_destroy(w->hard[i]);
        mecs_event_destroy(w->showered[i]);
    }
    for (int k = 0; k < WRITERS; k++)
        mecs_writer_destroy(w->writers[k]);
    mecs_shower_destroy(w->shower);
    free(w->scratch.at);
}

void free_stretch(stretch *s) {
    void *const blocks[] = {s->texts[HEPMC].at, s->texts[LHE_OUT].at, s->entries.at, s->weights.at,
                            s->marks.at};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++)
        free(blocks[k]);
}

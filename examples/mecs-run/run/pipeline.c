/* Each thread takes a stretch of events, and showers and formats it. Whoever finishes the stretch
 * whose turn it is writes that, and any that were waiting for it. All that depends on order happens
 * there, so no output depends on the threads. */
#include "run/job.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    STRETCH = 2048,
    FILE_STRETCH = 512,
    STRETCH_BYTES = 8 << 20,
    WRITERS = LHE_OUT + 1,
    SPARE = 3
};

/* What came of a stretch of events. */
typedef struct stretch {
    uint64_t ticket;
    buffer texts[WRITERS], entries, weights;
    tally tally;
    mecs_error error; /* of the event after the last that is formatted */
    struct stretch *next_waiting;
    bool is_waiting;
} stretch;

typedef struct pipeline {
    job *job;
    pthread_mutex_t taking, writing;
    pthread_cond_t turn_over;
    uint64_t next_event, end, next_ticket, turn;
    stretch *waiting;
    mecs_event *current; /* from the file */
    uint64_t read;
    bool source_ended;
    atomic_bool failed;
    bool shows_progress;
    time_t shown;
} pipeline;

typedef struct worker {
    pipeline *pipeline;
    pthread_t thread;
    mecs_shower *shower;
    mecs_writer *writers[WRITERS];
    mecs_event *hard[STRETCH], *showered[STRETCH];
    uint64_t first;
    size_t count;
    buffer scratch, *text;           /* the second is where the writers write */
    stretch stretches[SPARE], *made; /* it fills one while the others wait */
} worker;

static int keep_text(void *user, const char *bytes, size_t count) {
    append(((worker *)user)->text, bytes, count);
    return 0;
}

static mecs_status make_events(mecs_event **events, size_t count, mecs_error *error) {
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < count && status == MECS_OK; i++)
        status = events[i] == NULL ? mecs_event_create(NULL, &events[i], error) : MECS_OK;
    return status;
}

/* With --repeat N, event k of the run is event k / N of the file. Adds its size to *bytes. */
static mecs_status read_event(pipeline *p, uint64_t number, mecs_event **place, size_t *bytes,
                              mecs_error *error) {
    mecs_status status = make_events(place, 1, error);
    for (; status == MECS_OK && p->read <= number / p->job->options->repeat;
         p->read += status == MECS_OK)
        status = stop_signal != 0 ? MECS_END : mecs_reader_next(p->job->reader, p->current, error);
    if (status != MECS_OK)
        return status;
    size_t particle_count = 0, weight_count = 0;
    const mecs_particle *particles = mecs_event_particles(p->current, &particle_count);
    const double *weights = mecs_event_weights(p->current, &weight_count);
    *bytes += particle_count * sizeof *particles + 8 * weight_count * sizeof *weights;
    *mecs_event_edit(*place) = *mecs_event_about(p->current);
    mecs_event_edit(*place)->number = number;
    mecs_event_edit(*place)->has_emission = holds_emission(p->job);
    status = mecs_event_set_particles(*place, particle_count, particles, error);
    return status == MECS_OK ? mecs_event_set_weights(*place, weight_count, weights, error)
                             : status;
}

static bool take_stretch(worker *w) {
    pipeline *p = w->pipeline;
    pthread_mutex_lock(&p->taking);
    const bool wanted =
        !p->source_ended && !p->failed && stop_signal == 0 && p->next_event < p->end;
    const uint64_t most = p->job->reader != NULL ? FILE_STRETCH : STRETCH,
                   left = p->end - p->next_event;
    w->first = p->next_event;
    w->count = !wanted ? 0 : (size_t)(left < most ? left : most);
    w->made->ticket = wanted ? p->next_ticket++ : 0;
    w->made->error.status = MECS_OK;
    for (size_t i = 0, bytes = 0; i < w->count && p->job->reader != NULL; i++) {
        const mecs_status status =
            read_event(p, w->first + i, &w->hard[i], &bytes, &w->made->error);
        p->source_ended = status != MECS_OK;
        if (status == MECS_END || (status != MECS_OK && stop_signal != 0)) {
            p->job->ran_dry = stop_signal == 0;
            w->made->error.status = MECS_OK;
        }
        w->count = status != MECS_OK ? i : bytes > STRETCH_BYTES ? i + 1 : w->count;
    }
    p->next_event += w->count;
    pthread_mutex_unlock(&p->taking);
    return wanted;
}

static mecs_status keep_event(worker *w, const mecs_event *hard, const mecs_event *event,
                              mecs_error *error) {
    const job *j = w->pipeline->job;
    const size_t before = w->made->texts[HEPMC].count;
    for (int k = 0; k < WRITERS; k++) {
        w->text = &w->made->texts[k];
        if (w->writers[k] != NULL &&
            mecs_writer_event(w->writers[k], hard, event, error) != MECS_OK) {
            w->made->texts[HEPMC].count = before;
            return error->status;
        }
    }
    size_t count = 0, weight_count = 0;
    const mecs_particle *particles = mecs_event_particles(event, &count);
    const double *weights = mecs_event_weights(event, &weight_count);
    const mecs_event_info *info = mecs_event_about(event);
    for (size_t i = 0; i < count; i++)
        w->made->tally.partons += (particles[i].status == MECS_FINAL) &
                                  ((particles[i].colour[0] | particles[i].colour[1]) != 0);
    w->made->tally.events++;
    w->made->tally.negative += weights[0] < 0;
    w->made->tally.corrected_as_born += info->treatment != MECS_UNCORRECTED && !info->has_emission;
    memcpy(w->made->tally.cross_section, info->cross_section, sizeof info->cross_section);
    if (j->analysis.book.count > 0) {
        observe(event, &w->made->entries, &w->scratch);
        append(&w->made->weights, weights, sizeof *weights);
        append(&w->made->weights, weights + weight_count - j->options->scale_count,
               j->options->scale_count * sizeof *weights);
    }
    return MECS_OK;
}

static mecs_status shower_batch(worker *w, size_t first, size_t count, mecs_error *error) {
    const job *j = w->pipeline->job;
    mecs_event **hard = w->hard + (j->reader != NULL ? first : 0);
    mecs_status status = make_events(hard, count, error);
    status = status == MECS_OK ? make_events(w->showered, count, error) : status;
    for (size_t i = 0; i < count && status == MECS_OK && j->reader == NULL; i++)
        status = mecs_generator_event(j->generator, w->first + first + i, hard[i], error);
    size_t done = 0;
    status = status == MECS_OK ? mecs_shower_run(w->shower, count, hard, w->showered, &done, error)
                               : status;
    if (status != MECS_OK && j->reader != NULL) {
        char cause[sizeof error->message];
        memcpy(cause, error->message, sizeof cause);
        (void)snprintf(error->message, sizeof cause, "%.150s:%llu: %.320s", j->input->name,
                       (unsigned long long)mecs_event_about(hard[done])->line, cause);
    }
    for (size_t i = 0; i < done; i++)
        if (keep_event(w, hard[i], w->showered[i], error) != MECS_OK)
            return error->status;
    return status;
}

static void shower_stretch(worker *w) {
    const size_t batch = (size_t)w->pipeline->job->options->batch;
    uint64_t before[COUNTS];
    for (int c = 0; c < COUNTS; c++)
        before[c] = mecs_shower_count(w->shower, (mecs_counter)c);
    w->made->tally = (tally){0};
    w->made->texts[HEPMC].count = w->made->texts[LHE_OUT].count = w->made->entries.count =
        w->made->weights.count = 0;
    mecs_error error = {MECS_OK, ""};
    for (size_t first = 0; first < w->count && error.status == MECS_OK; first += batch)
        if (shower_batch(w, first, w->count - first < batch ? w->count - first : batch, &error) !=
            MECS_OK)
            w->made->error = error;
    for (int c = 0; c < COUNTS; c++)
        w->made->tally.counts[c] = mecs_shower_count(w->shower, (mecs_counter)c) - before[c];
}

static void add_tally(tally *sum, const tally *part) {
    sum->events += part->events;
    sum->partons += part->partons;
    sum->negative += part->negative;
    sum->corrected_as_born += part->corrected_as_born;
    for (int c = 0; c < COUNTS; c++)
        sum->counts[c] += part->counts[c];
    if (part->events > 0)
        memcpy(sum->cross_section, part->cross_section, sizeof sum->cross_section);
}

static void show_progress(pipeline *p) {
    static const char full[] = "##############################";
    const double done = (double)p->job->tally.events, all = (double)p->job->options->events;
    if (!p->shows_progress || time(NULL) == p->shown)
        return;
    p->shown = time(NULL);
    if (p->end != ALL_EVENTS)
        (void)fprintf(stderr, "\r[%-30.*s] %3.0f%% ", (int)(30 * done / all), full,
                      100 * done / all);
    (void)fprintf(stderr, "%s%.0f events", p->end == ALL_EVENTS ? "\r" : "", done);
}

static void write_stretch(pipeline *p, const stretch *s) {
    job *j = p->job;
    if (p->failed || !write_output(&j->outputs[HEPMC], &s->texts[HEPMC]) ||
        !write_output(&j->outputs[LHE_OUT], &s->texts[LHE_OUT])) {
        p->failed = true;
        return;
    }
    fill_analysis(&j->analysis, &s->entries, (const double *)(void *)s->weights.at);
    add_tally(&j->tally, &s->tally);
    show_progress(p);
    if (s->error.status != MECS_OK && p->shows_progress)
        (void)fputs("\r\033[K", stderr);
    p->failed = !succeeded(s->error.status, &s->error);
}

/* Hands in a stretch, writes all whose turn has come, and takes the worker's next one. */
static void hand_in(worker *w) {
    pipeline *p = w->pipeline;
    pthread_mutex_lock(&p->writing);
    stretch **place = &p->waiting;
    while (*place != NULL && (*place)->ticket < w->made->ticket)
        place = &(*place)->next_waiting;
    w->made->next_waiting = *place;
    w->made->is_waiting = true;
    *place = w->made;
    for (; p->waiting != NULL && p->waiting->ticket == p->turn; p->turn++) {
        write_stretch(p, p->waiting);
        p->waiting->is_waiting = false;
        p->waiting = p->waiting->next_waiting;
    }
    pthread_cond_broadcast(&p->turn_over);
    w->made = &w->stretches[(w->made - w->stretches + 1) % SPARE];
    while (w->made->is_waiting)
        pthread_cond_wait(&p->turn_over, &p->writing);
    pthread_mutex_unlock(&p->writing);
}

static void *work(void *user) {
    worker *w = user;
    while (take_stretch(w)) {
        shower_stretch(w);
        hand_in(w);
    }
    return NULL;
}

static bool start_worker(worker *w, pipeline *p) {
    const job *j = p->job;
    const mecs_shower_config config = {
        .size = sizeof config, .model = j->model, .random = {.seed = j->options->seed}};
    w->pipeline = p;
    w->made = w->stretches;
    mecs_status status = mecs_shower_create(&config, &w->shower, &w->made->error);
    for (int k = 0; k < WRITERS && status == MECS_OK; k++) {
        const mecs_writer_config writer = {
            sizeof writer, NULL, &j->run,
            keep_text,     w,    k == HEPMC ? MECS_HEPMC3 : MECS_LES_HOUCHES};
        status = j->outputs[k].name != NULL
                     ? mecs_writer_create(&writer, &w->writers[k], &w->made->error)
                     : MECS_OK;
    }
    return succeeded(status, &w->made->error);
}

static void end_worker(worker *w) {
    for (size_t i = 0; i < STRETCH; i++) {
        mecs_event_destroy(w->hard[i]);
        mecs_event_destroy(w->showered[i]);
    }
    for (int k = 0; k < WRITERS; k++)
        mecs_writer_destroy(w->writers[k]);
    for (const stretch *s = w->stretches; s < w->stretches + SPARE; s++) {
        for (int k = 0; k < WRITERS; k++)
            free(s->texts[k].at);
        free(s->entries.at);
        free(s->weights.at);
    }
    mecs_shower_destroy(w->shower);
    free(w->scratch.at);
}

/* Writes the head or the end of both event files. */
static bool write_frame(worker *w, mecs_status (*part)(mecs_writer *, mecs_error *)) {
    bool good = true;
    for (int k = 0; k < WRITERS; k++) {
        w->text = &w->made->texts[k];
        w->text->count = 0;
        if (w->writers[k] != NULL)
            good &= succeeded(part(w->writers[k], &w->made->error), &w->made->error) &&
                    write_output(&w->pipeline->job->outputs[k], &w->made->texts[k]);
    }
    return good;
}

bool shower_events(job *j) {
    const options *o = j->options;
    pipeline p = {.job = j,
                  .taking = PTHREAD_MUTEX_INITIALIZER,
                  .writing = PTHREAD_MUTEX_INITIALIZER,
                  .turn_over = PTHREAD_COND_INITIALIZER,
                  .next_event = o->first_event,
                  .end = o->events == ALL_EVENTS ? ALL_EVENTS : o->first_event + o->events,
                  .shows_progress = !o->quiet && isatty(STDERR_FILENO),
                  .shown = time(NULL)};
    const size_t useful = (size_t)(o->events / FILE_STRETCH + 1),
                 count = o->threads < useful ? (size_t)o->threads : useful;
    worker *workers = allocate(count, sizeof *workers);
    mecs_error error;
    bool good = succeeded(mecs_event_create(NULL, &p.current, &error), &error);
    for (size_t i = 0; i < count && good; i++)
        good = start_worker(&workers[i], &p);
    if (good && (good = write_frame(workers, mecs_writer_begin))) {
        size_t running = 1; /* fewer threads give the same events */
        while (running < count &&
               pthread_create(&workers[running].thread, NULL, work, &workers[running]) == 0)
            running++;
        work(workers);
        while (running > 1)
            pthread_join(workers[--running].thread, NULL);
        good = write_frame(workers, mecs_writer_end) && !p.failed;
    }
    if (p.shows_progress)
        (void)fputs("\r\033[K", stderr);
    for (size_t i = 0; i < count; i++)
        end_worker(&workers[i]);
    free(workers);
    mecs_event_destroy(p.current);
    return good && (!j->ran_dry || finish_input(j->input));
}

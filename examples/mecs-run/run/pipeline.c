/* Each thread takes a stretch of events, and showers and formats it. Whoever finishes the stretch
 * whose turn it is writes that, and any that were waiting for it. All that depends on order happens
 * there, so no output depends on the threads. */
#include "run/feed.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    SPARE = 3,
    SKIPS_SHOWN = 10
};

/* A stretch in the queue to be written. */
typedef struct parcel {
    stretch stretch;
    uint64_t ticket;
    struct parcel *next_waiting;
    bool is_waiting;
} parcel;

typedef struct pipeline {
    job *job;
    pthread_mutex_t taking, writing;
    pthread_cond_t turn_over;
    feed feed;
    uint64_t next_ticket, turn;
    parcel *waiting;
    uint64_t skipped_up_to; /* the number after the last repeat of the last bad event */
    atomic_bool failed;
    bool shows_progress, has_warned;
    time_t shown;
} pipeline;

typedef struct thread {
    pipeline *pipeline;
    pthread_t id;
    worker worker;
    parcel parcels[SPARE], *made; /* it fills one while the others wait */
} thread;

static void add_tally(tally *sum, const tally *part) {
    sum->events += part->events;
    sum->partons += part->partons;
    sum->negative += part->negative;
    sum->corrected_as_born += part->corrected_as_born;
    for (int k = 0; k < 2; k++)
        sum->from_beam[k] += part->from_beam[k];
    for (int c = 0; c < COUNTS; c++)
        sum->counts[c] += part->counts[c];
    if (part->events > 0)
        memcpy(sum->cross_section, part->cross_section, sizeof sum->cross_section);
}

static void show_progress(pipeline *p) {
    static const char full[] = "##############################";
    const double done = (double)p->job->tally.events, all = (double)p->job->options->events;
    const bool is_open = p->job->options->events == ALL_EVENTS;
    if (!p->shows_progress || time(NULL) == p->shown)
        return;
    p->shown = time(NULL);
    if (!is_open)
        (void)fprintf(stderr, "\r[%-30.*s] %3.0f%% ", (int)(30 * done / all), full,
                      100 * done / all);
    (void)fprintf(stderr, "%s%.0f events", is_open ? "\r" : "", done);
}

static void clear_progress(const pipeline *p) {
    if (p->shows_progress)
        (void)fputs("\r\033[K", stderr);
}

/* Even a quiet run says this, once a parton has come from that proton. */
static void warn_of_densities(pipeline *p) {
    for (int k = 0; k < 2 && !p->has_warned; k++)
        if (p->job->tally.from_beam[k] > 0 && has_demonstration_proton(&p->job->beams, k)) {
            clear_progress(p);
            complain(
                "warning: the built-in proton is only a demonstration: give --pdf for physics");
            p->has_warned = true;
        }
}

/* Whether the run goes on past this event. Its repeats count once. */
static bool skips(pipeline *p, const setback *s) {
    job *j = p->job;
    const options *o = j->options;
    if (!s->may_skip || (s->number >= p->skipped_up_to && j->skipped == o->skip_bad))
        return false;
    if (s->number >= p->skipped_up_to && ++j->skipped <= SKIPS_SHOWN && !o->quiet) {
        clear_progress(p);
        complain("skipped: %s", s->error.message);
    }
    p->skipped_up_to = (s->number / o->repeat + 1) * o->repeat;
    return true;
}

static void report_setback(pipeline *p, const setback *s) {
    const uint64_t allowed = p->job->options->skip_bad;
    clear_progress(p);
    complain("%s%s", s->error.message,
             !s->may_skip   ? ""
             : allowed == 0 ? " (--skip-bad N passes over N such events)"
                            : " (this is one more than --skip-bad allows)");
    p->failed = true;
}

static void write_stretch(pipeline *p, const stretch *s) {
    job *j = p->job;
    const mark *m = (const mark *)(void *)s->marks.at, *last = m + s->marks.count / sizeof *m - 1;
    bool goes_on = true;
    while ((goes_on = m->setback.error.status == MECS_OK || skips(p, &m->setback)) && m < last)
        m++;
    for (int k = 0; k < WRITERS && !p->failed; k++)
        p->failed = !write_output(&j->outputs[k], &(buffer){s->texts[k].at, m->texts[k], 0});
    if (p->failed)
        return;
    fill_analysis(&j->analysis, &(buffer){s->entries.at, m->entries, 0},
                  (const double *)(void *)s->weights.at);
    add_tally(&j->tally, &m->tally);
    j->end = p->skipped_up_to < p->feed.end ? p->skipped_up_to : p->feed.end;
    j->end = m->end > j->end ? m->end : j->end;
    warn_of_densities(p);
    show_progress(p);
    if (!goes_on)
        report_setback(p, &m->setback);
}

/* The first is the likeliest to be in the cache. */
static parcel *free_parcel(thread *t) {
    for (int k = 0; k < SPARE; k++)
        if (!t->parcels[k].is_waiting)
            return &t->parcels[k];
    return NULL;
}

/* Hands in a stretch, writes all whose turn has come, and takes a free parcel. */
static void hand_in(thread *t) {
    pipeline *p = t->pipeline;
    pthread_mutex_lock(&p->writing);
    parcel **place = &p->waiting;
    while (*place != NULL && (*place)->ticket < t->made->ticket)
        place = &(*place)->next_waiting;
    t->made->next_waiting = *place;
    t->made->is_waiting = true;
    *place = t->made;
    for (; p->waiting != NULL && p->waiting->ticket == p->turn; p->turn++) {
        if (!p->failed)
            write_stretch(p, &p->waiting->stretch);
        p->waiting->is_waiting = false;
        p->waiting = p->waiting->next_waiting;
    }
    pthread_cond_broadcast(&p->turn_over);
    while ((t->made = free_parcel(t)) == NULL)
        pthread_cond_wait(&p->turn_over, &p->writing);
    pthread_mutex_unlock(&p->writing);
}

static bool take_stretch(thread *t) {
    pipeline *p = t->pipeline;
    pthread_mutex_lock(&p->taking);
    const bool has_one = !p->failed && deal(&p->feed, &t->worker);
    t->made->ticket = has_one ? p->next_ticket++ : 0;
    pthread_mutex_unlock(&p->taking);
    return has_one;
}

static void *work(void *user) {
    thread *t = user;
    while (take_stretch(t)) {
        shower_stretch(&t->worker, &t->made->stretch);
        hand_in(t);
    }
    return NULL;
}

/* Writes the head or the end of both event files. */
static bool write_frame(thread *t, mecs_status (*part)(mecs_writer *, mecs_error *)) {
    worker *w = &t->worker;
    mecs_error error;
    bool good = true;
    for (int k = 0; k < WRITERS; k++) {
        w->text = &t->made->stretch.texts[k];
        w->text->count = 0;
        if (w->writers[k] != NULL)
            good &= succeeded(part(w->writers[k], &error), &error) &&
                    write_output(&t->pipeline->job->outputs[k], w->text);
    }
    return good;
}

bool shower_events(job *j) {
    const options *o = j->options;
    pipeline p = {.job = j,
                  .taking = PTHREAD_MUTEX_INITIALIZER,
                  .writing = PTHREAD_MUTEX_INITIALIZER,
                  .turn_over = PTHREAD_COND_INITIALIZER,
                  .feed = feed_of(j),
                  .shows_progress = !o->quiet && isatty(STDERR_FILENO),
                  .shown = time(NULL)};
    const size_t useful = (size_t)(o->events / FILE_STRETCH + 1),
                 count = o->threads < useful ? (size_t)o->threads : useful;
    thread *threads = allocate(count, sizeof *threads);
    bool good = true;
    for (thread *t = threads; t < threads + count && good; t++) {
        t->pipeline = &p;
        t->made = t->parcels;
        good = start_worker(&t->worker, j);
    }
    if (good && (good = write_frame(threads, mecs_writer_begin))) {
        size_t running = 1; /* fewer threads give the same events */
        while (running < count &&
               pthread_create(&threads[running].id, NULL, work, &threads[running]) == 0)
            running++;
        work(threads);
        while (running > 1)
            pthread_join(threads[--running].id, NULL);
        good = write_frame(threads, mecs_writer_end) && !p.failed;
    }
    clear_progress(&p);
    for (thread *t = threads; t < threads + count; t++) {
        end_worker(&t->worker);
        for (int k = 0; k < SPARE; k++)
            free_stretch(&t->parcels[k].stretch);
    }
    free(threads);
    mecs_event_destroy(p.feed.current);
    return good && (!j->ran_dry || finish_input(j->input));
}

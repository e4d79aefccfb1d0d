#include "run/feed.h"

enum {
    STRETCH_BYTES = 8 << 20
};

feed feed_of(job *j) {
    const options *o = j->options;
    return (feed){.job = j,
                  .next = o->first_event,
                  .end = o->events == ALL_EVENTS ? ALL_EVENTS : o->first_event + o->events};
}

/* A bad event before the first that is wanted belongs to another shard, and does not count. */
static mecs_status read_up_to(feed *f, uint64_t place, setback *s) {
    mecs_status status = make_events(&f->current, 1, &s->error);
    while (status == MECS_OK && f->read <= place) {
        status =
            stop_signal != 0 ? MECS_END : mecs_reader_next(f->job->reader, f->current, &s->error);
        s->may_skip = status > MECS_END && mecs_reader_skip(f->job->reader, NULL) == MECS_OK;
        if (s->may_skip && f->read < place && f->job->options->skip_bad > 0)
            status = MECS_OK;
        f->read += status == MECS_OK || s->may_skip;
    }
    return status;
}

/* About the bytes that an event will take. */
static size_t bytes_of(const mecs_event *event) {
    size_t particles = 0, weights = 0;
    (void)mecs_event_particles(event, &particles);
    (void)mecs_event_weights(event, &weights);
    return particles * sizeof(mecs_particle) + 8 * weights * sizeof(double);
}

static void read_stretch(feed *f, worker *w, size_t most) {
    const options *o = f->job->options;
    setback *s = &w->after;
    mecs_status status = MECS_OK;
    for (size_t bytes = 0; w->count < most && bytes < STRETCH_BYTES; w->count++, f->next++) {
        mecs_event **place = &w->hard[w->count];
        status = read_up_to(f, f->next / o->repeat, s);
        status = status == MECS_OK ? make_events(place, 1, &s->error) : status;
        status = status == MECS_OK ? mecs_event_copy(*place, f->current, &s->error) : status;
        if (status != MECS_OK)
            break;
        adapt_event(f->job, f->next, *place);
        bytes += bytes_of(*place);
    }
    const bool has_ended = status == MECS_END || (status != MECS_OK && stop_signal != 0);
    f->job->ran_dry = has_ended && stop_signal == 0;
    s->error.status = has_ended ? MECS_OK : status;
    s->number = f->next;
    if (status != MECS_OK)
        f->next = s->may_skip && o->skip_bad > 0 ? f->read * o->repeat : f->end;
}

bool deal(feed *f, worker *w) {
    if (stop_signal != 0 || f->next >= f->end)
        return false;
    const uint64_t most = f->job->reader != NULL ? FILE_STRETCH : STRETCH, left = f->end - f->next;
    const size_t count = (size_t)(left < most ? left : most);
    w->first = f->next;
    w->count = f->job->reader != NULL ? 0 : count;
    w->after.error.status = MECS_OK;
    f->next += w->count;
    if (f->job->reader != NULL)
        read_stretch(f, w, count);
    return true;
}

#include "run/libraries.h"

#include "providers/processes.h"
#include "run/job.h"

#include <stdlib.h>

bool open_libraries(libraries *all, const options *o, const char *header,
                    mecs_model_config *model) {
    while (all->count < o->library_count) {
        library *l = &all->at[all->count];
        all->providers[all->count] = &l->provider;
        if (!open_library(l, o->libraries[all->count++]))
            return false;
        l->provider.enhancement = o->enhancement;
        buffer row = {0};
        print(&row, "%s, %s, enhancement %.12g", last_part(l->path), last_part(l->card),
              o->enhancement);
        print_row(&all->settings, "matrix elements", row.at);
        free(row.at);
    }
    model->providers = all->providers;
    model->provider_count = all->count;
    all->cuts = jet_cuts_of(header);
    if (all->count > 0 && print_jet_cuts(&all->settings, &all->cuts)) {
        model->cuts = passes_jet_cuts;
        model->cuts_user = &all->cuts;
    }
    return true;
}

void close_libraries(libraries *all) {
    for (size_t i = 0; i < all->count; i++)
        close_library(&all->at[i]);
    free(all->settings.at);
}

/* A matrix element may be changed on purpose, so a fault does not end the run. Whatever stops the
 * audit will stop the run too, with its own message. */
void audit_libraries(const mecs_model *model, const mecs_event *hard) {
    mecs_finding found[8];
    size_t count = 0;
    const mecs_audit_config config = {.size = sizeof config, .model = model, .event = hard};
    const size_t room = sizeof found / sizeof *found;
    if (mecs_audit(&config, found, room, &count, NULL, NULL) != MECS_OK)
        return;
    for (size_t i = 0; i < count && i < room; i++)
        if (found[i].fault != MECS_FAULT_STOPS)
            complain("warning: %s", found[i].message);
}

void check_libraries_used(const libraries *all) {
    for (size_t i = 0; i < all->count; i++)
        if (!all->at[i].is_used)
            complain("warning: %s was not used: does it have the Born processes that "
                     "--list-processes all prints?",
                     all->at[i].path);
}

static mecs_status next_event(job *j, uint64_t number, mecs_event *event, mecs_error *error) {
    const mecs_status status = j->reader != NULL
                                   ? mecs_reader_next(j->reader, event, error)
                                   : mecs_generator_event(j->generator, number, event, error);
    adapt_event(j, number, event);
    return status;
}

int list_processes(job *j) {
    const mecs_shower_config config = {.size = sizeof config, .model = j->model};
    process_list list = {.with_built_in = j->options->listing == LIST_ALL};
    mecs_shower *shower = NULL;
    mecs_event *event = NULL;
    mecs_error error;
    mecs_status status = mecs_shower_create(&config, &shower, &error);
    status = status == MECS_OK ? mecs_event_create(NULL, &event, &error) : status;
    for (uint64_t n = 0; n < j->options->events && status == MECS_OK && stop_signal == 0; n++) {
        status = next_event(j, n, event, &error);
        if (status == MECS_OK)
            status = mecs_shower_needs(shower, event, add_processes, &list, &error);
    }
    buffer text = {0};
    output out;
    print_processes(&text, &list, j->sample != NULL ? j->sample->header : "");
    const bool good = (status == MECS_END || succeeded(status, &error)) &&
                      open_output(&out, 0, "-") == 0 && write_output(&out, &text) &&
                      close_output(&out);
    free(text.at);
    free(list.processes.at);
    mecs_event_destroy(event);
    mecs_shower_destroy(shower);
    return good ? 0 : EXIT_BAD_INPUT;
}

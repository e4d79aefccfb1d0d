/* mecs-run: the complete host. It showers built-in processes and Les Houches files. */
#include "analysis/shards.h"
#include "analysis/yoda.h"
#include "report/corrections.h"
#include "report/report.h"
#include "run/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void ask_to_stop(int number) {
    stop_signal = number;
}

/* A closed pipe and a file that is too large become failed writes. */
static void catch_signals(void) {
    struct sigaction stop = {.sa_handler = ask_to_stop};
    sigemptyset(&stop.sa_mask);
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void show_rows(const char *rows) {
    for (const char *row = rows; *row != '\0'; row += strcspn(row, "\n") + 1) {
        const int name = (int)strcspn(row, "\t");
        (void)fprintf(stderr, "%-24.*s%.*s\n", name, row, (int)strcspn(row + name + 1, "\n"),
                      row + name + 1);
    }
}

/* What goes beside the histograms in the report. */
typedef struct results {
    buffer settings, summary;
    overlay overlays[MOST_OVERLAYS];
    /* With --show-corrections. */
    book uncorrected, first_order;
    buffer about, figures;
} results;

static const char about_partons[] =
    "<p>These are partons, with no hadronisation. Error bars are statistical.</p>\n";

/* Reads the last inputs, and only then opens the outputs, so that none can be one of them. */
static int open_files(const options *o, const book *b, results *r, output *outputs) {
    int status = 0;
    for (size_t i = 0; i < o->overlay_count && status == 0; i++)
        status = load_overlay(&r->overlays[i], o->overlays[i], b);
    for (size_t k = 0; k < DESTINATIONS && status == 0; k++)
        status = open_output(&outputs[k], k, o->outputs[k]);
    return status;
}

static bool write_results(const options *o, const book *b, const provenance *p, const results *r,
                          output *outputs) {
    const bool compares = r->uncorrected.count > 0;
    const labelled_book runs[] = {{compares ? "corrected" : "mecs", b},
                                  {"uncorrected", &r->uncorrected}};
    buffer yoda = {0}, text = {0};
    if (o->outputs[YODA] != NULL)
        print_shard(&yoda, b, p);
    if (o->outputs[REPORT] != NULL)
        print_report(&text, &(page){r->settings.at, r->summary.at, runs, compares ? 2 : 1,
                                    r->overlays, o->overlay_count, p->header.at,
                                    r->first_order.count > 0 ? &r->first_order : NULL,
                                    compares ? r->about.at : about_partons, r->figures.at});
    const bool wrote_yoda = write_output(&outputs[YODA], &yoda),
               wrote_page = write_output(&outputs[REPORT], &text);
    free(yoda.at);
    free(text.at);
    return wrote_yoda && wrote_page;
}

static int close_files(int status, output *outputs) {
    for (size_t k = 0; k < DESTINATIONS; k++)
        status = !close_output(&outputs[k]) && status == 0 ? EXIT_BAD_INPUT : status;
    return status;
}

static void describe_sum(const shard_sum *sum, size_t files, results *r) {
    const histogram *events = find_histogram(&sum->book, "/MECS/events");
    double cross_section[2];
    if (!mean_cross_section(&sum->provenance, cross_section))
        complain("warning: the samples differ in their cross-sections, of which the mean is "
                 "written: are they of one process?");
    print(&r->settings, "merged files\t%zu\n", files);
    print_provenance_rows(&r->settings, &sum->provenance);
    print(&r->summary, "events\t%.0f\n", events != NULL ? total_of(events).sum[ENTRIES] : 0);
    if (sum->provenance.versions.count > 0)
        print(&r->summary, "cross-section\t%.6g +- %.2g pb\n", cross_section[0], cross_section[1]);
}

static int merge(options *o, results *r) {
    shard_sum sum = {0};
    output outputs[DESTINATIONS] = {{0}};
    bool good = true;
    for (size_t i = 1; i < o->file_count && good; i++) {
        lines file;
        good = load_lines(&file, o->files[i]) && add_shard(&sum, &file);
        free(file.text.at);
    }
    o->outputs[YODA] = o->files[0];
    int status = good && finish_sum(&sum) ? open_files(o, &sum.book, r, outputs) : EXIT_BAD_INPUT;
    if (status == 0) {
        describe_sum(&sum, o->file_count - 1, r);
        status = write_results(o, &sum.book, &sum.provenance, r, outputs) ? 0 : EXIT_BAD_INPUT;
    }
    if (status == 0 && !o->quiet) {
        show_rows(r->settings.at);
        show_rows(r->summary.at);
    }
    free_sum(&sum);
    return close_files(status, outputs);
}

/* An argument is FILE, or LABEL=FILE. */
static int compare(const options *o, results *r) {
    book books[MOST_COMPARED] = {{0}};
    labelled_book runs[MOST_COMPARED];
    char *labels[MOST_COMPARED] = {0};
    output outputs[DESTINATIONS] = {{0}};
    buffer text = {0};
    bool good = true;
    for (size_t i = 0; i < o->file_count && good; i++) {
        const char *given = o->files[i],
                   *equals = access(given, F_OK) != 0 ? strchr(given, '=') : NULL;
        lines file;
        labels[i] = copy_of(equals != NULL ? given : last_part(given));
        labels[i][equals != NULL ? (size_t)(equals - given) : strlen(labels[i])] = '\0';
        books[i].is_only_drawn = true;
        runs[i] = (labelled_book){labels[i], &books[i]};
        good = load_lines(&file, equals != NULL ? equals + 1 : given) && add_yoda(&books[i], &file);
        print_row(&r->settings, "file", given);
        free(file.text.at);
    }
    int status = good ? open_files(o, books, r, outputs) : EXIT_BAD_INPUT;
    if (status == 0) {
        print_report(&text, &(page){r->settings.at, "", runs, o->file_count, r->overlays,
                                    .overlay_count = o->overlay_count});
        status = write_output(&outputs[REPORT], &text) ? 0 : EXIT_BAD_INPUT;
    }
    for (size_t i = 0; i < o->file_count; i++) {
        free_book(&books[i]);
        free(labels[i]);
    }
    free(text.at);
    return close_files(status, outputs);
}

/* Showers the same events with neither correction. Light quarks from e+ e- get their first order
 * too. */
static bool show_corrections(const job *j, results *r) {
    const int top = 6;
    const double energy = 2 * j->run.beam_energy[0], least_energy = 30;
    options plain = *j->options;
    job again;
    plain.model.soft = MECS_SOFT_NONE;
    plain.model.hard = MECS_HARD_NONE;
    plain.library_count = plain.scale_count = 0;
    const bool good = start_job(&again, &plain) == 0 && shower_events(&again);
    r->uncorrected = again.analysis.book;
    again.analysis.book = (book){0};
    end_job(&again);
    print(&r->about,
          "<p>A shower is right for soft and collinear radiation. The matrix-element corrections "
          "make it "
          "right for hard radiation too, so the two curves part in the tails.</p>\n%s",
          about_partons);
    if (plain.command != EE)
        return good;
    print_plane(&r->figures, j->model, j->generator, has_dead_zone(&plain));
    if (plain.born.flavour == top || energy < least_energy)
        return good;
    r->first_order = first_order_book(&plain.model, energy);
    print(&r->about,
          "<p>First order is the massless q q̄ g, with the shower's coupling at the gluon's "
          "p<sub>T</sub>. "
          "It has one emission and no form factor, so it holds only where radiation is hard. "
          "Even there, higher orders add about a half to thrust and C.</p>\n");
    return good;
}

static void warn_about_input(const job *j) {
    const options *o = j->options;
    if (j->skipped > 0 && o->quiet)
        complain("%s: %.0f bad events were skipped", j->input->name, (double)j->skipped);
    if (holds_emission(j) && j->tally.corrected_as_born > 0)
        complain("%s turned out to be a multi-jet sample after %.0f events had been corrected: run "
                 "it again with --sample matched",
                 j->input->name, (double)j->tally.corrected_as_born);
    if (j->ran_dry && (o->events != ALL_EVENTS || (o->first_event > 0 && j->tally.events == 0)))
        complain("%s has fewer events than were asked for: it gave only %.0f", j->input->name,
                 (double)j->tally.events);
}

static int run(job *j, results *r) {
    const options *o = j->options;
    const double start = now();
    bool good = shower_events(j);
    const double seconds = now() - start;
    const double *cross_section = j->tally.cross_section;
    provenance made = provenance_of(j->settings.at, j->sample != NULL ? j->sample->header : NULL,
                                    (event_range){o->seed,
                                                  j->sample != NULL ? j->sample->key : 0,
                                                  o->first_event,
                                                  j->end - o->first_event,
                                                  {cross_section[0], cross_section[1]}});
    if (j->input != NULL)
        print_row(&r->settings, "input", j->input->name);
    print_provenance_rows(&r->settings, &made);
    print_summary(&r->summary, j);
    if (!good || stop_signal != 0)
        print(&r->summary, "note\tThe run ended early, %s.\n",
              good ? "on a signal" : "with a failure");
    if (good && stop_signal == 0 && o->shows_corrections)
        good = show_corrections(j, r);
    good &= write_results(o, &j->analysis.book, &made, r, j->outputs);
    free_provenance(&made);
    if (!o->quiet) {
        show_rows(r->settings.at);
        show_rows(r->summary.at);
        (void)fprintf(stderr, "%-24s%.0f\n", "events per second",
                      (double)j->tally.events / seconds);
    }
    if (good && j->tally.events > 0)
        check_libraries_used(&j->libraries);
    if (j->input != NULL)
        warn_about_input(j);
    return good ? 0 : EXIT_BAD_INPUT;
}

static int shower(options *o, results *r) {
    job j;
    int status = start_job(&j, o);
    if (status == 0 && o->listing != NO_LIST) {
        status = list_processes(&j);
    } else {
        status = status == 0 ? open_files(o, &j.analysis.book, r, j.outputs) : status;
        status = close_files(status == 0 ? run(&j, r) : status, j.outputs);
    }
    end_job(&j);
    return status;
}

int main(int count, char **arguments) {
    options o;
    results r = {0};
    int status = parse_options(&o, count, arguments);
    if (status == 0) {
        catch_signals();
        status = o.command == MERGE     ? merge(&o, &r)
                 : o.command == COMPARE ? compare(&o, &r)
                                        : shower(&o, &r);
    }
    for (size_t i = 0; i < MOST_OVERLAYS; i++)
        free_overlay(&r.overlays[i]);
    free(r.settings.at);
    free(r.summary.at);
    free(r.about.at);
    free(r.figures.at);
    free_book(&r.uncorrected);
    free_book(&r.first_order);
    free((void *)o.files);
    /* The files are whole. Ending by the signal tells a batch system that the run is not. */
    if (stop_signal != 0 && signal(stop_signal, SIG_DFL) != SIG_ERR)
        (void)raise(stop_signal);
    return status == EXIT_DONE ? 0 : status;
}

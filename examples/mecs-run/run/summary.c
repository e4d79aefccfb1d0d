#include "run/job.h"

#include <math.h>

static void print_file_notes(buffer *out, const job *j) {
    static const struct {
        uint32_t bit;
        const char *text;
    } notes[] = {
        {MECS_NOTE_NO_CROSS_SECTION, "The file gives no cross-section, so it is written as 0."},
        {MECS_NOTE_WEIGHTS_SUM,
         "The weights add up to the cross-section (event_norm), so it is taken from XSECUP."},
        {MECS_NOTE_TRIALS, "The cross-section is the sum of the weights over that of the trials."},
        {MECS_NOTE_WHOLE_NUCLEUS, "The file gives the energy of a whole nucleus, which has been "
                                  "divided among its nucleons."},
        {MECS_NOTE_SEVERAL_FILES, "Several files of one run are joined here, and are read as one."},
        {MECS_NOTE_HEADER_DROPPED, "The file's header is too long to keep."}};
    for (size_t i = 0; i < sizeof notes / sizeof *notes; i++)
        if ((j->sample->notes & notes[i].bit) != 0)
            print_row(out, "note", notes[i].text);
    if (mecs_reader_run(j->reader)->absent_weights > 0)
        print(out, "note\tSome events lack weights that the file names. Those are written as 0.\n");
    if (holds_emission(j))
        print(out, "note\tThis sample already holds its hard emission, so its production gets no "
                   "correction "
                   "and nothing above SCALUP.\n"
                   "note\tmecs does no merging, and MC@NLO subtraction is specific to the shower "
                   "that it was made for.\n");
}

void print_summary(buffer *out, const job *j) {
    const tally *t = &j->tally;
    const double events = t->events > 0 ? (double)t->events : 1;
    double n[COUNTS];
    for (int c = 0; c < COUNTS; c++)
        n[c] = (double)t->counts[c];
    print(out, "events\t%.0f\n", (double)t->events);
    if (j->options->skip_bad > 0)
        print(out, "skipped\t%.0f bad events\n", (double)j->skipped);
    if (t->negative > 0)
        print(out, "negative weights\t%.0f\n", (double)t->negative);
    print(out, "cross-section\t%.6g +- %.2g pb\n", t->cross_section[0], t->cross_section[1]);
    print(out, "mean final partons\t%.3f\n", (double)t->partons / events);
    if (n[MECS_COUNT_PRODUCTIONS] > 0)
        print(
            out,
            "productions\t%.0f corrected as a known Born process, %.0f uncorrected below SCALUP\n",
            n[MECS_COUNT_PRODUCTIONS_CORRECTED],
            n[MECS_COUNT_PRODUCTIONS] - n[MECS_COUNT_PRODUCTIONS_CORRECTED]);
    if (n[MECS_COUNT_DECAYS] > 0)
        print(out, "decays\t%.0f corrected as a known Born process, %.0f uncorrected\n",
              n[MECS_COUNT_DECAYS_CORRECTED],
              n[MECS_COUNT_DECAYS] - n[MECS_COUNT_DECAYS_CORRECTED]);
    if (n[MECS_COUNT_PROVIDED] > 0)
        print(out, "by momenta\t%.0f of those, with %.2f values of |M|^2 an event\n",
              n[MECS_COUNT_PROVIDED], n[MECS_COUNT_PROVIDER_POINTS] / events);
    print(out, "soft correction\t%.0f trials weighed, %.0f kept\n", n[MECS_COUNT_SOFT_TRIED],
          n[MECS_COUNT_SOFT_KEPT]);
    print(out, "hard correction\t%.0f emissions drawn, %.0f taken\n", n[MECS_COUNT_HARD_DRAWN],
          n[MECS_COUNT_HARD_TAKEN]);
    print(out, "trials per branching\t%.2f\n",
          n[MECS_COUNT_TRIALS] / fmax(n[MECS_COUNT_EMISSIONS], 1));
    print(out, "retries\t%.0f, and %.0f left without radiation\n", n[MECS_COUNT_RETRIES],
          n[MECS_COUNT_GIVEN_UP]);
    print(out, "exceeded overestimates\t%.0f%s\n", n[MECS_COUNT_REWEIGHTED],
          n[MECS_COUNT_REWEIGHTED] > 0 ? ", each repaired by an exact weight" : "");
    print_beam_notes(out, &j->beams, t->from_beam);
    if (j->reader != NULL)
        print_file_notes(out, j);
}

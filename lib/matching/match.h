/* What the matching knows of each system. matching/ defines the functions of shower/hook.h. */
#ifndef MATCHING_MATCH_H
#define MATCHING_MATCH_H

#include "shower/ordering.h"

struct born_class;
struct first_emissions;

/* A system that a process has recognised. */
typedef struct match {
    mecs_born born; /* first, so that a system's `born` leads back here */
    const mecs_process *process;
    const struct born_class *class;
    const species *species[2]; /* of its lines */
    int lines;                 /* that radiate */
    /* With incoming partons. */
    double log_q2;
    uint32_t column[2]; /* of their densities */
    double pdf_rise[2]; /* the most that a line's own density gains at a larger x; or 1 */
    /* For the inclusive correction: the emissions so far, and which of them is to be taken. */
    uint32_t seen, wanted;
} match;

struct matching {
    const context *run;
    ARRAY(match) matches;
    cache classes; /* of Born configurations */
    leg_pool legs; /* of the hard correction */
    pdf_ratios pdf;
    draws draws;
    struct first_emissions *first; /* of the providers; NULL until one may be needed */
};

/* Sets a system's Born configuration, and the bits of `accepts` that it needs. Returns false if it
 * has no topology of process.h, or must not be corrected. */
bool mecs_describe_born(const mecs_model *model, const radiating_system *system, mecs_born *born,
                        uint64_t *needs);

/* Whether a process is for such a system. The topologies are numbered by their incoming partons. */
INLINE bool is_asked(const mecs_process *process, const hard_system *state, uint64_t needs) {
    return process->topology == (mecs_topology)state->incoming &&
           (needs & ~process->accepts) == 0 &&
           ((process->accepts ^ needs) & (MECS_COLOURLESS_LINES | MECS_COLOURED_SOURCE)) == 0;
}

mecs_status mecs_ask_process(const mecs_process *process, mecs_born *born, bool *recognised,
                             mecs_error *error);

INLINE const match *match_with(const mecs_born *born) {
    return (const match *)born;
}

/* For a system whose `born` is not NULL. */
INLINE const match *match_of(const radiating_system *system) {
    return match_with(system->born);
}

INLINE const first_order_map *first_order_of(const mecs_model *model) {
    return model->ordering->first_order;
}

INLINE born_line born_line_of(const match *of, int line, const channel *c) {
    return (born_line){of->process->topology,
                       of->born.line_mass2[line],
                       of->born.line_mass2[1 - line],
                       line,
                       c->role == CONVERTS,
                       of->born.id[line] == GLUON,
                       of->lines == 1};
}

/* The same line, with the masses of another Born configuration. */
INLINE born_line with_masses(born_line on, const mecs_born *born) {
    on.rho = born->line_mass2[on.line];
    on.other_rho = born->line_mass2[1 - on.line];
    return on;
}

INLINE mecs_channel channel_of(const born_line *on) {
    return !on->converts   ? MECS_EMIT_GLUON
           : on->line == 0 ? MECS_CONVERT_LINE_0
                           : MECS_CONVERT_LINE_1;
}

/* A bound on F_column(x') / F(x) for all x' > x, at the scale Q, for an incoming line. */
INLINE double pdf_rise(const pdf_table *pdf, const match *of, uint32_t line, const parton *in,
                       uint32_t column) {
    const pdf_place x = pdf_node_of(in->logit), q = pdf_row_of(pdf, of->log_q2);
    return fast_exp(pdf_read(pdf, pdf->envelope, column, x, q) -
                    pdf_read(pdf, pdf->value, of->column[line], x, q));
}

/* The factor on the hat of a Born line: what its own density needs, times the process's factor and
 * the other line's rise. The limit bounds the time of an event whose density is near 0. */
INLINE double line_enhancement(const mecs_model *model, const match *of, int line, double own) {
    const double largest = 1e6;
    return model->enhancement *
           smaller(own * of->born.enhancement * of->pdf_rise[1 - line], largest);
}

#endif

/* The correction hook of our own showers: all that they ask of matching/, which defines these. */
#ifndef SHOWER_HOOK_H
#define SHOWER_HOOK_H

#include "shower/evolution.h"

typedef struct matching matching;
struct veto_loop;

mecs_status mecs_matching_create(const context *run, matching **made);
void mecs_matching_destroy(matching *m);

/* Draws the first emission of each system that a provider has. That is then at EMIT, or with no
 * emission at AFTER_HARD. */
mecs_status mecs_draw_provided(matching *m, struct veto_loop *loop, const system_list *open);

/* What an ordering's `adopt` does, for such an emission. */
mecs_status mecs_adopt_provided(const context *run, radiating_system *system, hard_system *after,
                                parton *partons);

mecs_status mecs_list_needs(matching *m, const system_list *open, mecs_need_fn need, void *user);

/* Looks for a process of the model for each other system, and sets its `born` and `enhancement`. */
mecs_status mecs_recognise_systems(matching *m, const system_list *open);

/* Draws each recognised system's `hard` emission. It moves a system on at once if no shower could
 * win. */
mecs_status mecs_draw_hard(matching *m, struct veto_loop *loop, const system_list *open);

/* Puts the matrix element in place of the kernel for the trials that are to be corrected, and
 * closes those on the wrong side of the border. */
mecs_status mecs_correct_trials(matching *m, mecs_branching_kind kind, trials *t);

/* Whether a system's `hard` emission replaces a shower whose hardest emission is this. */
bool mecs_hard_emission_wins(const mecs_model *model, const radiating_system *system,
                             double hardness2);

/* Orients the `hardest` emission of each corrected system: sets its `kept_line`, or its azimuth. */
mecs_status mecs_draw_orientations(matching *m, const system_list *open);

#endif

/* Incoming partons: the frame that they define, and their shares of their beams. */
#ifndef HARD_EVENT_BEAMS_H
#define HARD_EVENT_BEAMS_H

#include "hard_event/hard_event.h"

/* Sets the frame and the mass of what two partons make. They lose any mass, and keep their sum. */
mecs_status mecs_annihilation_frame(const vec4 in[2], hard_system *system, mecs_error *error);

/* Sets the Breit frame of a parton that absorbs q, with the x axis toward `lepton`, and sets the
 * parton's plus part there. The system has `outgoing` partons. */
mecs_status mecs_breit_frame(vec4 struck, vec4 q, vec4 lepton, size_t outgoing, hard_system *system,
                             double *plus, mecs_error *error);

/* Sets x and the beam for the event's incoming particle `which`, which has become the
 * system's next incoming parton `in`. */
mecs_status mecs_take_from_beam(const hard_event *event, int which, const hard_system *system,
                                parton *in, mecs_error *error);

#endif

#include "hard_event/beams.h"

#include "hard_event/balance.h"
#include "qcd/beams.h"
#include "qcd/pdf_table.h"

/* A file's rounding may leave x this far above 1. */
static const double x_tolerance = 1e-4;

/* With P the sum and l one parton, the time axis is P / M, and l lies along l M / (l.P) - P / M. */
mecs_status mecs_annihilation_frame(const vec4 in[2], hard_system *system, mecs_error *error) {
    const vec4 total = sum(in[0], in[1]);
    TRY(check_mass(dot(total, total), error));
    const double mass = system->mass = sqrt(dot(total, total));
    /* The softer one may be scaled up greatly, so it is the one to make exactly lightlike. */
    const int softer = in[1].e < in[0].e;
    const vec4 light = on_shell(in[softer], 0);
    TRY(check_mass(dot(light, total), error));
    const vec4 e = times(1 / mass, total),
               along = difference(times(mass / dot(light, total), light), e);
    system->frame = frame_of(e, times(softer == 0 ? 1 : -1, along), (vec4){1, 0, 0, 0});
    return MECS_OK;
}

/* The two lightlike axes are p, and q - p q^2 / (2 p.q). Several outgoing partons are at rest
 * together in this frame. For one, which may be massless, q_minus^2 = 2 p.q. */
mecs_status mecs_breit_frame(vec4 struck, vec4 q, vec4 lepton, size_t outgoing, hard_system *system,
                             double *plus, mecs_error *error) {
    const vec4 p = on_shell(struck, 0);
    const double pq = 2 * dot(p, q), q2 = dot(q, q), mass2 = outgoing > 1 ? pq + q2 : pq;
    TRY(check_mass(pq, error));
    TRY(check_mass(mass2, error));
    system->mass = system->q_minus = sqrt(mass2);
    system->q_plus = q2 / system->q_minus;
    *plus = pq / system->q_minus;
    const vec4 forward = times(1 / *plus, p),
               backward = times(1 / system->q_minus, difference(q, times(q2 / pq, p)));
    system->frame = frame_of(sum(forward, backward), difference(forward, backward), lepton);
    return MECS_OK;
}

/* With the light-cone parts plus and minus going out, the factor is sqrt(minus / plus). */
double mecs_bring_to_rest(hard_system *system, double first, double second) {
    if (system->incoming == 0)
        return 1;
    const bool scatters = system->incoming == 1;
    const double plus = first + (scatters ? system->q_plus : 0),
                 minus = scatters ? system->q_minus : second, shift = sqrt(minus / plus);
    const lorentz from_rest = boost_along_z(1 / shift), old = system->frame;
    compose(&system->frame, &old, &from_rest);
    system->mass = sqrt(plus * minus);
    if (scatters) {
        system->q_plus *= shift;
        system->q_minus /= shift;
    }
    return shift;
}

/* x = 2 E / (E + |p|)_beam, in the event's frame. So the beam lies along its parton, at whatever
 * angle. A generator that neglects the beam's mass may have given it up to E_beam. */
mecs_status mecs_take_from_beam(const hard_event *event, int which, const hard_system *system,
                                parton *in, mecs_error *error) {
    const mecs_event_info *info = &event->record->info;
    const mecs_particle *all = event->record->particles.at, *p = &all[event->incoming[which]];
    const int beam = p->p[2] < all[event->incoming[1 - which]].p[2];
    const int32_t id = info->beam_id[beam];
    const double energy = apply(&system->frame, in->p).e, given = info->beam_energy[beam],
                 plus = beam_plus(id, given);
    if (!is_parton(p->id))
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "a beam holds no coloured particle with the code %d", p->id);
    in->beam = (uint8_t)beam;
    in->from_target = is_at_rest(given, plus);
    in->x = 2 * energy / plus;
    if (!is_hadron_beam(id) && !(in->x < 1)) /* its energy may have a spread */
        in->x = 1;
    if (!(in->x > 0 &&
          (in->x <= 1 || energy < (1 + x_tolerance) * (in->from_target ? plus / 2 : given))))
        return FAIL(error, MECS_ERROR_EVENT,
                    "an incoming parton has %g GeV, which is x = %g of its beam of %g GeV: are the "
                    "beams' energies right?",
                    p->p[3], in->x, given);
    if (in->x < PDF_LOWEST_X)
        return FAIL(error, MECS_ERROR_LIMIT, "an incoming parton has x = %g, below the limit of %g",
                    in->x, PDF_LOWEST_X);
    in->x = smaller(in->x, 1);
    in->logit = pdf_logit(in->x);
    return MECS_OK;
}

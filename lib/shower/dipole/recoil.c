/* The momenta of a dipole after a branching. The spectator takes the recoil. */
#include "shower/dipole/dipole.h"

/* In the dipole's rest frame, with the parent along +z and the daughters in the x-z plane. The
 * parent has |p| = sqrt(lambda(W^2, q^2, m_s^2)) / 2 W. */
static void in_rest_frame(const channel *c, double mass2, double spectator_mass2, double w2,
                          double b, double share, vec4 out[3]) {
    const double w = sqrt(w2), q2 = mass2 + b * w2;
    const double momentum = sqrt(kallen(w2, q2, spectator_mass2)) / (2 * w),
                 plus = sqrt(square(momentum) + q2) + momentum;
    const double pt2 = true_pt2(c, mass2, b * w2, 1 - share, share), pt = sqrt(pt2);
    out[0] =
        light_cone((1 - share) * plus, (first_mass2(c, mass2) + pt2) / ((1 - share) * plus), pt, 0);
    out[1] = light_cone(share * plus, (c->mass2[1] + pt2) / (share * plus), -pt, 0);
    out[2] = (vec4){0, 0, -momentum, w - out[0].e - out[1].e};
}

/* Of two like ends, one keeps its direction with a chance in proportion to |p|^2, which is Kleiss's
 * rule. Beside a quark, the gluon keeps it. A spectator that is no partner does too. */
mecs_status mecs_radiate(const context *run, mecs_stream *stream, const parton *own,
                         const parton *spectator, const branching *chosen, const dipole_end *end,
                         vec4 out[3], bool *fits) {
    const channel *c = chosen->channel;
    const vec4 total = sum(own->p, spectator->p);
    const double w2 = dot(total, total), b = chosen->offshell / end->w2;
    const double share = dipole_share(c, own->mass2, spectator->mass2, w2, chosen->z_bar, b);
    *fits = dipole_fits(c, own->mass2, spectator->mass2, w2, b * w2, share);
    if (!*fits)
        return MECS_OK;
    in_rest_frame(c, own->mass2, spectator->mass2, w2, b, share, out);
    const bool may_keep = c->keeps && !end->to_source;
    bool own_keeps = may_keep && own->id == GLUON;
    if (may_keep && (own->id == GLUON) == (spectator->id == GLUON)) {
        double u[4];
        TRY(mecs_draw_four(&run->random, stream, u, run->error));
        own_keeps = u[0] * (dot3(out[0], out[0]) + square(out[2].z)) < dot3(out[0], out[0]);
    }
    const vec4 kept = own_keeps ? direction_of(out[0]) : (vec4){0, 0, 1, 0};
    const lorentz boost = boost_to(total, sqrt(w2)),
                  turn = rotation_to(direction_of(seen_from(&boost, own->p)));
    double cosine = 0, sine = 0;
    fast_sincos(chosen->azimuth, &cosine, &sine);
    const vec4 x = apply(&boost, sum(times(cosine, turn.x), times(sine, turn.y))),
               z = apply(&boost, turn.z);
    for (int i = 0; i < 3; i++)
        out[i] = sum(sum(times(out[i].x * kept.z - out[i].z * kept.x, x),
                         times(out[i].x * kept.x + out[i].z * kept.z, z)),
                     times(out[i].e, boost.e));
    return MECS_OK;
}

#include "shower/maps/maps.h"

static const vec4 beam = {0, 0, 1, 1};

INLINE vec4 assembled(const map_axes *axes, vec4 across, double plus, double minus, double pt) {
    return sum(along_axes(axes->plus, axes->minus, (double[]){plus, minus}), times(pt, across));
}

/* Either vector can give the other axis. That of the one nearer to n is long, and would cost
 * digits.
 */
map_move mecs_move_between(vec4 n, vec4 from, vec4 to) {
    const double from_minus = 2 * dot(n, from), to_minus = 2 * dot(n, to);
    const bool by_from = from_minus > to_minus;
    const vec4 base = by_from ? from : to, other = by_from ? to : from;
    const double per_minus = 1 / larger(from_minus, to_minus);
    const vec4 minus = times(per_minus, difference(base, times(dot(base, base) * per_minus, n)));
    const vec4 across = difference(difference(other, times(2 * dot(other, minus), n)),
                                   times(smaller(from_minus, to_minus), minus));
    return (map_move){n, minus, times((by_from ? 1 : -1) / from_minus, across),
                      to_minus / from_minus};
}

/* In light-cone parts, since K' can be so fast that its components would cancel. */
static void move_daughters(const map_axes *axes, const map_point *at, vec4 across, double pt,
                           double set_minus, map_result *out) {
    const double per_minus = 1 / (at->set_minus + at->second[1]), shift = -pt * per_minus,
                 stretch = set_minus * per_minus;
    const double first_plus = at->first[0] + square(shift) * at->first[1];
    const double second_plus =
        at->second[0] - at->pt2 * per_minus * (1 + at->set_minus * per_minus);
    out->move = (map_move){axes->plus, axes->minus, times(shift, across), stretch};
    out->daughters[0] =
        assembled(axes, across, first_plus / stretch, at->first[1] * stretch, shift * at->first[1]);
    out->daughters[1] = assembled(axes, across, second_plus / stretch, at->second[1] * stretch,
                                  -shift * at->set_minus);
}

void mecs_map_forward(const map_start *s, const map_axes *axes, const map_point *at, vec4 across,
                      vec4 set, bool postponed, map_result *out) {
    const double pt = sqrt(at->pt2);
    out->set = set;
    if (s->kind == WITHIN && !postponed) {
        move_daughters(axes, at, across, pt, s->set[1], out);
        return;
    }
    out->daughters[0] = assembled(axes, across, at->first[0], at->first[1], 0);
    out->daughters[1] = assembled(axes, across, at->second[0], at->second[1], pt);
    const double sign = s->kind == INCOMING ? -1 : 1;
    const vec4 gain = assembled(axes, across, sign * (at->first[0] - s->plus) + at->second[0],
                                at->first[1] - s->minus + at->second[1], pt);
    if (s->kind == WITHIN) {
        out->set = sum(set, gain);
    } else if (s->kind == STRUCK) {
        out->move = mecs_move_between(beam, sum(set, gain), set);
        for (int d = 0; d < 2; d++)
            out->daughters[d] = moved_by(&out->move, out->daughters[d]);
    } else {
        out->set = difference(set, gain);
        out->move = (map_move){axes->plus, axes->minus, times(-pt / s->set[1], across),
                               (at->set_minus - at->second[1]) / s->set[1]};
    }
}

/* S = K -+ p is the same before and after, and K^2 gives p.S. Then p = alpha p_i + beta S. */
bool mecs_map_inverse(map_kind kind, const vec4 daughters[2], const double mass2[3], vec4 set,
                      map_origin *out) {
    const bool is_within = kind == WITHIN || kind == STRUCK;
    const double sign = sign_of_map(kind);
    const vec4 n = sum(set, times(is_within ? -1 : 1, daughters[1])),
               fixed = difference(n, times(sign, daughters[0]));
    const double fixed2 = dot(fixed, fixed), after = dot(daughters[0], fixed),
                 before = sign * (dot(set, set) - fixed2 - mass2[0]) / 2;
    const double areas[2] = {sqrt(square(before) - mass2[0] * fixed2),
                             sqrt(square(after) - mass2[1] * fixed2)};
    const double alpha = areas[0] / areas[1], ratio = (after + areas[1]) / (before + areas[0]);
    const double product = 2 * fine_dot(daughters[0], mass2[1], daughters[1], mass2[2]);
    out->p = sum(times(alpha, daughters[0]),
                 times((mass2[0] - square(alpha) * mass2[1]) / (before + alpha * after), fixed));
    out->set = sum(fixed, times(sign, out->p));
    out->z = kind == INCOMING ? 1 / ratio : ratio;
    out->offshell = product + (kind == INCOMING ? -mass2[2] : mass2[1] + mass2[2] - mass2[0]);
    if (!(before > 0 && out->z > 0 && out->z < 1))
        return false;
    const vec4 axis =
        kind == STRUCK ? beam : difference(out->p, times(mass2[0] / (before + areas[0]), fixed));
    out->move =
        is_within ? mecs_move_between(axis, out->set, set) : mecs_move_between(axis, set, out->set);
    if (is_within) {
        out->p = moved_by(&out->move, out->p);
        out->set = set;
    }
    return true;
}

/* The NLL shower's maps: what they keep, their inverses, and their phase space. */
#include "check.h"
#include "shower/maps/maps.h"

static mecs_stream stream;

static double uniform(void) {
    double u = 0;
    OK(mecs_random_draw(&(mecs_random){.seed = 14}, &stream, 1, &u, &error));
    return u;
}

static vec4 draw_momentum(double size, double mass2) {
    return on_shell(times(size, (vec4){uniform() - 0.5, uniform() - 0.5, uniform() - 0.5, 0}),
                    mass2);
}

static void assert_same(vec4 a, vec4 b) {
    const vec4 d = difference(a, b);
    assert_true(sqrt(dot3(d, d) + d.e * d.e) < 1e-7 * (1 + a.e));
}

/* The set has the mass 100. It is at rest in a scattering, and otherwise moves. */
static bool go_and_return(map_kind kind, const double mass2[3]) {
    const vec4 set = draw_momentum(kind == STRUCK ? 0 : 100, 1e4), bystander = draw_momentum(30, 4);
    const vec4 p = kind == INCOMING ? on_shell((vec4){0, 0, 20 + 200 * uniform(), 0}, 0)
                                    : draw_momentum(40, mass2[0]);
    const double z = uniform(), offshell = 3000 * pow(uniform(), 4), phi = 2 * PI * uniform();
    const map_start start = start_of_map(kind, p, mass2[0], set, 100);
    const map_point at = point_of_map(&start, mass2 + 1, offshell, z, 1 - z);
    if (!(at.jacobian > 0))
        return false;
    const map_axes axes = axes_of_map(&start, p, set, 100);
    map_result made;
    mecs_map_forward(&start, &axes, &at, sum(times(cos(phi), axes.x), times(sin(phi), axes.y)), set,
                     false, &made);
    const vec4 *d = made.daughters;
    for (int k = 0; k < 2; k++)
        assert_true(fabs(dot(d[k], d[k]) - mass2[1 + k]) < 1e-9 * d[k].e * d[k].e);
    if (kind == WITHIN || kind == STRUCK)
        assert_same(sum(moved_by(&made.move, difference(set, p)), sum(d[0], d[1])), set);
    else
        assert_same(sum(moved_by(&made.move, set), d[1]),
                    sum(set, times(kind == BESIDE ? 1 : -1, difference(p, d[0]))));
    if (kind == STRUCK)
        assert_same(direction_of(moved_by(&made.move, (vec4){0, 0, 1, 1})), (vec4){0, 0, 1, 0});
    map_origin back;
    assert_true(mecs_map_inverse(kind, d, mass2, made.set, &back));
    assert_same(back.p, p);
    assert_same(back.set, set);
    assert_same(moved_by(&back.move, moved_by(&made.move, bystander)), bystander);
    assert_true(fabs(back.z - z) < 1e-8 && fabs(back.offshell - offshell) < 1e-6);
    return true;
}

TEST(each_map_keeps_momentum_and_has_its_inverse) {
    const double masses[][3] = {{0, 0, 0}, {0, 0, 22},     {22, 22, 0},
                                {0, 2, 2}, {300, 300, 64}, {90, 4, 0}};
    for (map_kind kind = WITHIN; kind <= STRUCK; kind++)
        for (size_t m = 0; m < (kind == INCOMING ? 2 : COUNT(masses)); m++) {
            int fitted = 0;
            for (int i = 0; i < 3000; i++)
                fitted += go_and_return(kind, masses[m]);
            assert_true(fitted > 30);
        }
}

/* The area of the Dalitz plot, over sqrt(lambda) of the Born state, for a mass of 1. */
static double dalitz_area(double emitter, const double m[3]) {
    const double low = square(sqrt(m[0]) + sqrt(m[1])), high = square(1 - sqrt(m[2]));
    double area = 0;
    for (int i = 0; i < 20000; i++) {
        const double s = low + (high - low) * (i + 0.5) / 20000;
        area += sqrt(kallen(s, m[0], m[1]) * kallen(1, s, m[2])) / s * (high - low) / 20000;
    }
    return area / sqrt(kallen(1, emitter, m[2]));
}

TEST(a_map_covers_three_body_phase_space_once) {
    const double cases[][4] = {
        {0, 0, 0, 0.04}, {0.1, 0.1, 0, 0.2}, {0, 0.02, 0.02, 0.3}, {0.05, 0.05, 0.03, 0.01}};
    for (size_t c = 0; c < 2 * COUNT(cases); c++) {
        const double *m = cases[c / 2], size = sqrt(kallen(1, m[0], m[3])) / 2;
        const vec4 p = on_shell((vec4){0, 0, size, 0}, m[0]), whole = {0, 0, 0, 1};
        const map_start start =
            c % 2 == 0 ? start_of_map(WITHIN, p, m[0], whole, 1)
                       : start_of_map(BESIDE, p, m[0], difference(whole, p), sqrt(m[3]));
        double area = 0;
        for (int i = 0; i < 1000; i++)
            for (int k = 0; k < 1000; k++) {
                const double z = (k + 0.5) / 1000;
                area += point_of_map(&start, m + 1, (i + 0.5) / 1000, z, 1 - z).jacobian / 1e6;
            }
        assert_near(area / dalitz_area(m[0], m + 1), 1, 0.005);
    }
}

RUN_TESTS(CASE(each_map_keeps_momentum_and_has_its_inverse),
          CASE(a_map_covers_three_body_phase_space_once))

#include "analysis/measurement.h"
#include "analysis/yoda.h"
#include "check.h"
#include "observables/jets.h"
#include "observables/shapes.h"
#include "report/corrections.h"

enum {
    PARTONS = 9
};

static void draw_partons(uint64_t event, vector *p) {
    double u[3 * PARTONS];
    OK(mecs_random_draw(&(mecs_random){0}, &(mecs_stream){.event = event}, COUNT(u), u, &error));
    for (size_t i = 0; i < PARTONS; i++) {
        p[i] = (vector){u[3 * i] - 0.5, u[3 * i + 1] - 0.5, u[3 * i + 2] - 0.5, 0};
        p[i].e = length_of(p[i]);
    }
}

static double plain_thrust(const vector *p) {
    double best = 0, total = 0;
    for (unsigned signs = 0; signs < 1U << PARTONS; signs++) {
        vector sum = {0, 0, 0, 0};
        for (size_t i = 0; i < PARTONS; i++)
            sum = plus(sum, signs >> i & 1 ? 1 : -1, p[i]);
        best = length_of(sum) > best ? length_of(sum) : best;
        total = sum.e > total ? sum.e : total;
    }
    return best / total;
}

static double plain_y23(vector *p) {
    double energy = 0, largest = 0;
    for (size_t i = 0; i < PARTONS; i++)
        energy += p[i].e;
    for (size_t count = PARTONS; count > 2; count--) {
        size_t a = 0, b = 0;
        double least = HUGE_VAL;
        for (size_t k = 0; k < count * count; k++) {
            const size_t i = k / count, j = k % count;
            const double y = 2 * pow(fmin(p[i].e, p[j].e), 2) *
                             (1 - space_product(p[i], p[j]) / (length_of(p[i]) * length_of(p[j])));
            a = i < j && y < least ? i : a;
            b = i < j && y < least ? j : b;
            least = i < j ? fmin(least, y) : least;
        }
        largest = fmax(largest, least);
        p[a] = plus(p[a], 1, p[b]);
        p[b] = p[count - 1];
    }
    return largest / (energy * energy);
}

TEST(shapes_match_their_plain_definitions) {
    for (uint64_t event = 0; event < 3000; event++) {
        vector p[PARTONS], copy[PARTONS];
        double y[2];
        draw_partons(event, p);
        for (size_t i = 0; i < event % PARTONS; i++) { /* some lie in two jets */
            p[i].z *= (double)(1 + event % 20);
            p[i].e = length_of(p[i]);
        }
        memcpy(copy, p, sizeof p);
        assert_true(fabs(thrust(p, PARTONS) - plain_thrust(p)) < 1e-12);
        durham(p, PARTONS, y);
        assert_true(fabs(y[0] - plain_y23(copy)) < 1e-12);
    }
    const vector mercedes[] = {{1, 0, 0, 1}, {-0.5, sqrt(0.75), 0, 1}, {-0.5, -sqrt(0.75), 0, 1}};
    assert_near(c_parameter(mercedes, 3), 0.75, 1e-12);
}

/* The sum of the jets' p_T^2, from every distance at every step. */
static double plain_jets(vector *p, size_t count, double radius) {
    double total = 0;
    for (; count > 0; count--) {
        size_t a = 0, b = 0;
        double least = HUGE_VAL;
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k <= i; k++) {
                const double y = atanh(p[i].z / p[i].e) - atanh(p[k].z / p[k].e),
                             phi = acos(fmin((p[i].x * p[k].x + p[i].y * p[k].y) /
                                                 (pt_of(p[i]) * pt_of(p[k])),
                                             1)),
                             d = (i == k ? radius : hypot(y, phi)) / fmax(pt_of(p[i]), pt_of(p[k]));
                a = d < least ? i : a;
                b = d < least ? k : b;
                least = fmin(d, least);
            }
        total += (a == b) * pow(pt_of(p[a]), 2);
        p[b] = plus(p[b], 1, p[a]);
        p[a] = p[count - 1];
    }
    return total;
}

TEST(jets_match_their_plain_definition) {
    for (uint64_t event = 0; event < 2000; event++) {
        const double radius = 0.4 + 0.4 * (double)(event % 4);
        vector p[PARTONS];
        jet jets[PARTONS];
        double total = 0;
        draw_partons(event, p);
        for (size_t i = 0; i < PARTONS; i++)
            jets[i].p = p[i];
        const size_t count = anti_kt(jets, PARTONS, radius);
        for (size_t i = 0; i < count; i++) {
            total += pow(pt_of(jets[i].p), 2);
            assert_true(pt_of(jets[i].p) <= pt_of(jets[0].p));
        }
        assert_near(total, plain_jets(p, PARTONS, radius), 1e-12);
    }
}

/* The Born system is a Z and one jet. The Z's own quarks make no jet of the production. */
TEST(the_born_system_has_as_many_jets_as_its_hard_event) {
    const mecs_particle all[] = {
        {.p = {0, 0, 99, 99}, .id = 2, .status = MECS_INCOMING},
        {.p = {0, 0, -99, 99}, .id = -2, .status = MECS_INCOMING},
        {.p = {-50, -7, 0, 105}, .id = 23, .status = MECS_RESONANCE, .mothers = {1, 2}},
        {.p = {-70, -7, 0, 71}, .id = 1, .status = MECS_FINAL, .mothers = {3, 3}},
        {.p = {20, 0, 0, 20}, .id = -1, .status = MECS_FINAL, .mothers = {3, 3}},
        {.p = {30, 0, 0, 30}, .id = 21, .status = MECS_FINAL, .mothers = {1, 2}},
        {.p = {20, 0, 1, sqrt(401)}, .id = 21, .status = MECS_FINAL, .mothers = {1, 2}},
        {.p = {0, 7, 0, 7}, .id = 21, .status = MECS_FINAL, .mothers = {1, 2}}};
    mecs_event *hard = event_of(all, 6, 2212, 2212, 3500, 3500),
               *showered = event_of(all, COUNT(all), 2212, 2212, 3500, 3500);
    buffer entries = {0}, scratch = {0};
    observe(hard, showered, &entries, &scratch);
    const entry *e = (const entry *)(void *)entries.at;
    while (e->of != BORN_PT)
        e++;
    assert_near(e[0].x, 7, 1e-12);
    assert_near(e[1].x, 50, 1e-12);
    free(entries.at);
    free(scratch.at);
    mecs_event_destroy(hard);
    mecs_event_destroy(showered);
}

/* The muons are back to back in the transverse plane. So the pair's p_T is that of the photons in
 * their cones, and here only the first lies in one. */
TEST(a_lepton_is_dressed_with_the_photons_near_it) {
    const double near = 0.09, far = 0.11;
    const mecs_particle all[] = {
        {.p = {40, 0, 0, 40}, .id = 13, .status = MECS_FINAL},
        {.p = {-40, 0, 0, 40}, .id = -13, .status = MECS_FINAL},
        {.p = {3 * cos(near), 3 * sin(near), 0, 3}, .id = 22, .status = MECS_FINAL},
        {.p = {-7, 0, 7 * sinh(far), 7 * cosh(far)}, .id = 22, .status = MECS_FINAL}};
    mecs_event *event = event_of(all, COUNT(all), 2212, 2212, 3500, 3500);
    buffer entries = {0}, scratch = {0};
    observe(NULL, event, &entries, &scratch);
    const entry *first = (const entry *)(void *)entries.at;
    assert_int_equal(first->of, BOSON_PT);
    assert_near(first->x, 3, 1e-12);
    free(entries.at);
    free(scratch.at);
    mecs_event_destroy(event);
}

static bool measure(const char *text, size_t count, curve *c) {
    lines file;
    *c = (curve){0};
    const bool good = take_lines(&file, "table", text, count > 0 ? count : strlen(text)) &&
                      read_measurement(c, &file, NULL);
    free(file.text.at);
    return good;
}

TEST(tables_are_read_as_people_save_them) {
    const char *const tables[] = {
        "low\thigh\tvalue\terror\n-1\t0.5\t2\t0.1\n",
        "-1 0.5   2 0.1",
        "\xef\xbb\xbf-1,0.5,2,1E-01,,\r\n,,,\r\n",
        "# note\r\rsep=;\r-1;0,5;2;0,1\r",
        "\"Value\",\"Error\",\"Low\",\"High\"\n\"2\",\"0,1\",\"\xe2\x88\x92"
        "1\",\"0.5\"\n",
        "\xff\xfe-\0"
        "1\0 \0.\0"
        "5\0 \0"
        "2\0 \0.\0"
        "1\0"};
    const char *const damaged[] = {"",
                                   "0 1 2\n",
                                   "0 1 2 1\n#DIV/0! 2 1 1\n",
                                   "1 0 2 1\n",
                                   "0 1 2 1\nx y z w\n",
                                   "0\t1\t\t1\t5\n"};
    curve c;
    for (size_t i = 0; i < COUNT(tables); i++) {
        assert_true(measure(tables[i], tables[i][0] == '\xff' ? 22 : 0, &c) && c.count == 1);
        assert_true(c.at != NULL && c.at->low == -1 && c.at->high == 0.5 && c.at->value == 2 &&
                    c.at->error == 0.1);
        free(c.at);
        assert_false(measure(damaged[i], 0, &c));
        free(c.at);
    }
}

TEST(three_versions_of_yoda_add_up) {
    const char text[] = "# BEGIN YODA_HISTO1D /h\nPath=/h\nType=Histo1D\nTotal Total 3 3 1 1 "
                        "3\nUnderflow Underflow 1 1 0 0 1\n0 1 2 2 1 1 2\n# END YODA_HISTO1D\n"
                        "BEGIN YODA_HISTO1D_V2 /h\r\nPath: /h\r\n---\r\nOverflow\tOverflow\t5 5 0 "
                        "0 5\r\n0.000000e+00 1.000000e+00 4 4 1 1 4\r\nEND YODA_HISTO1D_V2\r\n"
                        "BEGIN YODA_HISTO1D_V3 /h\n---\nEdges(A1): [0.0, 1.0]\n1 1 0 0 1\n8 8 1 1 "
                        "8\n0 0 0 0 0\nEND YODA_HISTO1D_V3\n"
                        "BEGIN YODA_SCATTER2D_V2 /s\n1 2 3 4 5 6\nEND YODA_SCATTER2D_V2\n";
    book b = {0};
    buffer out = {0};
    lines file;
    assert_true(take_lines(&file, "in.yoda", text, strlen(text)) && add_yoda(&b, &file));
    print_yoda(&out, &b);
    assert_non_null(strstr(out.at, "Underflow\t2\t2\t0\t0\t2\nOverflow\tOverflow\t5\t"));
    assert_non_null(strstr(out.at, "\n0\t1\t14\t14\t3\t3\t14\n"));
    assert_non_null(strstr(out.at, "/s\n1 2 3 4 5 6\n"));
    free(out.at);
    free(file.text.at);
    free_book(&b);
}

TEST(the_first_order_curve_is_the_closed_form) {
    book b = first_order_book(&(mecs_model_config){.alpha_s = 0.2, .cutoff = 1}, 200);
    const histogram *h = find_histogram(&b, "/MECS/thrust");
    for (int range = 0; range < 5; range++) {
        const double low = 0.7 + 0.05 * range;
        double found = 0, wanted = 0;
        for (int i = 0; i < 5; i++)
            found += h->bins[find_bin(h, low + 0.01 * i + 0.005)].sum[SUM_W];
        for (int i = 0; i < 500; i++) {
            const double t = low + 1e-4 * (i + 0.5);
            wanted += 1e-4 * 0.2 * 2 / (3 * acos(-1)) / (1 - t) *
                      (2 * (3 * t * t - 3 * t + 2) / t * log((2 * t - 1) / (1 - t)) -
                       3 * (3 * t - 2) * (2 - t));
        }
        assert_near(found / wanted, 1, 0.01);
    }
    free_book(&b);
}

RUN_TESTS(CASE(shapes_match_their_plain_definitions), CASE(tables_are_read_as_people_save_them),
          CASE(a_lepton_is_dressed_with_the_photons_near_it),
          CASE(jets_match_their_plain_definition),
          CASE(the_born_system_has_as_many_jets_as_its_hard_event),
          CASE(three_versions_of_yoda_add_up), CASE(the_first_order_curve_is_the_closed_form))

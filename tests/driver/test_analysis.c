#include "analysis/measurement.h"
#include "analysis/shapes.h"
#include "analysis/yoda.h"
#include "check.h"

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
        best = fmax(best, length_of(sum));
        total = fmax(total, sum.e);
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
    for (uint64_t event = 0; event < 500; event++) {
        vector p[PARTONS], copy[PARTONS];
        double y[2];
        draw_partons(event, p);
        memcpy(copy, p, sizeof p);
        assert_true(fabs(thrust(p, PARTONS) - plain_thrust(p)) < 1e-12);
        durham(p, PARTONS, y);
        assert_true(fabs(y[0] - plain_y23(copy)) < 1e-12);
    }
    const vector mercedes[] = {{1, 0, 0, 1}, {-0.5, sqrt(0.75), 0, 1}, {-0.5, -sqrt(0.75), 0, 1}};
    assert_near(c_parameter(mercedes, 3), 0.75, 1e-12);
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
    observe(event, &entries, &scratch);
    const entry *first = (const entry *)(void *)entries.at;
    assert_int_equal(first->of, BOSON_PT);
    assert_near(first->x, 3, 1e-12);
    free(entries.at);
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

RUN_TESTS(CASE(shapes_match_their_plain_definitions), CASE(tables_are_read_as_people_save_them),
          CASE(a_lepton_is_dressed_with_the_photons_near_it), CASE(three_versions_of_yoda_add_up))

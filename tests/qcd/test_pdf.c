#include "check.h"
#include "common/lines.h"
#include "run/densities.h"

/* Two subgrids. The gluon is ln x + ln Q^2 in the first, and 7 in the second; u is constant. */
static char *small_grid(void) {
    const double x[] = {1e-3, 1e-2, 0.1, 1}, q[2][2] = {{1, 2}, {2, 10}};
    buffer b = {0};
    print(&b, "PdfType: central\nFormat: lhagrid1\n---\n");
    for (int part = 0; part < 2; part++) {
        print(&b, "1e-3 1e-2 0.1 1\n%g %g\n2 0\n", q[part][0], q[part][1]);
        for (int i = 0; i < 8; i++)
            print(&b, " -1.0E-07 %.17g\n", part == 0 ? log(x[i / 2]) + 2 * log(q[0][i % 2]) : 7);
        print(&b, "---\n");
    }
    return b.at;
}

static mecs_status load(const char *text, mecs_pdf **pdf, mecs_error *error) {
    const mecs_source source = {read_memory, &(memory){text, strlen(text), 7}, "set.dat"};
    return mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config), .grid = &source},
                           pdf, error);
}

static double value_of(const mecs_pdf *pdf, int id, double x, double q) {
    double xf[MECS_FLAVOURS];
    OK(mecs_pdf_value(pdf, 1, &x, &(double){q * q}, xf, &error));
    return xf[6 + (id == 21 ? 0 : id)];
}

TEST(a_grid_is_read_in_each_of_its_forms) {
    const char *const forms[][2] = {{"\n", "\n"},
                                    {"\n", "\r\n"},
                                    {"\n", "\r"},
                                    {" ", "\t"},
                                    {"E-07", "D-07"},
                                    {"2 0\n", "2 21\n"},
                                    {"PdfType", "\xef\xbb\xbfPdfType"},
                                    {"---\n", "--- \n\n"}};
    char *clean = small_grid();
    for (size_t i = 0; i < COUNT(forms); i++) {
        char *text = replaced(clean, forms[i][0], forms[i][1]);
        mecs_pdf *pdf = NULL;
        OK(load(text, &pdf, &error));
        assert_true(fabs(value_of(pdf, 21, 0.03, 1.5) - log(0.03 * 1.5 * 1.5)) < 1e-12);
        assert_true(fabs(value_of(pdf, 21, 1e-3, 1) - log(1e-3)) < 1e-12);
        assert_true(fabs(value_of(pdf, 21, 0.03, 2) - 7) < 1e-12 &&
                    fabs(value_of(pdf, 21, 1, 10) - 7) < 1e-12);
        assert_true(fabs(value_of(pdf, 2, 0.03, 3) + 1e-7) < 1e-20 &&
                    value_of(pdf, 1, 0.03, 3) == 0);
        mecs_pdf_destroy(pdf);
        free(text);
    }
    free(clean);
}

TEST(a_damaged_grid_is_refused_with_its_line) {
    const char *const faults[][3] = {{" -1.0E-07 7\n---", "---", "set.dat:26"},
                                     {"E-07 7", "E-07 nan", "set.dat:19"},
                                     {"1e-2 0.1", "0.1 1e-2", "set.dat:4"},
                                     {"---", "", "set.dat:"}};
    char *clean = small_grid();
    for (size_t i = 0; i < COUNT(faults); i++) {
        char *text = replaced(clean, faults[i][0], faults[i][1]);
        mecs_pdf *pdf = NULL;
        assert_fails(load(text, &pdf, &error), MECS_ERROR_FORMAT, faults[i][2]);
        free(text);
    }
    free(clean);
}

TEST(values_match_those_of_lhapdf) {
    mecs_pdf *pdf = load_densities(data_or_skip("pdf/myMSTW2008nlo90cl"));
    lines file;
    assert_true(load_lines(&file, data_or_skip("pdf/myMSTW2008nlo90cl.values.tsv")));
    next_line(&file);
    for (char *line = NULL; (line = next_line(&file)) != NULL;) {
        double v[4];
        for (int k = 0; k < 4; k++)
            v[k] = strtod(line, &line);
        assert_near(value_of(pdf, (int)v[0], v[1], v[2]) - v[3], 0, 1e-10 * fabs(v[3]));
    }
    assert_true(file.number > 2);
    free(file.text.at);
    mecs_pdf_destroy(pdf);
}

/* The values are LHAPDF 6.5's. */
TEST(a_grid_is_continued_and_held_positive_as_by_lhapdf) {
    const struct {
        const char *set;
        int id;
        double x, q, value;
    } points[] = {{"tests/cases/grid-two-q-knots.dat", 21, 0.2, 3, 3.361697931841},
                  {"tests/cases/grid-two-q-knots.dat", 2, 0.013, 1.5, 9.575236356925},
                  {"pdf/CT14lo", 21, 0.001, 0.8, 1.822953304933},
                  {"pdf/CT14lo", -5, 1e-06, 4.511, 0},
                  {"pdf/CT14lo", 2, 0.3, 1e+06, 0.1939323595502},
                  {"pdf/CT14lo", 1, 1e-11, 0.5, 2.420510011217},
                  {"pdf/myMSTW2008nlo90cl", 21, 1e-07, 10, 172.4084097132},
                  {"pdf/myMSTW2008nlo90cl", 3, 1e-08, 100000, 413.7816458603}};
    for (size_t i = 0; i < COUNT(points); i++) {
        const char *set = points[i].set;
        mecs_pdf *pdf = load_densities(starts_with(set, "pdf/") ? data_or_skip(set) : set);
        assert_near(value_of(pdf, points[i].id, points[i].x, points[i].q), points[i].value,
                    1e-10 * fabs(points[i].value));
        mecs_pdf_destroy(pdf);
    }
}

/* At leading order the second moment of the valence quarks falls as alpha_s^(32 / 3 (33 - 2 nf)).
 */
TEST(the_built_in_proton_evolves_and_keeps_its_sum_rules) {
    mecs_pdf *pdf = load_densities(NULL);
    const double low = sqrt(2), high = 4,
                 alpha_ratio = 1 / (1 + 0.35 * 25 / (12 * PI) * log(high * high / 2));
    double momentum = 0, number = 0, valence[2] = {0, 0}, input[MECS_FLAVOURS];
    for (int i = 0; i < 2000; i++) {
        const double x = 1 / (1 + exp(18 - 0.0125 * (i + 0.5))), dx = 0.0125 * x * (1 - x);
        for (int id = -6; id <= 6; id++)
            momentum += value_of(pdf, id, x, 100) * dx;
        number += (value_of(pdf, 2, x, 100) - value_of(pdf, -2, x, 100)) / x * dx;
        for (int k = 0; k < 2; k++)
            valence[k] +=
                (value_of(pdf, 2, x, k ? high : low) - value_of(pdf, -2, x, k ? high : low)) * dx;
    }
    assert_near(momentum, 1, 1e-3);
    assert_near(number, 2, 2e-3);
    assert_near(valence[1] / valence[0], pow(alpha_ratio, 32. / 75), 1e-3);
    static_densities(0.1, input);
    assert_near(value_of(pdf, 21, 0.1, low) / input[6], 1, 1e-3);
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(a_grid_is_read_in_each_of_its_forms), CASE(a_damaged_grid_is_refused_with_its_line),
          CASE(values_match_those_of_lhapdf),
          CASE(a_grid_is_continued_and_held_positive_as_by_lhapdf),
          CASE(the_built_in_proton_evolves_and_keeps_its_sum_rules))

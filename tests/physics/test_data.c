/* The defaults against measurements. */
#include "analysis/measurement.h"
#include "check.h"
#include "run/densities.h"

static double deviation(const setup *s, const char *name, const char *file, double low, double high,
                        double events) {
    curve data;
    assert_true(load_measurement(&data, data_or_skip(file)));
    book b = analyse(s, sample_size(events));
    const curve run = observed(&b, name, &data);
    const double mean = mean_deviation(&run, &data, low, high);
    free(data.at);
    free(run.at);
    free_book(&b);
    return mean;
}

/* The angular shower is at 2.5%, so the noise of a bin must stay well below that. */
TEST(y23_is_near_aleph) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const setup s = ee_setup(ordering);
        assert_near(deviation(&s, "minus_ln_y23", "measurements/aleph_91_minus_ln_y23.tsv", 1.4, 5,
                              ordering == MECS_ANGULAR ? 1.2e6 : 3e5),
                    0, ordering == MECS_ANGULAR || ordering == MECS_NLL ? 0.03 : 0.05);
    }
}

TEST(the_z_pt_is_within_3_percent_of_atlas) {
    mecs_pdf *pdf = load_densities(data_or_skip("pdf/CT14lo"));
    const setup s = dy_setup(pdf);
    assert_near(deviation(&s, "z_pt", "measurements/atlas_7tev_z_pt.tsv", 0, 200, 4e5), 0, 0.03);
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(LONG_CASE(y23_is_near_aleph), LONG_CASE(the_z_pt_is_within_3_percent_of_atlas))

/* The built-in provider, against MadGraph's values and a separate integration of them. */
#include "common/lines.h"
#include "hosted.h"
#include "run/densities.h"
#include "sample.h"

TEST(the_matrix_elements_are_madgraphs) {
    const mecs_provider *tops = mecs_top_pair_provider();
    lines file;
    int checked = 0;
    assert_true(load_lines(&file, data_or_skip("matrix-elements/points.tsv")));
    for (char *c = NULL; (c = next_line(&file)) != NULL;) {
        int32_t id[5], offered = 0;
        size_t count = 0;
        double p[20], value = 0;
        while (*c != '#' && *c != '\t')
            id[count++] = (int32_t)strtol(c, &c, 10);
        const mecs_reaction r = {2, count, id};
        assert_int_equal(tops->offers(tops->user, &r, &offered, p), 0);
        if (offered == 0)
            continue;
        const double expected = strtod(c, &c);
        for (size_t k = 0; k < 4 * count; k++)
            p[k % 4 == 0 ? k + 3 : k - 1] = strtod(c, &c);
        assert_int_equal(tops->value(tops->user, &r, 1, p, &value), 0);
        assert_near(value * pow(0.118 / tops->alpha_s, (double)count - 2) / expected, 1, 1e-10);
        checked++;
    }
    assert_int_equal(checked, 25);
    free(file.text.at);
}

static double pair_pt(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    vector pair = {0, 0, 0, 0};
    for (size_t i = 0; i < count; i++)
        pair = plus(pair, abs(all[i].id) == 6, vector_of(&all[i]));
    return pt_of(pair);
}

/* The sample and the reference values each have an error of 0.5%. */
TEST(the_pairs_pt_has_its_first_order_rate) {
    static sample all;
    const char *file = data_or_skip("lhe/static-proton-ttbar.lhe.gz");
    mecs_pdf *pdf = static_proton();
    for (int k = 0; k < 2; k++) {
        setup s =
            with_sample(with_ordering(dy_setup(pdf), k == 0 ? MECS_ANGULAR : MECS_NLL), &all, file);
        fix_coupling(&s, 0.002);
        s.model.cutoff = 10;
        check_tails(&s, 6e5, (tails){pair_pt, {30, 100, 300}, {0}}, (double[]){88.5, 32.5, 6.35},
                    0.02);
        free_sample(&all);
    }
    mecs_pdf_destroy(pdf);
}

/* These tops are off their mass shells. */
TEST(decayed_tops_are_corrected_throughout_and_seldom_weighted) {
    static sample all;
    mecs_pdf *pdf = load_densities(data_or_skip("pdf/CT14lo"));
    const double n = (double)sample_size(1e4);
    for (int k = 0; k < 2; k++) {
        setup s = with_sample(with_ordering(dy_setup(pdf), k == 0 ? MECS_ANGULAR : MECS_NLL), &all,
                              data_or_skip("lhe/madgraph-3.4.1-ttbar-decayed.lhe.gz"));
        s.shower.history = 1;
        const counters c = simulate(&s, (uint64_t)n, check_balance, &s);
        assert_true(c.of[MECS_COUNT_CORRECTED] == n);
        assert_near(c.of[MECS_COUNT_PROVIDER_POINTS] / n, 0, 10);
        assert_near(c.of[MECS_COUNT_REWEIGHTED], 0, 1e-4 * n + 4 * sqrt(1e-4 * n));
        mecs_model *model = NULL;
        OK(mecs_model_create(&s.model, &model, &error));
        for (size_t i = 0, faults = 0; i < 2; i++) {
            const mecs_audit_config config = {sizeof config, .model = model,
                                              .event = all.events[i]};
            OK(mecs_audit(&config, NULL, 0, &faults, NULL, &error));
            assert_int_equal(faults, 0);
        }
        mecs_model_destroy(model);
        free_sample(&all);
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(the_matrix_elements_are_madgraphs), CASE(the_pairs_pt_has_its_first_order_rate),
          CASE(decayed_tops_are_corrected_throughout_and_seldom_weighted))

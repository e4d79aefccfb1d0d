#include "check.h"
#include "common/input.h"
#include "run/densities.h"

static void shower_every_file(mecs_ordering ordering) {
    const struct {
        const char *name;
        uint64_t events, corrected;
    } files[] = {{"lhe/eejj_ECM206.lhe.gz", 10000, 10000},
                 {"lhe/jhugen-ggH_gammagamma.lhe", 100, 100},
                 {"lhe/amcatnlo-ttbar.lhe.gz", 100, 0},
                 {"lhe/gluino-squarks.lhe.gz", 12, 6},
                 {"lhe/jhugen-ZH_bb.lhe.gz", 100, 100},
                 {"lhe/madgraph-3.4.1-dijet.lhe.gz", 500, 0},
                 {"lhe/madgraph-3.4.1-dis.lhe.gz", 500, 500},
                 {"lhe/madgraph-3.4.1-ttbar-decayed.lhe.gz", 500, 500},
                 {"lhe/madgraph-3.4.1-vbf.lhe.gz", 500, 0},
                 {"lhe/madgraph-3.4.1-ww.lhe.gz", 500, 0},
                 {"lhe/madgraph-3.4.1-zh.lhe.gz", 500, 500},
                 {"lhe/powheg-box-v2-hvq.lhe.gz", 6, 0},
                 {"lhe/powheg-ttbar-decayed.lhe.gz", 100, 0},
                 {"lhe/static-proton-ttbar.lhe.gz", 5000, 5000},
                 {"lhe/madgraph-2.0.0-wbj.lhe", 59, 0},
                 {"lhe/madgraph-2.2.1-Z-ckkwl.lhe.gz", 10000, 0},
                 {"lhe/madgraph-2.2.1-Z-fxfx.lhe.gz", 10000, 0},
                 {"lhe/powheg-box-v2-Z.lhe", 100, 0},
                 {"lhe/pythia-6.413-ttbar.lhe", 100, 100},
                 {"lhe/sherpa-3.0.1-eejjj.lhe", 100, 0},
                 {"lhe/w_production_tree_0.lhe", 200, 200},
                 {"lhe/whizard-3.1.4-eeWW.lhe", 10, 0}};
    data_or_skip("lhe");
    mecs_pdf *pdf = load_densities(NULL);
    setup s = with_ordering(dy_setup(pdf), ordering);
    mecs_model *model = NULL;
    mecs_event *hard = NULL, *showered = NULL;
    OK(mecs_model_create(&s.model, &model, &error));
    OK(mecs_event_create(NULL, &hard, &error));
    OK(mecs_event_create(NULL, &showered, &error));
    s.shower.model = model;
    for (size_t i = 0; i < COUNT(files); i++) {
        input *in = open_input(data_or_skip(files[i].name));
        const mecs_source source = source_of(in);
        mecs_reader *reader = NULL;
        mecs_shower *shower = NULL;
        mecs_status status = MECS_OK;
        OK(mecs_reader_create(NULL, &source, &reader, &error));
        OK(mecs_shower_create(&s.shower, &shower, &error));
        while ((status = mecs_reader_next(reader, hard, NULL)) == MECS_OK) {
            OK(mecs_shower_run(shower, 1, &hard, &showered, NULL, &error));
            const char *flaw = flaw_of(hard, showered, ordering);
            if (flaw != NULL)
                fail_msg("%s:%d: %s", files[i].name, (int)mecs_event_about(hard)->line, flaw);
        }
        assert_int_equal(status, MECS_END);
        assert_int_equal(mecs_shower_count(shower, MECS_COUNT_EVENTS), files[i].events);
        assert_int_equal(mecs_shower_count(shower, MECS_COUNT_CORRECTED), files[i].corrected);
        mecs_shower_destroy(shower);
        mecs_reader_destroy(reader);
        close_input(in);
    }
    mecs_event_destroy(hard);
    mecs_event_destroy(showered);
    mecs_model_destroy(model);
    mecs_pdf_destroy(pdf);
}

TEST(every_public_file_is_showered_to_its_end) {
    shower_every_file(MECS_ANGULAR);
    shower_every_file(MECS_NLL);
}

RUN_TESTS(LONG_CASE(every_public_file_is_showered_to_its_end))

/* Which densities a beam has. */
#include "qcd/beams.h"

#include "qcd/pdf.h"
#include "shower/model/model.h"

mecs_status mecs_view_beam(const mecs_model *model, const int32_t beam_id[2], int beam, bool both,
                           int32_t id, pdf_view *view, mecs_error *error) {
    const bool is_second = beam == 1 && model->is.pdf2 != NULL;
    const pdf_facts *set = &model->sets[is_second];
    const int32_t own = beam_id[beam], other = beam_id[1 - beam];
    *view = NO_DENSITIES;
    if (!is_hadron_beam(own) && (model->is.pdf == NULL || llabs(set->particle) != llabs(own)))
        return MECS_OK;
    REQUIRE(model->is.pdf != NULL, error,
            "incoming partons need parton densities, and the model has none");
    if (both && set->particle == 0 && model->is.pdf2 == NULL && is_hadron_beam(other) &&
        llabs(own) != llabs(other))
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "the beams %d and %d need two sets of parton densities: give `pdf2`",
                    beam_id[0], beam_id[1]);
    if (!mecs_adapt_to_beam(set->particle, own, view))
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "the parton densities are those of particle %d, but the beam is %d: give that "
                    "beam its own set",
                    set->particle, own);
    *view |= is_second ? SECOND_SET : 0;
    if ((set->lacks >> (TOP + viewed_flavour(id, *view)) & 1) != 0)
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "a parton %d comes in, but the parton densities lack that flavour: give a set "
                    "that has it",
                    id);
    return MECS_OK;
}

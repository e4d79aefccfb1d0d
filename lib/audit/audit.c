#include "audit/findings.h"

#include "base/traps.h"
#include "shower/run/handle.h"

static mecs_status probe_model(audit *a) {
    const mecs_shower_config config = {
        .size = sizeof config, .allocator = a->is.allocator, .model = a->is.model};
    mecs_shower *s = NULL;
    TRY(mecs_shower_create(&config, &s, a->error));
    mecs_status status = mecs_probe_kernels(a, &s->run);
    if (status == MECS_OK && a->is.event != NULL)
        status = mecs_probe_event(a, s);
    mecs_shower_destroy(s);
    return status;
}

UNTRAPPED static mecs_status run(const mecs_audit_config *config, mecs_finding *findings,
                                 size_t capacity, size_t *count, double *enhancement,
                                 mecs_error *error) {
    audit a = {.error = error};
    TRY(mecs_copy_sized(&a.is, sizeof a.is, config, "mecs_audit_config", error));
    REQUIRE(a.is.density != NULL || a.is.model != NULL || a.is.correction != NULL, error,
            "an audit needs a density or a model, or else a correction");
    REQUIRE(a.is.event == NULL || a.is.model != NULL, error, "the audit of an event needs a model");
    REQUIRE(a.is.event != NULL || (a.is.shower_region == NULL && a.is.hard_region == NULL), error,
            "the audit of regions needs an event");
    if (a.is.density != NULL)
        TRY(mecs_probe_density(&a));
    if (a.is.correction != NULL)
        TRY(mecs_probe_ratio(&a));
    if (a.is.model != NULL)
        TRY(probe_model(&a));
    *count = 0;
    for (int fault = 0; fault < FAULTS; fault++)
        if (a.badness[fault] != 0 && (*count)++ < capacity)
            findings[*count - 1] = a.worst[fault];
    if (enhancement != NULL)
        *enhancement = a.enhancement;
    return MECS_OK;
}

mecs_status mecs_audit(const mecs_audit_config *config, mecs_finding *findings, size_t capacity,
                       size_t *count, double *enhancement, mecs_error *error) {
    REQUIRE(count != NULL && (findings != NULL || capacity == 0), error,
            "mecs_audit was given a NULL");
    RETURN_UNTRAPPED(run(config, findings, capacity, count, enhancement, error));
}

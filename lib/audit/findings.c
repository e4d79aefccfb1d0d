#include "audit/findings.h"

#include <string.h>

static void keep(audit *a, mecs_finding found, double badness, const mecs_error *text) {
    const size_t length = strlen(text->message), room = sizeof found.message - 1;
    memcpy(found.message, text->message, length < room ? length : room);
    a->badness[found.fault] = badness;
    a->worst[found.fault] = found;
}

void mecs_report(audit *a, mecs_fault fault, double badness, double ratio, const char *what,
                 const char *variables, double first, double second) {
    if (badness <= a->badness[fault])
        return;
    mecs_error text;
    mecs_describe(&text, MECS_OK, "%s %g at (%s) = (%g, %g)", what, ratio, variables, first,
                  second);
    keep(a, (mecs_finding){{first, second}, ratio, fault, ""}, badness, &text);
}

void mecs_report_text(audit *a, mecs_fault fault, const mecs_error *text) {
    if (a->badness[fault] == 0)
        keep(a, (mecs_finding){.fault = fault}, 1, text);
}

#include "audit/findings.h"

#include <string.h>

void mecs_report(audit *a, mecs_fault fault, double badness, double ratio, const char *what,
                 const char *variables, double first, double second) {
    if (badness <= a->badness[fault])
        return;
    mecs_error text;
    mecs_describe(&text, MECS_OK, "%s %g at (%s) = (%g, %g)", what, ratio, variables, first,
                  second);
    a->badness[fault] = badness;
    a->worst[fault] = (mecs_finding){{first, second}, ratio, fault, ""};
    const size_t length = strlen(text.message), room = sizeof a->worst->message - 1;
    memcpy(a->worst[fault].message, text.message, length < room ? length : room);
}

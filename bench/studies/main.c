/* usage: studies FOLDER [PART] */
#include "figure.h"

#include <stdio.h>
#include <string.h>

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"method", study_method},
                 {"hadrons", study_hadrons},
                 {"data", study_data},
                 {"logarithms", study_logarithms}};
    bool found = false;
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    figure_folder = arguments[count > 1];
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (count == 2 || (count == 3 && strcmp(arguments[2], parts[i].name) == 0)) {
            parts[i].run();
            found = true;
        }
    return found ? 0 : !complain("usage: studies FOLDER [method|hadrons|data|logarithms]");
}

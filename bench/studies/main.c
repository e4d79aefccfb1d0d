/* usage: studies FOLDER */
#include "figure.h"

#include <stdio.h>

int main(int count, char **arguments) {
    if (count != 2)
        return !complain("usage: studies FOLDER");
    figure_folder = arguments[1];
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    study_method();
    study_hadrons();
    study_data();
    return 0;
}

/* usage: densities SET < POINTS
 * Prints the 13 values of x f for each line "x Q^2". */
#include "run/densities.h"
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    mecs_pdf *pdf = count == 2 ? load_densities(arguments[1]) : NULL;
    char line[200], *rest = NULL;
    while (pdf != NULL && fgets(line, sizeof line, stdin) != NULL) {
        const double x = strtod(line, &rest), q2 = strtod(rest, NULL);
        double xf[MECS_FLAVOURS];
        OK(mecs_pdf_value(pdf, 1, &x, &q2, xf, &error));
        for (int k = 0; k < MECS_FLAVOURS; k++)
            printf("%.17g%c", xf[k], k + 1 < MECS_FLAVOURS ? ' ' : '\n');
    }
    const bool found = pdf != NULL;
    mecs_pdf_destroy(pdf);
    return !found;
}

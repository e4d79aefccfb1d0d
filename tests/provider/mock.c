/* The matrix elements of photon.h behind MadGraph's interface, with its traps; or with -DBLHA
 * behind that of BLHA2. MOCK_FAULT makes a very hard emission a NaN, or end the program. */
#include "photon.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

static double coupling;

/* Two threads at once give a NaN. */
static double value(size_t count, const int32_t *id, const double *p) {
    static atomic_int inside;
    double softness = 0;
    const bool is_alone = atomic_fetch_add(&inside, 1) == 0;
    const double found = photon_exchange(count, id, p, 0, coupling, &softness);
    const char *fault = getenv("MOCK_FAULT");
    atomic_fetch_sub(&inside, 1);
    if (fault == NULL || softness < 0.243 || fabs(invariant(p, p + 4, 0) - 1e4) > 1e-3)
        return is_alone ? found : NAN;
    if (strcmp(fault, "exit") == 0)
        exit(0);
    return NAN;
}

#ifdef BLHA

void OLP_Start(const char *contract, int32_t *status) {
    puts("a banner");
    *status = strstr(contract, "refused") == NULL;
}

void OLP_SetParameter(const char *name, const double *real, const double *imaginary,
                      int32_t *status) {
    *status = strcmp(name, "alphas") == 0 && *imaginary == 0;
    coupling = *real;
}

/* The label is the number of particles, and 10 more for the type Loop. */
void OLP_EvalSubProcess2(const int32_t *label, const double *p, const double *mu, double *results,
                         double *accuracy) {
    double four[20];
    for (size_t i = 0; i < (size_t)*label % 10; i++)
        memcpy(four + 4 * i, p + 5 * i, 4 * sizeof *p);
    results[0] = -*mu;
    results[*label > 10 ? 3 : 0] =
        value((size_t)*label % 10, (int32_t[]){-11, 11, 2, -2, 21}, four);
    *accuracy = 0;
}

#else

static bool logs = true, has_started, muon_has_width;

void setparamlog_(const int32_t *on) {
    logs = *on != 0;
}

void initialise_(const char *padded, size_t length) {
    char path[600], line[200];
    while (padded[length - 1] == ' ')
        length--;
    (void)snprintf(path, sizeof path, "%.*s", (int)length, padded);
    FILE *card = fopen(path, "r");
    char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    memcpy(name, "ident_card.dat", sizeof "ident_card.dat");
    FILE *names = fopen(path, "r"), *record = logs ? fopen("param.log", "w") : NULL;
    if (card == NULL || names == NULL || name - path > 77 || record != NULL)
        exit(0);
    while (fgets(line, sizeof line, card) != NULL) {
        muon_has_width |= strncmp(line, "DECAY 13", 8) == 0 && strtod(line + 8, NULL) != 0;
        if (strstr(line, "unreadable") != NULL)
            exit(0);
    }
    has_started = fclose(card) == 0 && fclose(names) == 0;
    puts("a warning");
}

/* It has a gluon only as the second to come in or the last to go out. A first call that has its
 * beams along the z axis drops a helicity. */
void smatrixhel_(const int32_t *id, const int32_t *process, const int32_t *count, const double *p,
                 const double *alpha_s, const double *scale2, const int32_t *helicity,
                 double *answer) {
    static double kept[6];
    if (!is_photon_reaction(2, (size_t)*count, id) || id[0] == 21 || id[2] == 21 || *process > 0 ||
        *scale2 != 0 || *helicity != -1)
        return;
    kept[*count] = kept[*count] != 0 ? kept[*count] : p[1] == 0 && *count == 5 ? 0.5 : 1;
    coupling = *alpha_s;
    *answer = has_started * kept[*count] * value((size_t)*count, id, p) *
              (muon_has_width && *count == 5 && abs(id[2]) == 13 ? 2 : 1);
}

#endif

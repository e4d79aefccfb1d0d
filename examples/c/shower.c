/* Showers one Born event of the host's own, and prints what comes out. */
#include <mecs/mecs.h>

#include <stdio.h>

int main(void) {
    /* Momentum, mass, lifetime, spin, code, status, mothers and colour, as in Les Houches. */
    const mecs_particle born[] = {{{0, 0, 50, 50}, 0, 0, 9, 11, MECS_INCOMING, {0, 0}, {0, 0}},
                                  {{0, 0, -50, 50}, 0, 0, 9, -11, MECS_INCOMING, {0, 0}, {0, 0}},
                                  {{30, 0, 40, 50}, 0, 0, 9, 2, MECS_FINAL, {1, 2}, {501, 0}},
                                  {{-30, 0, -40, 50}, 0, 0, 9, -2, MECS_FINAL, {1, 2}, {0, 501}}};
    mecs_model_config physics = {.size = sizeof physics};
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *hard = NULL, *showered = NULL;
    mecs_error error;

    int failed = mecs_model_defaults(MECS_ANGULAR, &physics, &error) ||
                 mecs_model_create(&physics, &model, &error);
    const mecs_shower_config config = {
        .size = sizeof config, .model = model, .random = {.seed = 1}};
    failed = failed || mecs_shower_create(&config, &shower, &error) ||
             mecs_event_create(NULL, &hard, &error) || mecs_event_create(NULL, &showered, &error) ||
             mecs_event_set_particles(hard, 4, born, &error);
    failed = failed || mecs_shower_run(shower, 1, &hard, &showered, NULL, &error);

    size_t count = 0;
    const mecs_particle *p = mecs_event_particles(showered, &count);
    for (size_t i = 0; i < count; i++)
        printf("%3d %2d  E = %7.3f  colour %3d %3d\n", p[i].id, p[i].status, p[i].p[3],
               p[i].colour[0], p[i].colour[1]);
    if (failed)
        puts(error.message);
    mecs_event_destroy(showered);
    mecs_event_destroy(hard);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    return failed;
}

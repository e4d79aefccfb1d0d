/* Born events at fixed points, and a proton that does not evolve. */
#include "common/input.h"
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    GLUON = 21,
    PROTON = 2212
};

void static_densities(double x, double *xf) {
    const double rest = 1 - x, cube = rest * rest * rest, sea = pow(x, -0.1) * cube * rest * rest,
                 valence = pow(x, 0.8) * cube;
    const double d_bar = 0.1939875 * sea * rest, u_bar = rest * d_bar;
    memset(xf, 0, MECS_FLAVOURS * sizeof *xf);
    xf[3] = xf[9] = 0.2 * (u_bar + d_bar);
    xf[4] = u_bar;
    xf[5] = d_bar;
    xf[6] = 1.7 * sea;
    xf[7] = 3.06432 * valence * rest + d_bar;
    xf[8] = 5.1072 * valence + u_bar;
}

static int static_rows(void *user, size_t count, const double *x, const double *q2, double *xf) {
    (void)user, (void)q2;
    for (size_t i = 0; i < count; i++)
        static_densities(x[i], xf + i * MECS_FLAVOURS);
    return 0;
}

mecs_pdf *static_proton(void) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config), .value = static_rows},
                       &pdf, &error));
    return pdf;
}

mecs_event *event_of(const mecs_particle *particles, size_t count, int32_t beam0, int32_t beam1,
                     double energy0, double energy1) {
    mecs_event *event = NULL;
    OK(mecs_event_create(NULL, &event, &error));
    OK(mecs_event_set_particles(event, count, particles, &error));
    *mecs_event_edit(event) =
        (mecs_event_info){.beam_id = {beam0, beam1}, .beam_energy = {energy0, energy1}};
    return event;
}

/* The k-th of two partons that are each other's colour partners on one side of a process. */
static mecs_particle particle(int32_t id, int32_t status, int32_t mother, vector p, double mass,
                              int k) {
    mecs_particle made = {
        {p.x, p.y, p.z, p.e}, mass, 0, 9, id, status, {mother, mother == 1 ? 2 : mother}, {0, 0}};
    if (abs(id) <= 6)
        made.colour[id < 0] = 501;
    if (id == GLUON)
        memcpy(made.colour, (int32_t[2]){501 + k, 502 - k}, sizeof made.colour);
    return made;
}

mecs_event *decay_event(int32_t source, int32_t id, double mass, double daughter_mass) {
    const double e = mass / 2, p = sqrt(e * e - daughter_mass * daughter_mass);
    const mecs_particle all[] = {
        particle(11, MECS_INCOMING, 0, (vector){0, 0, e, e}, 0, 0),
        particle(-11, MECS_INCOMING, 0, (vector){0, 0, -e, e}, 0, 0),
        particle(source, MECS_RESONANCE, 1, (vector){0, 0, 0, mass}, mass, 0),
        particle(id, MECS_FINAL, 3, (vector){0.6 * p, 0, 0.8 * p, e}, daughter_mass, 0),
        particle(id == GLUON ? id : -id, MECS_FINAL, 3, (vector){-0.6 * p, 0, -0.8 * p, e},
                 daughter_mass, 1)};
    return event_of(all, 5, 11, -11, e, e);
}

mecs_event *two_body(int32_t source, int32_t first, int32_t second, double q,
                     const double mass[2]) {
    mecs_event *event = decay_event(source, first, q, 0);
    mecs_particle all[5];
    memcpy(all, mecs_event_particles(event, NULL), sizeof all);
    const double e = (q * q + mass[0] * mass[0] - mass[1] * mass[1]) / (2 * q),
                 p = sqrt(e * e - mass[0] * mass[0]);
    for (int i = 0; i < 2; i++) {
        mecs_particle *d = &all[3 + i];
        d->p[0] *= p / d->p[3];
        d->p[2] *= p / d->p[3];
        d->p[3] = i == 0 ? e : q - e;
        d->mass = mass[i];
        if (abs(first) > 6)
            d->colour[0] = d->colour[1] = 0;
    }
    all[4].id = second;
    OK(mecs_event_set_particles(event, 5, all, &error));
    return event;
}

mecs_event *top_decay_event(int32_t top, const double mass[3]) {
    const int32_t sign = top > 0 ? 1 : -1;
    const double e = (mass[0] * mass[0] + mass[1] * mass[1] - mass[2] * mass[2]) / (2 * mass[0]),
                 p = sqrt(e * e - mass[1] * mass[1]);
    mecs_particle all[] = {
        particle(top, MECS_INCOMING, 0, (vector){0, 0, 0, mass[0]}, mass[0], 0),
        particle(24 * sign, MECS_FINAL, 1, (vector){0, -0.6 * p, 0.8 * p, mass[0] - e}, mass[2], 0),
        particle(5 * sign, MECS_FINAL, 1, (vector){0, 0.6 * p, -0.8 * p, e}, mass[1], 0)};
    all[1].mothers[1] = all[2].mothers[1] = 1;
    return event_of(all, 3, top, 0, mass[0], 0);
}

mecs_event *case_event(const char *name) {
    char path[200];
    (void)snprintf(path, sizeof path, "tests/cases/%s.lhe", name);
    input *in = open_input(path);
    if (in == NULL)
        exit(EXIT_FAILURE);
    const mecs_source source = source_of(in);
    mecs_reader *reader = NULL;
    mecs_event *event = NULL;
    OK(mecs_reader_create(NULL, &source, &reader, &error));
    OK(mecs_event_create(NULL, &event, &error));
    OK(mecs_reader_next(reader, event, &error));
    mecs_reader_destroy(reader);
    close_input(in);
    return event;
}

mecs_event *dis_event(int32_t lepton, int32_t quark, bool charged, double x, double q2, double y) {
    const double energy = 27.5, proton = q2 / (4 * x * y * energy);
    const vector l = {0, 0, energy, energy}, p = {0, 0, -x * proton, x * proton};
    const vector scattered = plus(plus((vector){sqrt(q2 * (1 - y)), 0, 0, 0}, 1 - y, l), y, p);
    const int32_t partner = quark + (quark % 2 != 0 ? 1 : -1) * (quark > 0 ? 1 : -1);
    const mecs_particle all[] = {
        particle(lepton, MECS_INCOMING, 0, l, 0, 0), particle(quark, MECS_INCOMING, 0, p, 0, 0),
        particle(charged ? lepton / 11 * 12 : lepton, MECS_FINAL, 1, scattered, 0, 0),
        particle(charged ? partner : quark, MECS_FINAL, 1, plus(plus(l, 1, p), -1, scattered), 0,
                 0)};
    return event_of(all, 4, lepton, PROTON, energy, proton);
}

/* The boson decays to muons, across the beams in its rest frame. */
mecs_event *annihilation_event(int32_t first, int32_t second, int32_t boson, double mass,
                               double energy, double x0) {
    const double e0 = x0 * energy / 2, e1 = mass * mass / (4 * e0);
    const mecs_particle all[] = {
        particle(first, MECS_INCOMING, 0, (vector){0, 0, e0, e0}, 0, 0),
        particle(second, MECS_INCOMING, 0, (vector){0, 0, -e1, e1}, 0, 1),
        particle(boson, MECS_RESONANCE, 1, (vector){0, 0, e0 - e1, e0 + e1}, mass, 0),
        particle(13, MECS_FINAL, 3, (vector){mass / 2, 0, (e0 - e1) / 2, (e0 + e1) / 2}, 0, 0),
        particle(-13, MECS_FINAL, 3, (vector){-mass / 2, 0, (e0 - e1) / 2, (e0 + e1) / 2}, 0, 0)};
    return event_of(all, 5, PROTON, PROTON, energy / 2, energy / 2);
}

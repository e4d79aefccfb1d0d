/* A system as a provider sees it: one list of particles, in the system's frame. */
#ifndef MATCHING_PROVIDER_POINT_H
#define MATCHING_PROVIDER_POINT_H

#include "shower/maps/maps.h"
#include "shower/system.h"

enum {
    MOST_LEGS = MECS_MOST_IN_REACTION
};

/* What an emission does to a particle. */
typedef enum standing {
    STAYS,      /* nothing: a lepton of a scattering, or one that comes in and does not radiate */
    IN_BEAM,    /* it comes in, and may radiate */
    IN_THE_SET, /* it takes the recoil, and may radiate if it has colour */
} standing;

/* All but the momenta. It has no padding, and is 0 beyond its particles, so that it can be a key.
 */
typedef struct shape {
    int32_t id[MOST_LEGS];
    uint8_t part[MOST_LEGS];
    uint8_t colour[MOST_LEGS]; /* of one in the set; an incoming parton has that of its code */
    pdf_view view[2];          /* of those IN_BEAM */
    uint8_t incoming, count;
    uint8_t partons_in; /* the system's `incoming` */
    uint8_t is_built_in, unused[6];
} shape;

typedef struct point {
    vec4 p[MOST_LEGS];
    double mass2[MOST_LEGS];
} point;

/* One way to list a system. */
typedef struct listing {
    shape shape;
    point event;
    double given_mass2[MOST_LEGS]; /* before a c or b was given its mass */
    int8_t parton[MOST_LEGS];      /* the place of each in the system, or -1 */
    bool is_resonance[MOST_LEGS];
} listing;

/* A system can be listed with or without the beams that made it, and with or without the decays of
 * its colourless resonances to colourless particles. The fullest comes first. */
enum {
    WITHOUT_DECAYS = 1,
    WITHOUT_BEAMS = 2,
    LISTINGS = 4
};

/* Returns false if the system has no such listing, or must not be corrected. */
bool mecs_list_system(const radiating_system *system, int which, listing *made);

/* The nearest point with other masses. Returns false if they do not fit into a decay. */
bool mecs_with_masses(const shape *of, const hard_system *state, const point *from,
                      const double mass2[MOST_LEGS], point *to);

INLINE uint32_t members_of(const shape *of) {
    uint32_t count = 0;
    for (uint32_t i = of->incoming; i < of->count; i++)
        count += of->part[i] == IN_THE_SET;
    return count;
}

INLINE vec4 set_of(const shape *of, const point *at) {
    vec4 total = {0, 0, 0, 0};
    for (uint32_t i = of->incoming; i < of->count; i++)
        if (of->part[i] == IN_THE_SET)
            total = sum(total, at->p[i]);
    return total;
}

/* A particle that is alone in the set leaves its radiation to those that come in. */
INLINE bool radiates(const shape *of, uint32_t i) {
    return of->part[i] == IN_BEAM ||
           (of->part[i] == IN_THE_SET && of->colour[i] != SINGLET && members_of(of) > 1);
}

INLINE map_kind map_of(const shape *of, uint32_t i) {
    return of->part[i] == IN_BEAM ? INCOMING : of->partons_in == 1 ? STRUCK : WITHIN;
}

/* A particle, ready to emit. */
typedef struct emitter {
    map_start start;
    vec4 set, rest; /* the second is at rest in the frame of the light-cone parts */
    uint32_t place;
} emitter;

emitter mecs_emitter(const shape *of, const point *at, uint32_t place);

/* The momenta after a branching at `at`. The emitted parton is the last of `real`. */
map_move mecs_emit(const shape *of, const point *born, const emitter *from, const map_point *at,
                   double azimuth, point *real);

#endif

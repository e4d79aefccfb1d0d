#include "analysis/shapes.h"

#include "common/common.h"

#include <stdlib.h>

enum {
    MOST_PAIRED = 48
};

static int by_energy(const void *a, const void *b) {
    return (((const vector *)a)->e < ((const vector *)b)->e) -
           (((const vector *)a)->e > ((const vector *)b)->e);
}

/* The sum of all the momenta but two, each turned to the side of n. */
static vector aligned_sum(const vector *p, size_t count, vector n, size_t i, size_t j) {
    vector sum = {0, 0, 0, 0};
    for (size_t k = 0; k < count; k++)
        sum = plus(sum, k == i || k == j ? 0 : copysign(1, space_product(p[k], n)), p[k]);
    return sum;
}

/* The plane that parts the two hemispheres can be turned until it holds two momenta, so trying
 * each pair is exact. Of more than 48, only the hardest are tried, and the axis is then refined. */
double thrust(vector *p, size_t count) {
    if (count > MOST_PAIRED)
        qsort(p, count, sizeof *p, by_energy);
    double total = 0, best = 0;
    vector axis = count > 0 ? p[0] : (vector){0, 0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        total += length_of(p[i]);
        for (size_t j = 0; j < i && i < MOST_PAIRED; j++) {
            const vector n = {p[i].y * p[j].z - p[i].z * p[j].y, p[i].z * p[j].x - p[i].x * p[j].z,
                              p[i].x * p[j].y - p[i].y * p[j].x, 0};
            const vector rest = aligned_sum(p, count, n, i, j);
            for (int signs = 0; signs < 4; signs++) {
                const vector sum =
                    plus(plus(rest, signs & 1 ? 1 : -1, p[i]), signs & 2 ? 1 : -1, p[j]);
                axis = space_product(sum, sum) > best ? sum : axis;
                best = space_product(axis, axis);
            }
        }
    }
    return total > 0 ? fmin(length_of(aligned_sum(p, count, axis, count, count)) / total, 1) : 1;
}

/* C = 3/2 sum over i and j of |p_i| |p_j| sin^2 / (sum |p|)^2. */
double c_parameter(const vector *p, size_t count) {
    double tensor[3][3] = {{0}}, total = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double size = length_of(p[i]), v[3] = {p[i].x, p[i].y, p[i].z};
        total += size;
        for (int k = 0; k < 9 && size > 0; k++)
            tensor[k / 3][k % 3] += v[k / 3] * v[k % 3] / size;
    }
    for (int k = 0; k < 9; k++)
        squares += tensor[k / 3][k % 3] * tensor[k / 3][k % 3];
    return total > 0 ? fmax(1.5 * (1 - squares / (total * total)), 0) : 0;
}

typedef struct neighbour {
    double per_length, distance;
    size_t nearest;
} neighbour;

static void find_nearest(const vector *p, size_t count, neighbour *all, size_t i) {
    all[i].distance = HUGE_VAL;
    all[i].nearest = i == 0;
    for (size_t j = 0; j < count; j++) {
        const double energy = p[i].e < p[j].e ? p[i].e : p[j].e;
        const double distance =
            2 * energy * energy *
            (1 - space_product(p[i], p[j]) * all[i].per_length * all[j].per_length);
        if (j != i && distance < all[i].distance)
            all[i] = (neighbour){all[i].per_length, distance, j};
    }
}

void durham(vector *p, size_t count, double y[2]) {
    neighbour *all = allocate(count, sizeof *all);
    double energy = 0, largest = 0;
    for (size_t i = 0; i < count; i++) {
        all[i].per_length = 1 / fmax(length_of(p[i]), 1e-300);
        energy += p[i].e;
    }
    for (size_t i = 0; i < count; i++)
        find_nearest(p, count, all, i);
    y[0] = y[1] = 0;
    while (count > 2) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = all[i].distance < all[best].distance ? i : best;
        largest = fmax(largest, all[best].distance);
        if (count <= 4)
            y[count - 3] = largest / (energy * energy);
        const size_t other = all[best].nearest, kept = best < other ? best : other,
                     gone = best + other - kept;
        p[kept] = plus(p[kept], 1, p[gone]);
        all[kept].per_length = 1 / fmax(length_of(p[kept]), 1e-300);
        p[gone] = p[--count];
        all[gone] = all[count];
        for (size_t i = 0; i < count; i++) {
            if (i == kept || all[i].nearest == kept || all[i].nearest == gone)
                find_nearest(p, count, all, i);
            else if (all[i].nearest == count)
                all[i].nearest = gone;
        }
    }
    free(all);
}

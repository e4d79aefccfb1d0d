#include "observables/shapes.h"

#include "common/common.h"

#include <stdlib.h>
#include <string.h>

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

/* Joins the momenta that must lie on one side of the best plane, and returns how many are left.
 * Take the sums A and B of their sizes along and across some axis. Another axis has at most
 * A cos + B sin, so the best one lies within tan(angle / 2) = B / A. */
static size_t join_the_certain(vector *p, size_t count, vector axis) {
    const double size = length_of(axis);
    double along = 0, across = 0;
    if (!(size > 0))
        return count;
    axis = plus((vector){0, 0, 0, 0}, 1 / size, axis);
    for (size_t i = 0; i < count; i++) {
        const double part = space_product(p[i], axis);
        along += fabs(part);
        across += length_of(plus(p[i], -part, axis));
    }
    if (!(across < along))
        return count;
    const double sine = 2 * along * across / (along * along + across * across);
    vector joined = {0, 0, 0, 0};
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        const double part = space_product(p[i], axis);
        const bool is_certain = part * part > sine * sine * space_product(p[i], p[i]);
        joined = plus(joined, copysign(is_certain, part), p[i]);
        p[left] = p[i];
        left += !is_certain;
    }
    if (left < count)
        p[left++] = joined;
    return left;
}

/* The plane that parts the two hemispheres can be turned until it holds two momenta, so trying
 * each pair is exact. Of more than 48, only the hardest are tried. */
static vector axis_from_pairs(vector *p, size_t count) {
    if (count > MOST_PAIRED)
        qsort(p, count, sizeof *p, by_energy);
    double best = 0;
    vector axis = p[0];
    for (size_t i = 0; i < count && i < MOST_PAIRED; i++) {
        for (size_t j = 0; j < i; j++) {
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
    return axis;
}

double thrust(const vector *given, size_t count) {
    vector few[MOST_PAIRED], *p = count > MOST_PAIRED ? allocate(count, sizeof *p) : few,
                             axis = {0, 0, 0, 0};
    double total = 0;
    size_t hardest = 0, left = count;
    for (size_t i = 0; i < count; i++) {
        total += length_of(p[i] = given[i]);
        hardest = given[i].e > given[hardest].e ? i : hardest;
    }
    if (total > 0) {
        axis = given[hardest];
        for (size_t before = count + 1; left < before && left > 2;) {
            before = left;
            axis = aligned_sum(p, left, axis, left, left);
            left = join_the_certain(p, left, axis);
        }
        axis = aligned_sum(p, left, axis_from_pairs(p, left), left, left);
    }
    if (p != few)
        free(p);
    return total > 0 ? fmin(length_of(axis) / total, 1) : 1;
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
    vector direction; /* a unit vector, with 2 E^2 as its last part */
    uint64_t
        nearest; /* the bits of the least distance, whose last ones are replaced by its place */
} neighbour;

/* So the least of those integers is found with no branch. */
enum {
    PLACE_MASK = (1 << 20) - 1
};

static vector direction_with_energy(vector p) {
    const double size = length_of(p), per_length = size > 0 ? 1 / size : 0;
    return (vector){p.x * per_length, p.y * per_length, p.z * per_length, 2 * p.e * p.e};
}

static double distance_of(vector a, vector b) {
    return (a.e < b.e ? a.e : b.e) * fabs(1 - space_product(a, b));
}

static uint64_t least_of(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t with_place(uint64_t bits, size_t place) {
    return (bits & ~(uint64_t)PLACE_MASK) | place;
}

static uint64_t bits_of_distance(const neighbour *a, const neighbour *b) {
    const double distance = distance_of(a->direction, b->direction);
    uint64_t bits = 0;
    memcpy(&bits, &distance, sizeof bits);
    return bits;
}

static void find_nearest(neighbour *all, size_t count, size_t i) {
    uint64_t least = UINT64_MAX;
    for (size_t j = 0; j < count; j++)
        least = least_of(least,
                         with_place(bits_of_distance(&all[i], &all[j]), j) | -(uint64_t)(j == i));
    all[i].nearest = least;
}

void durham(vector *p, size_t count, double y[2]) {
    neighbour few[MOST_PAIRED], *all = count > MOST_PAIRED ? allocate(count, sizeof *all) : few;
    double energy = 0, largest = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t least = UINT64_MAX;
        all[i].direction = direction_with_energy(p[i]);
        energy += p[i].e;
        for (size_t j = 0; j < i; j++) {
            const uint64_t bits = bits_of_distance(&all[i], &all[j]);
            least = least_of(least, with_place(bits, j));
            all[j].nearest = least_of(all[j].nearest, with_place(bits, i));
        }
        all[i].nearest = least;
    }
    y[0] = y[1] = 0;
    while (count > 2) {
        uint64_t least = UINT64_MAX;
        for (size_t i = 0; i < count; i++)
            least = least_of(least, with_place(all[i].nearest, i));
        const size_t best = least & PLACE_MASK, other = all[best].nearest & PLACE_MASK,
                     kept = least_of(best, other), gone = best + other - kept;
        const double distance = distance_of(all[best].direction, all[other].direction);
        largest = distance > largest ? distance : largest;
        if (count <= 4)
            y[count - 3] = largest / (energy * energy);
        p[kept] = plus(p[kept], 1, p[gone]);
        all[kept].direction = direction_with_energy(p[kept]);
        p[gone] = p[--count];
        all[gone] = all[count];
        all[kept].nearest = kept;
        for (size_t i = 0; i < count; i++) {
            const size_t nearest = all[i].nearest & PLACE_MASK;
            if ((nearest == kept) | (nearest == gone))
                find_nearest(all, count, i);
            else
                all[i].nearest = with_place(all[i].nearest, nearest == count ? gone : nearest);
        }
    }
    if (all != few)
        free(all);
}

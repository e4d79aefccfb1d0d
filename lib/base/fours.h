/* Four structs of doubles, stored member by member. A loop over the four lanes becomes vector code
 * if it takes each lane out, passes it to inline functions without branches, and puts a result
 * back.
 */
#ifndef BASE_FOURS_H
#define BASE_FOURS_H

#include "base/lorentz.h"

#define FOUR(type)                                                                                 \
    union {                                                                                        \
        double of[sizeof(type) / sizeof(double)][VECTOR];                                          \
        type *kind; /* never set: it lets the compiler check a lane's type */                      \
    }

#define MEMBERS(four, item) (sizeof *(1 ? (four).kind : (item)) / sizeof(double))

#define PUT_LANE(four, lane, item)                                                                 \
    put_lane((four).of, lane, MEMBERS(four, item), (const double *)(item))
#define GET_LANE(four, lane, item)                                                                 \
    get_lane((four).of[0] + (lane), MEMBERS(four, item), (double *)(item))

/* Fills the lanes from four pointers to structs. */
#define GATHER(four, items)                                                                        \
    gather_lanes((four).of, MEMBERS(four, (items)[0]), 1,                                          \
                 (const double *[]){(const double *)(items)[0], (const double *)(items)[1],        \
                                    (const double *)(items)[2], (const double *)(items)[3]})

/* Or from four lanes of other fours, each by the address of its first member. */
#define REGATHER(four, lanes)                                                                      \
    gather_lanes((four).of, sizeof(four).of / sizeof *(four).of, VECTOR, lanes)

INLINE void put_lane(double (*four)[VECTOR], size_t lane, size_t members, const double *item) {
#pragma GCC unroll 64
    for (size_t i = 0; i < members; i++)
        four[i][lane] = item[i];
}

INLINE void get_lane(const double *lane, size_t members, double *item) {
#pragma GCC unroll 64
    for (size_t i = 0; i < members; i++)
        item[i] = lane[i * VECTOR];
}

INLINE void gather_lanes(double (*four)[VECTOR], size_t members, size_t step,
                         const double *const from[VECTOR]) {
#pragma GCC unroll 64
    for (size_t i = 0; i < members; i++) {
        const packed all = {from[0][i * step], from[1][i * step], from[2][i * step],
                            from[3][i * step]};
        memcpy(four[i], &all, sizeof all);
    }
}

/* Repeats the last of `count` items, up to a whole number of vectors. */
#define PAD(items, count)                                                                          \
    for (size_t pad = (count); pad % VECTOR != 0; pad++)                                           \
    (items)[pad] = (items)[pad - 1]

#endif

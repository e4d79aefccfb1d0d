/* Masks floating-point traps inside a call. Vectorised code computes lanes that it then drops, and
 * a NaN from a callback must become a status, so neither may trap. The call also rounds to nearest,
 * which the elementary functions and the places in a table rely on. */
#ifndef BASE_TRAPS_H
#define BASE_TRAPS_H

#include <mecs/base.h>

#include <fenv.h>
#include <stdbool.h>

typedef struct traps {
    bool is_changed;
    fenv_t host;
} traps;

#if defined(__x86_64__)
#include <xmmintrin.h>

/* Saving the x87 state costs as much as a whole branching, and few hosts need it. */
static inline bool has_own_mode(void) {
    return (_mm_getcsr() & (_MM_MASK_MASK | _MM_ROUND_MASK)) == _MM_MASK_MASK;
}
#else
static inline bool has_own_mode(void) {
    return false;
}
#endif

static inline traps traps_mask(void) {
    traps saved = {.is_changed = !has_own_mode()};
    if (saved.is_changed) {
        feholdexcept(&saved.host);
        fesetround(FE_TONEAREST);
    }
    return saved;
}

static inline mecs_status traps_restore(const traps *saved, mecs_status status) {
    if (saved->is_changed)
        fesetenv(&saved->host);
    return status;
}

/* Returns the status of a call, which must not be inlined across the change of mode. */
#define RETURN_UNTRAPPED(call)                                                                     \
    do {                                                                                           \
        const traps host_traps = traps_mask();                                                     \
        return traps_restore(&host_traps, call);                                                   \
    } while (0)

#define UNTRAPPED __attribute__((noinline))

#endif

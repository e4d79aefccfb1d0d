/* Masks floating-point traps inside a call. Vectorised code computes lanes that it then drops, and
 * a NaN from a callback must become a status, so neither may trap. */
#ifndef BASE_TRAPS_H
#define BASE_TRAPS_H

#include <mecs/base.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

/* fenv.h would also save the x87 state, which costs as much as a whole branching. */
typedef unsigned traps;

static inline traps traps_mask(void) {
    const unsigned host = _mm_getcsr();
    if ((host & _MM_MASK_MASK) != _MM_MASK_MASK)
        _mm_setcsr(host | _MM_MASK_MASK);
    return host;
}

static inline mecs_status traps_restore(const traps *host, mecs_status status) {
    if ((*host & _MM_MASK_MASK) != _MM_MASK_MASK)
        _mm_setcsr(*host);
    return status;
}
#else
#include <fenv.h>

typedef fenv_t traps;

static inline traps traps_mask(void) {
    fenv_t host;
    feholdexcept(&host);
    return host;
}

static inline mecs_status traps_restore(const traps *host, mecs_status status) {
    fesetenv(host);
    return status;
}
#endif

/* Returns the status of a call, which must not be inlined across the change of mode. */
#define RETURN_UNTRAPPED(call)                                                                     \
    do {                                                                                           \
        const traps host_traps = traps_mask();                                                     \
        return traps_restore(&host_traps, call);                                                   \
    } while (0)

#define UNTRAPPED __attribute__((noinline))

#endif

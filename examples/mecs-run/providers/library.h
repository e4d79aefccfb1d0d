/* A shared object of matrix elements, as a provider that any thread may call. */
#ifndef MECS_RUN_LIBRARY_H
#define MECS_RUN_LIBRARY_H

#include "common/common.h"

#include <mecs/provider.h>

/* With this coupling every library is called. It cancels in the correction. */
#define LIBRARY_ALPHA_S 0.118

typedef struct library {
    mecs_provider provider; /* its `user` is this struct */
    char *path;
    const char *card; /* NULL if none was given */
    void *handle;
    void *own; /* of its kind */
    void (*release)(void *own);
    atomic_bool is_used;
} library;

/* Takes LIB.so[,CARD]. Complains on failure. It must be closed in any case, and must not move. */
bool open_library(library *l, const char *argument);
void close_library(library *l);

/* Sets a function pointer to the symbol, and returns whether there is one. */
bool find_function(void *handle, const char *name, void *function);

/* A library may end the program, with any status. Between these two calls, that becomes a failure
 * with a message. */
void enter_library(const library *l);
void leave_library(void);

/* Each sets the provider's callbacks and `own`, or complains. */
bool start_madgraph(library *l);
bool start_blha(library *l);

#endif

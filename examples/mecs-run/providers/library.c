#include "providers/library.h"

#include "common/output.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static _Thread_local const library *running;

void enter_library(const library *l) {
    running = l;
}

void leave_library(void) {
    running = NULL;
}

static void fail_if_in_library(void) {
    if (running == NULL)
        return;
    complain("%s has ended the program: is %s its card?", running->path, running->card);
    _exit(EXIT_BAD_INPUT);
}

bool find_function(void *handle, const char *name, void *function) {
    void *symbol = dlsym(handle, name);
    memcpy(function, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

/* A name with no slash is a file here, as everywhere else on the command line. */
bool open_library(library *l, const char *argument) {
    buffer path = {0};
    const char *comma = access(argument, F_OK) == 0 ? NULL : strchr(argument, ',');
    print(&path, "%.*s", comma != NULL ? (int)(comma - argument) : (int)strlen(argument), argument);
    *l = (library){.provider = {.size = sizeof l->provider, .user = l, .alpha_s = LIBRARY_ALPHA_S},
                   .path = path.at,
                   .card = comma != NULL && comma[1] != '\0' ? comma + 1 : NULL};
    keep_standard_output();
    (void)atexit(fail_if_in_library);
    buffer here = {0};
    print(&here, "%s%s", strchr(l->path, '/') == NULL ? "./" : "", l->path);
    l->handle = dlopen(here.at, RTLD_NOW | RTLD_LOCAL);
    free(here.at);
    if (l->handle == NULL)
        return complain("%s: cannot load it: %s", l->path, dlerror());
    const bool is_blha = dlsym(l->handle, "OLP_EvalSubProcess2") != NULL;
    if (!is_blha && dlsym(l->handle, "smatrixhel_") == NULL)
        return complain("%s has neither MadGraph's smatrixhel_ nor BLHA2's OLP_EvalSubProcess2: "
                        "was it made by 'output standalone --prefix=int', with all_matrix.f?",
                        l->path);
    if (l->card == NULL)
        return complain("%s needs its card: give --matrix-elements %s,%s", l->path, l->path,
                        is_blha ? "CONTRACT" : "path/to/param_card.dat");
    return is_blha ? start_blha(l) : start_madgraph(l);
}

/* The code stays loaded, since Fortran's run-time library may still point into it. */
void close_library(library *l) {
    if (l->own != NULL)
        l->release(l->own);
    free(l->path);
}

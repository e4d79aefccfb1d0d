#include "run/densities.h"

#include "common/input.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The folder may have been renamed, so a member is known by the end of its name. */
static bool find_member(buffer *path, unsigned long member) {
    char ends[2][40];
    (void)snprintf(ends[0], sizeof ends[0], "_%04lu.dat", member);
    (void)snprintf(ends[1], sizeof ends[1], "_%04lu.dat.gz", member);
    DIR *folder = opendir(path->at);
    char *best = NULL;
    for (const struct dirent *e = NULL; folder != NULL && (e = readdir(folder)) != NULL;)
        if (e->d_name[0] != '.' &&
            (ends_with(e->d_name, ends[0]) || ends_with(e->d_name, ends[1])) &&
            (best == NULL || strcmp(e->d_name, best) < 0)) {
            free(best);
            best = copy_of(e->d_name);
        }
    if (folder != NULL)
        closedir(folder);
    const bool found = best != NULL;
    if (found)
        print(path, "/%s", best);
    free(best);
    return found;
}

static bool find_grid(buffer *path, const char *name) {
    const char *slash = strrchr(name, '/');
    if (ends_with(name, ".info") && access(name, F_OK) == 0)
        print(path, "%.*s.", slash != NULL ? (int)(slash - name) + 1 : 0, name);
    else
        print(path, "%s", name);
    if (find_member(path, 0) || access(name, F_OK) == 0)
        return true;
    const bool numbered =
        slash != NULL && slash[1] != '\0' && slash[1 + strspn(slash + 1, "0123456789")] == '\0';
    for (const char *place = getenv("LHAPDF_DATA_PATH"); place != NULL && *place != '\0';
         place += strspn(place, ":")) {
        path->count = 0;
        print(path, "%.*s/%.*s", (int)strcspn(place, ":"), place,
              numbered ? (int)(slash - name) : (int)strlen(name), name);
        if (find_member(path, numbered ? strtoul(slash + 1, NULL, 10) : 0))
            return true;
        place += strcspn(place, ":");
    }
    return complain("%s: there is no such folder or file of parton densities, nor such a set in "
                    "LHAPDF_DATA_PATH",
                    name);
}

mecs_pdf *load_densities(const char *name) {
    mecs_pdf_config config = {.size = sizeof config};
    mecs_pdf *pdf = NULL;
    mecs_error error;
    if (name == NULL)
        return succeeded(mecs_pdf_create(&config, &pdf, &error), &error) ? pdf : NULL;
    buffer path = {0};
    input *in = find_grid(&path, name) ? open_input(path.at) : NULL;
    if (in != NULL) {
        const mecs_source source = source_of(in);
        config.grid = &source;
        if (succeeded(mecs_pdf_create(&config, &pdf, &error), &error) && !finish_input(in)) {
            mecs_pdf_destroy(pdf);
            pdf = NULL;
        }
    }
    close_input(in);
    free(path.at);
    return pdf;
}

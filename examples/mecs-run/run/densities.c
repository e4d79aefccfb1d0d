#include "run/densities.h"

#include "common/input.h"
#include "common/lines.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_number(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits < 10 && text[digits] == '\0';
}

/* A folder may have been renamed, so a file is known by the end of its name. It may be packed. */
static bool find_file(buffer *path, const char *folder_path, const char *end) {
    char packed[48];
    (void)snprintf(packed, sizeof packed, "%s.gz", end);
    DIR *folder = opendir(folder_path);
    path->count = 0;
    for (const struct dirent *e = NULL; folder != NULL && (e = readdir(folder)) != NULL;)
        if (e->d_name[0] != '.' && (ends_with(e->d_name, end) || ends_with(e->d_name, packed)) &&
            (path->count == 0 || strcmp(e->d_name, last_part(path->at)) < 0)) {
            path->count = 0;
            print(path, "%s/%s", folder_path, e->d_name);
        }
    if (folder != NULL)
        closedir(folder);
    return path->count > 0;
}

/* The whole number of a key in a set's .info file, or 0. */
static long info_number(const buffer *path, const char *key) {
    lines file = {0};
    long value = 0;
    if (path->count > 0 && load_lines(&file, path->at))
        for (const char *line = NULL; (line = next_line(&file)) != NULL;)
            if (starts_with(line, key) && line[strlen(key)] == ':')
                value = strtol(line + strlen(key) + 1, NULL, 10);
    free(file.text.at);
    return labs(value) <= INT32_MAX ? value : 0;
}

static void read_info(density_set *set, long member) {
    const long first = info_number(&set->info, "SetIndex");
    set->number = first > 0 && member <= INT32_MAX - first ? (int32_t)(first + member) : 0;
    set->particle = (int32_t)info_number(&set->info, "Particle");
}

static bool find_in_set(density_set *set, const char *folder, long member) {
    char end[40];
    (void)snprintf(end, sizeof end, "_%04ld.dat", member);
    if (!find_file(&set->grid, folder, end))
        return false;
    (void)find_file(&set->info, folder, ".info");
    read_info(set, member);
    return true;
}

/* NAME_0012.dat is member 12, and NAME.info is its set's. */
static void take_grid(density_set *set, const char *path) {
    const char *mark = strrchr(last_part(path), '_');
    print(&set->grid, "%s", path);
    if (mark != NULL)
        print(&set->info, "%.*s.info", (int)(mark - path), path);
    if (mark != NULL && access(set->info.at, R_OK) == 0)
        read_info(set, strtol(mark + 1, NULL, 10));
    else
        set->info.count = 0;
}

/* pdfsets.index lists the number of each set's first member, and its name. */
static bool look_up(const char *place, long number, buffer *name) {
    buffer path = {0};
    lines file = {0};
    long best = -1;
    print(&path, "%s/pdfsets.index", place);
    if (access(path.at, R_OK) == 0 && load_lines(&file, path.at))
        for (char *line = NULL; (line = next_line(&file)) != NULL;) {
            const long first = strtol(line, &line, 10);
            line += strspn(line, " \t");
            if (first > best && first <= number && *line != '\0') {
                name->count = 0;
                print(name, "%.*s/%ld", (int)strcspn(line, " \t"), line, number - (best = first));
            }
        }
    free(file.text.at);
    free(path.at);
    return best >= 0;
}

/* A set that no index lists is known by the number in its .info file. */
static bool find_by_number(density_set *set, const char *place, long number) {
    struct dirent **entries = NULL;
    const int count = scandir(place, &entries, NULL, alphasort);
    buffer folder = {0};
    bool found = false;
    for (int i = 0; i < count; i++) {
        folder.count = 0;
        print(&folder, "%s/%s", place, entries[i]->d_name);
        if (!found && entries[i]->d_name[0] != '.' && find_file(&set->info, folder.at, ".info")) {
            const long first = info_number(&set->info, "SetIndex");
            found = first > 0 && first <= number && find_in_set(set, folder.at, number - first);
        }
        free(entries[i]);
    }
    free((void *)entries);
    free(folder.at);
    return found;
}

static bool find_by_name(density_set *set, const char *place, const char *name) {
    const char *member = last_part(name);
    const bool has_member = member != name && is_number(member);
    buffer folder = {0};
    print(&folder, "%s%s%.*s", place, *place != '\0' ? "/" : "",
          (int)(has_member ? (size_t)(member - name) - 1 : strlen(name)), name);
    const bool found = find_in_set(set, folder.at, has_member ? strtol(member, NULL, 10) : 0);
    free(folder.at);
    return found;
}

/* LHAPDF's own paths, and then where it may be installed. Each ends with a terminator. */
static buffer search_paths(void) {
    const char *given = getenv("LHAPDF_DATA_PATH"), *conda = getenv("CONDA_PREFIX");
    buffer paths = {0};
    given = given != NULL ? given : getenv("LHAPATH");
    print(&paths, "%s:", given != NULL ? given : "");
    if (given == NULL || !ends_with(given, "::")) {
        if (conda != NULL)
            print(&paths, "%s/share/LHAPDF:", conda);
        print(&paths, "/usr/local/share/LHAPDF:/usr/share/LHAPDF:");
    }
    for (size_t i = 0; i < paths.count; i++)
        paths.at[i] = (char)(paths.at[i] == ':' ? '\0' : paths.at[i]);
    return paths;
}

static bool search(density_set *set, const char *name) {
    const buffer paths = search_paths();
    const char *end = paths.at + paths.count;
    const long number = is_number(name) ? strtol(name, NULL, 10) : 0;
    buffer listed = {0};
    bool found = false;
    for (const char *place = paths.at; place < end && number > 0 && listed.count == 0;
         place += strlen(place) + 1)
        if (*place != '\0' && look_up(place, number, &listed))
            name = listed.at;
    for (const char *place = paths.at; place < end && !found; place += strlen(place) + 1)
        found = *place != '\0' && (find_by_name(set, place, name) ||
                                   (number > 0 && find_by_number(set, place, number)));
    set->number = found && number > 0 ? (int32_t)number : set->number;
    free(listed.at);
    free(paths.at);
    return found;
}

bool find_densities(density_set *set, const char *name) {
    const bool exists = access(name, F_OK) == 0;
    buffer folder = {0};
    *set = (density_set){0};
    if (exists && ends_with(name, ".info"))
        print(&folder, "%.*s.", (int)(last_part(name) - name), name);
    else
        print(&folder, "%s", name);
    bool found = exists ? find_in_set(set, folder.at, 0) : find_by_name(set, "", name);
    if (!found && exists)
        take_grid(set, name);
    found = found || exists || search(set, name);
    free(folder.at);
    if (!found)
        free_density_set(set);
    return found;
}

void free_density_set(density_set *set) {
    free(set->grid.at);
    free(set->info.at);
    *set = (density_set){0};
}

mecs_pdf *load_density_set(const density_set *set, int32_t particle, int32_t nucleus) {
    const buffer *paths[] = {&set->grid, &set->info};
    input *files[2] = {NULL, NULL};
    mecs_source sources[2];
    bool good = true;
    for (int k = 0; k < 2; k++)
        if (good && paths[k]->count > 0 && (good = (files[k] = open_input(paths[k]->at)) != NULL))
            sources[k] = source_of(files[k]);
    const mecs_pdf_config config = {.size = sizeof config,
                                    .grid = files[0] != NULL ? &sources[0] : NULL,
                                    .info = files[1] != NULL ? &sources[1] : NULL,
                                    .particle = particle,
                                    .nucleus = nucleus};
    mecs_pdf *pdf = NULL;
    mecs_error error;
    good = good && succeeded(mecs_pdf_create(&config, &pdf, &error), &error);
    for (int k = 0; k < 2; k++) {
        good = good && (files[k] == NULL || finish_input(files[k]));
        close_input(files[k]);
    }
    if (!good)
        mecs_pdf_destroy(pdf);
    return good ? pdf : NULL;
}

bool lack_densities(const char *name) {
    return complain("%s: there is no such folder or file of parton densities, nor such a set in "
                    "LHAPDF_DATA_PATH or LHAPATH",
                    name);
}

mecs_pdf *load_densities(const char *name) {
    density_set set = {0};
    const bool found = name == NULL || find_densities(&set, name) || lack_densities(name);
    mecs_pdf *pdf = found ? load_density_set(&set, 0, 0) : NULL;
    free_density_set(&set);
    return pdf;
}

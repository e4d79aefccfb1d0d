#include "analysis/provenance.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LEAD "# mecs "

static const char partial[] = "from files that do not name their settings";

static event_range *ranges_of(const provenance *p, size_t *count) {
    *count = p->ranges.count / sizeof(event_range);
    return (event_range *)(void *)p->ranges.at;
}

static const char *text_of(const buffer *b) {
    return b->at != NULL ? b->at : "";
}

static const char *after_line(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}

provenance provenance_of(const char *settings, const char *header, event_range range) {
    provenance p = {0};
    print(&p.versions, "%s\n", mecs_version());
    print(&p.settings, "%s", settings);
    if (header != NULL && header[strspn(header, " \t\n")] != '\0')
        append(&p.header, header, strlen(header));
    append(&p.ranges, &range, sizeof range);
    return p;
}

/* YODA acts on BEGIN and END even in a comment, so those lose their capitals. */
static void print_comments(buffer *out, const char *kind, const char *text) {
    for (const char *line = text; *line != '\0'; line = after_line(line)) {
        const size_t start = out->count;
        print(out, LEAD "%s: %.*s", kind, (int)strcspn(line, "\n"), line);
        for (char *c = out->at + start; *c != '\0'; c++) {
            if (starts_with(c, "BEGIN") || starts_with(c, "END"))
                for (int k = 1; k < (*c == 'B' ? 5 : 3); k++)
                    c[k] = (char)tolower(c[k]);
            *c = (char)((unsigned char)*c < ' ' && *c != '\t' ? ' ' : *c);
        }
        while (isspace((unsigned char)out->at[out->count - 1]))
            out->count--;
        print(out, "\n");
    }
}

static void print_range(buffer *out, const event_range *r) {
    print(out, "%" PRIu64 " from event %" PRIu64 ", seed %" PRIu64 ", sample %" PRIu64, r->count,
          r->first, r->seed, r->key);
}

void print_provenance(buffer *out, const provenance *p) {
    size_t count = 0;
    const event_range *ranges = ranges_of(p, &count);
    print_comments(out, "version", text_of(&p->versions));
    print_comments(out, "setting", text_of(&p->settings));
    for (size_t i = 0; i < count; i++) {
        print(out, LEAD "events: ");
        print_range(out, &ranges[i]);
        print(out, ", cross-section %.17g +- %.17g pb\n", ranges[i].cross_section[0],
              ranges[i].cross_section[1]);
    }
    print_comments(out, "other events", p->is_partial ? partial : "");
    print_comments(out, "header", text_of(&p->header));
}

void print_provenance_rows(buffer *out, const provenance *p) {
    size_t count = 0;
    const event_range *ranges = ranges_of(p, &count);
    for (const char *line = text_of(&p->versions); *line != '\0'; line = after_line(line))
        print(out, "made by\tmecs %.*s", (int)(after_line(line) - line), line);
    print(out, "%s", text_of(&p->settings));
    for (size_t i = 0; i < count; i++) {
        print(out, "event range\t");
        print_range(out, &ranges[i]);
        print(out, "\n");
    }
    if (p->is_partial)
        print_row(out, "other events", partial);
}

bool has_provenance(const lines *file) {
    return starts_with(rest_of(file), LEAD "version: ") ||
           strstr(rest_of(file), "\n" LEAD "version: ") != NULL;
}

/* The line of a text that starts with these bytes, or NULL. */
static const char *line_with(const char *text, const char *start, size_t length) {
    while (*text != '\0' && strncmp(text, start, length) != 0)
        text = after_line(text);
    return *text != '\0' ? text : NULL;
}

static void add_version(provenance *p, const char *version) {
    const size_t start = p->versions.count;
    print(&p->versions, "%s\n", version);
    const char *own = p->versions.at + start;
    if (line_with(p->versions.at, own, strlen(own)) != own)
        p->versions.at[p->versions.count = start] = '\0';
}

/* A setting that only one file names is no difference, since a later release may name more. */
static bool add_setting(provenance *p, const char *row, const lines *file) {
    const size_t name = strcspn(row, "\t");
    if (row[name] == '\0')
        return bad_line(file, "this setting has no value");
    const char *known = line_with(text_of(&p->settings), row, name + 1);
    if (known == NULL)
        print(&p->settings, "%s\n", row);
    if (known == NULL || (starts_with(known, row) && known[strlen(row)] == '\n'))
        return true;
    return complain("%s:%zu: its settings differ: '%.*s' is '%s' here, but '%.*s' in an earlier "
                    "file. Merge only the shards of one run",
                    file->name, file->number, (int)name, row, row + name + 1,
                    (int)strcspn(known + name + 1, "\n"), known + name + 1);
}

/* Each reads a number that the words follow, and moves past those. */
static bool read_whole(const char **text, uint64_t *value, const char *words) {
    char *end = NULL;
    errno = 0;
    *value = strtoull(*text, &end, 10);
    const bool good = isdigit((unsigned char)**text) && errno == 0 && starts_with(end, words);
    *text = good ? end + strlen(words) : end;
    return good;
}

static bool read_real(const char **text, double *value, const char *words) {
    char *end = NULL;
    *value = strtod(*text, &end);
    const bool good = end != *text && isfinite(*value) && starts_with(end, words);
    *text = good ? end + strlen(words) : end;
    return good;
}

static bool precedes(const event_range *a, const event_range *b) {
    return a->key != b->key     ? a->key < b->key
           : a->seed != b->seed ? a->seed < b->seed
                                : a->first < b->first;
}

static bool share_streams(const event_range *a, const event_range *b) {
    return a->key == b->key && a->seed == b->seed;
}

/* Puts a range in its place, and joins it to those that it touches. */
static void insert_range(provenance *p, event_range r) {
    size_t count = 0, kept = 0;
    append(&p->ranges, &r, sizeof r);
    event_range *all = ranges_of(p, &count);
    for (size_t i = count - 1; i > 0 && precedes(&r, &all[i - 1]); i--) {
        all[i] = all[i - 1];
        all[i - 1] = r;
    }
    for (size_t i = 0; i < count; i++) {
        event_range next = all[i];
        if (kept > 0 && share_streams(&all[kept - 1], &next) &&
            all[kept - 1].first + all[kept - 1].count == next.first) {
            next.first = all[--kept].first;
            next.count += all[kept].count;
        }
        all[kept] = next;
        kept += next.count > 0;
    }
    p->ranges.count = kept * sizeof r;
}

static bool add_range(provenance *p, const char *text, const lines *file) {
    event_range r;
    if (!(read_whole(&text, &r.count, " from event ") && read_whole(&text, &r.first, ", seed ") &&
          read_whole(&text, &r.seed, ", sample ") &&
          read_whole(&text, &r.key, ", cross-section ") &&
          read_real(&text, &r.cross_section[0], " +- ") &&
          read_real(&text, &r.cross_section[1], " pb") && r.first + r.count >= r.first))
        return bad_line(file, "this range of events is damaged");
    size_t count = 0;
    const event_range *all = ranges_of(p, &count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t first = all[i].first > r.first ? all[i].first : r.first;
        if (share_streams(&all[i], &r) && first < all[i].first + all[i].count &&
            first < r.first + r.count)
            return complain(
                "%s:%zu: its events overlap those of an earlier file, from event %" PRIu64
                " with seed %" PRIu64 ": give each shard its own --first-event or --seed",
                file->name, file->number, first, r.seed);
    }
    if (r.count > 0)
        insert_range(p, r);
    return true;
}

static bool is_before_objects(const lines *file) {
    const char *rest = rest_of(file);
    return *rest != '\0' && strchr("#\r\n", *rest) != NULL && !starts_with(rest, "# BEGIN");
}

bool add_provenance(provenance *p, lines *file) {
    const bool is_first = p->versions.count == 0;
    bool good = true;
    while (good && is_before_objects(file)) {
        const char *line = next_line(file);
        if (!starts_with(line, LEAD))
            continue;
        const char *kind = line + strlen(LEAD) - 1, *value = kind + strcspn(kind, ":");
        value += *value != '\0';
        value += *value == ' ';
        if (starts_with(kind, " version:"))
            add_version(p, value);
        if (starts_with(kind, " header:") && is_first)
            print(&p->header, "%s\n", value);
        p->is_partial |= starts_with(kind, " other events:");
        good = starts_with(kind, " setting:")
                   ? add_setting(p, value, file)
                   : !starts_with(kind, " events:") || add_range(p, value, file);
    }
    return good;
}

/* Of one sample, the range that reaches furthest knows the cross-section best. Returns the place
 * of the next sample. */
static size_t sum_sample(const event_range *all, size_t count, size_t i, event_range *sum) {
    const event_range *furthest = &all[i];
    uint64_t events = 0;
    for (; i < count && all[i].key == furthest->key; i++) {
        events += all[i].count;
        furthest =
            all[i].first + all[i].count > furthest->first + furthest->count ? &all[i] : furthest;
    }
    *sum = *furthest;
    sum->count = events;
    return i;
}

/* The samples count by their events. Their stated errors may be too small. */
bool mean_cross_section(const provenance *p, double found[2]) {
    const double errors = 5, allowance = 0.05;
    size_t count = 0;
    const event_range *all = ranges_of(p, &count);
    double events = 0;
    bool agree = true;
    found[0] = found[1] = 0;
    for (size_t i = 0; i < count;) {
        event_range sample;
        i = sum_sample(all, count, i, &sample);
        const double *own = sample.cross_section,
                     share = (double)sample.count / fmax(events += (double)sample.count, 1);
        agree &= share == 1 || fabs(own[0] - found[0]) <=
                                   errors * hypot(own[1], found[1]) + allowance * fabs(found[0]);
        found[0] += share * (own[0] - found[0]);
        found[1] = hypot((1 - share) * found[1], share * own[1]);
    }
    return agree;
}

void free_provenance(provenance *p) {
    void *const blocks[] = {p->versions.at, p->settings.at, p->ranges.at, p->header.at};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++)
        free(blocks[k]);
}

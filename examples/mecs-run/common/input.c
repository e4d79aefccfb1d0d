#include "common/input.h"

#include "common/gzip.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    WAIT_MS = 100
};

static buffer opened; /* a struct stat for each input */

bool is_an_input(int file) {
    struct stat is, was;
    for (size_t i = 0; i < opened.count && fstat(file, &is) == 0; i += sizeof was) {
        memcpy(&was, opened.at + i, sizeof was);
        if (S_ISREG(is.st_mode) && is.st_dev == was.st_dev && is.st_ino == was.st_ino)
            return true;
    }
    return false;
}

static bool fail(input *in, const char *doing) {
    in->failed = true;
    return stop_signal == 0 && complain("%s: %s: %s", in->name, doing, strerror(errno));
}

/* Waits in short steps, so that a signal can end a run whose pipe is silent. */
static bool wait_for(input *in, struct pollfd *files, nfds_t count) {
    while (stop_signal == 0) {
        const int ready = poll(files, count, WAIT_MS);
        if (ready > 0)
            return true;
        if (ready < 0 && errno != EINTR)
            break;
    }
    return fail(in, "cannot wait");
}

static bool read_some(input *in, int file, char *bytes, size_t capacity, size_t *count) {
    ssize_t got = -1;
    while (got < 0) {
        if (!wait_for(in, &(struct pollfd){file, POLLIN, 0}, 1))
            return false;
        got = read(file, bytes, capacity);
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            return fail(in, "cannot read");
    }
    *count = (size_t)got;
    return true;
}

static void close_file(int *file) {
    if (*file >= 0)
        close(*file);
    *file = -1;
}

static bool start_unpacking(input *in) {
    int to[2], from[2];
    if (!make_pipe(to) || !make_pipe(from))
        return fail(in, "cannot make a pipe for gzip");
    (void)fcntl(to[1], F_SETFL, O_NONBLOCK);
    in->to_gzip = to[1];
    in->from_gzip = from[0];
    in->is_packed = true;
    const bool good = start_gzip(false, to[0], from[1], &in->gzip) ||
                      fail(in, "it is gzip data, and gzip cannot be run");
    close(to[0]);
    close(from[1]);
    return good;
}

/* Passes the file on to gzip until gzip has something to give. */
static bool feed_gzip(input *in) {
    while (in->to_gzip >= 0) {
        const bool has_bytes = in->held_start < in->held_end;
        struct pollfd files[2] = {
            {in->from_gzip, POLLIN, 0},
            {has_bytes ? in->to_gzip : in->file, has_bytes ? POLLOUT : POLLIN, 0}};
        if (!wait_for(in, files, 2))
            return false;
        if (files[1].revents != 0 && has_bytes) {
            const ssize_t put =
                write(in->to_gzip, in->held + in->held_start, in->held_end - in->held_start);
            in->held_start += put > 0 ? (size_t)put : 0;
            if (put < 0 && errno == EPIPE)
                close_file(&in->to_gzip);
        } else if (files[1].revents != 0) {
            in->held_start = in->held_end = 0;
            if (!read_some(in, in->file, in->held, sizeof in->held, &in->held_end))
                return false;
            if (in->held_end == 0)
                close_file(&in->to_gzip);
        }
        if (files[0].revents != 0)
            break;
    }
    return true;
}

static void end_unpacking(input *in) {
    const bool good = end_gzip(in->gzip);
    in->gzip = 0;
    if (good)
        return;
    if (!in->failed && stop_signal == 0)
        complain("%s: gzip failed to unpack it", in->name);
    in->failed = true;
}

/* What gzip gave before it failed is still passed on, and then the text simply ends. */
static int read_input(void *user, char *bytes, size_t capacity, size_t *count) {
    input *in = user;
    if (in->is_packed) {
        if (!feed_gzip(in) || !read_some(in, in->from_gzip, bytes, capacity, count))
            return 1;
        if (*count == 0 && in->gzip != 0)
            end_unpacking(in);
        return 0;
    }
    if (in->held_start == in->held_end)
        return !read_some(in, in->file, bytes, capacity, count);
    *count = in->held_end - in->held_start < capacity ? in->held_end - in->held_start : capacity;
    memcpy(bytes, in->held + in->held_start, *count);
    in->held_start += *count;
    return 0;
}

static bool start_input(input *in) {
    struct stat is;
    if (in->file < 0 || fstat(in->file, &is) != 0)
        return fail(in, "cannot open");
    append(&opened, &is, sizeof is);
    for (size_t count = 1; in->held_end < 2 && count > 0; in->held_end += count)
        if (!read_some(in, in->file, in->held + in->held_end, sizeof in->held - in->held_end,
                       &count))
            return false;
    return in->held_end < 2 || memcmp(in->held, "\x1f\x8b", 2) != 0 || start_unpacking(in);
}

input *open_input(const char *path) {
    input *in = allocate(1, sizeof *in);
    const bool standard = strcmp(path, "-") == 0;
    in->name = standard ? "standard input" : path;
    in->to_gzip = in->from_gzip = -1;
    in->file =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) : open(path, O_RDONLY | O_CLOEXEC);
    if (start_input(in))
        return in;
    close_input(in);
    return NULL;
}

mecs_source source_of(input *in) {
    return (mecs_source){read_input, in, in->name};
}

bool finish_input(input *in) {
    char rest[4096];
    size_t count = 0;
    while (in->gzip != 0 && !in->failed)
        (void)read_input(in, rest, sizeof rest, &count);
    return !in->failed;
}

void close_input(input *in) {
    if (in == NULL)
        return;
    if (in->gzip != 0) {
        kill(in->gzip, SIGKILL);
        in->failed = true; /* so that its end is no news */
        end_unpacking(in);
    }
    close_file(&in->file);
    close_file(&in->to_gzip);
    close_file(&in->from_gzip);
    free(in);
}

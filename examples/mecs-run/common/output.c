#include "common/output.h"

#include "common/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool same_file(int a, int b) {
    struct stat first, second;
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && !S_ISCHR(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

int open_output(output *out, size_t count, const char *path) {
    *out = (output){.file = -1};
    if (path == NULL)
        return 0;
    const bool standard = strcmp(path, "-") == 0;
    out->name = standard ? "standard output" : path;
    out->is_started = standard;
    out->file =
        standard ? STDOUT_FILENO : open(path, O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
    out->is_new = !standard && out->file >= 0;
    if (out->file < 0 && errno == EEXIST)
        out->file = open(path, O_WRONLY | O_CLOEXEC | O_CREAT, 0666);
    if (out->file < 0) {
        complain("%s: cannot write: %s", path, strerror(errno));
        return EXIT_BAD_INPUT;
    }
    bool clash = is_an_input(out->file);
    if (clash)
        complain("%s is an input of this run, and is not overwritten", out->name);
    for (const output *other = out - count; other < out && !clash; other++)
        if (other->file >= 0 && same_file(other->file, out->file))
            clash = !complain("two outputs would both go to %s", out->name);
    return clash ? EXIT_WRONG_CALL : 0;
}

static bool cut_to(const output *out, off_t size) {
    struct stat is;
    return out->file == STDOUT_FILENO || fstat(out->file, &is) != 0 || !S_ISREG(is.st_mode) ||
           ftruncate(out->file, size) == 0;
}

static bool fail(output *out) {
    if (!out->failed)
        complain("%s: cannot write: %s", out->name, strerror(errno));
    out->failed = true;
    return false;
}

bool write_output(output *out, const buffer *bytes) {
    if (out->file < 0 || out->failed)
        return !out->failed;
    if (!out->is_started && !cut_to(out, 0))
        return fail(out);
    out->is_started = true;
    for (size_t done = 0; done < bytes->count;) {
        const ssize_t put = write(out->file, bytes->at + done, bytes->count - done);
        if (put < 0 && errno != EINTR) {
            fail(out);
            (void)cut_to(out, out->written);
            return false;
        }
        done += put > 0 ? (size_t)put : 0;
    }
    out->written += (off_t)bytes->count;
    return true;
}

bool close_output(output *out) {
    if (out->name == NULL || out->file < 0)
        return true;
    if (out->is_new && !out->is_started)
        unlink(out->name);
    if (close(out->file) != 0)
        fail(out);
    out->file = -1;
    return !out->failed;
}

#include "common/output.h"

#include "common/gzip.h"
#include "common/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int standard_output = STDOUT_FILENO;

void keep_standard_output(void) {
    const int kept =
        standard_output == STDOUT_FILENO ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : -1;
    if (kept >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0)
        standard_output = kept;
}

static bool same_file(int a, int b) {
    struct stat first, second;
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && !S_ISCHR(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* gzip starts now, so that its lack is known before the run. It writes nothing until it is fed. */
static bool start_packing(output *out) {
    int ends[2];
    if (!make_pipe(ends))
        return complain("%s: cannot make a pipe for gzip: %s", out->name, strerror(errno));
    const bool good =
        start_gzip(true, ends[0], out->file, &out->gzip) ||
        complain("%s: its name asks for gzip, which cannot be run: %s", out->name, strerror(errno));
    close(ends[0]);
    out->to_gzip = ends[1];
    if (!good)
        close(ends[1]);
    return good;
}

static void end_packing(output *out) {
    if (!out->is_started)
        kill(out->gzip, SIGKILL);
    close(out->to_gzip);
    if (!end_gzip(out->gzip) && out->is_started && !out->failed)
        out->failed = !complain("%s: gzip failed to write it", out->name);
    out->gzip = 0;
}

int open_output(output *out, size_t count, const char *path) {
    *out = (output){.file = -1};
    if (path == NULL)
        return 0;
    const bool standard = strcmp(path, "-") == 0;
    out->name = standard ? "standard output" : path;
    out->is_started = standard;
    out->file =
        standard ? standard_output : open(path, O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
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
    if (clash)
        return EXIT_WRONG_CALL;
    return !ends_with(path, ".gz") || start_packing(out) ? 0 : EXIT_BAD_INPUT;
}

static bool cut_to(const output *out, off_t size) {
    struct stat is;
    return out->file == standard_output || fstat(out->file, &is) != 0 || !S_ISREG(is.st_mode) ||
           ftruncate(out->file, size) == 0;
}

static bool fail(output *out) {
    if (!out->failed)
        complain("%s: %s: %s", out->name,
                 out->gzip != 0 ? "gzip failed to write it" : "cannot write", strerror(errno));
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
        const ssize_t put =
            write(out->gzip != 0 ? out->to_gzip : out->file, bytes->at + done, bytes->count - done);
        if (put < 0 && errno != EINTR) {
            fail(out);
            if (out->gzip == 0)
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
    if (out->gzip != 0)
        end_packing(out);
    if (out->is_new && !out->is_started)
        unlink(out->name);
    if (close(out->file) != 0)
        fail(out);
    out->file = -1;
    return !out->failed;
}

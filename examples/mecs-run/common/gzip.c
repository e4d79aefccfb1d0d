#include "common/gzip.h"

#include "common/common.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    GZIP_WARNING = 2
};

bool make_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* On some systems posix_spawnp succeeds for a missing program, and only the child fails. */
static bool is_on_path(const char *name) {
    const char *folders = getenv("PATH");
    bool found = folders == NULL; /* the system then has its own list */
    while (!found && folders != NULL) {
        const int length = (int)strcspn(folders, ":");
        buffer path = {0};
        print(&path, "%.*s%s%s", length, folders, length > 0 ? "/" : "", name);
        found = access(path.at, X_OK) == 0;
        free(path.at);
        folders = folders[length] == ':' ? folders + length + 1 : NULL;
    }
    return found;
}

bool start_gzip(bool packs, int from, int to, pid_t *child) {
    char name[] = "gzip", pack[] = "-cf", unpack[] = "-dc";
    if (!is_on_path(name)) {
        *child = 0;
        errno = ENOENT;
        return false;
    }
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, from, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, to, STDOUT_FILENO);
    const int code = posix_spawnp(child, name, &actions, &attributes,
                                  (char *[]){name, packs ? pack : unpack, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    *child = code == 0 ? *child : 0;
    errno = code;
    return code == 0;
}

bool end_gzip(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) && (WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == GZIP_WARNING);
}

#include "io/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "ensemble/clock.h"

static const double PATIENCE = 3, RETRY_INTERVAL = 0.02;

/* The last holder removes the file, perhaps after we opened it. */
static bool still_named(const char *path, int descriptor) {
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

/* The killed job of another user may have left a file that we can only read. */
static int open_lock_file(const char *path) {
    const int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    return descriptor < 0 && errno == EACCES ? open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0666)
                                             : descriptor;
}

static Status wait_for(Lock *lock, const char *path, Error *error) {
    for (const double end = clock_now() + PATIENCE; clock_now() < end;) {
        const int descriptor = open_lock_file(path);
        if (descriptor < 0)
            return BAD_INPUT(error, "%s", strerror(errno));
        const bool locked = flock(descriptor, LOCK_EX | LOCK_NB) == 0;
        if (locked ? still_named(path, descriptor) : errno != EWOULDBLOCK) {
            *lock = (Lock){text_copy(path), descriptor, locked};
            return STATUS_OK;
        }
        close(descriptor);
        clock_sleep(RETRY_INTERVAL);
    }
    return BAD_INPUT(error,
                     "another job is writing it; wait for that job, or give another -output");
}

Status lock_acquire(Lock *lock, const char *target, Error *error) {
    char *path = text_format("%s.lock", target);
    const Status status = wait_for(lock, path, error);
    free(path);
    return status;
}

void lock_release(Lock *lock) {
    if (!lock->path)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    free(lock->path);
    *lock = (Lock){0};
}

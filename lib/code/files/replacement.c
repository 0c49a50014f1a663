/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LINKS 40

/* Makes `path` name another file, which if it is relative lies in the same folder. */
static bool move_to(char path[PATH_MAX], const char *name)
{
    const char *const slash = *name == '/' ? NULL : strrchr(path, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - path) : 0, size = strlen(name) + 1;
    if (folder + size > PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + folder, name, size);
    return true;
}

/* Goes to where a chain of symbolic links ends, whether or not a file is there yet. */
static bool follow_links(char path[PATH_MAX])
{
    char link[PATH_MAX];
    for (int i = 0; i < MOST_LINKS; i++) {
        const ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        if (!move_to(path, link))
            return false;
    }
    return true;
}

static void open_draft(tanner_replacement *file, const char *path)
{
    if (!move_to(file->target, path) || !follow_links(file->target))
        return;
    memcpy(file->draft, file->target, sizeof file->draft);
    unsigned attempt = 0;
    do {
        char name[64];
        snprintf(name, sizeof name, ".tanner-%ld-%u", (long)getpid(), attempt++);
        if (move_to(file->draft, name))
            file->descriptor = open(file->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (file->descriptor < 0 && errno == EEXIST);
    if (file->descriptor < 0)
        file->draft[0] = '\0';
}

bool tanner_replacement_open(tanner_replacement *file, const char *path)
{
    *file = (tanner_replacement){.descriptor = -1};
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        file->descriptor = open(path, O_WRONLY | O_CLOEXEC);
    } else if (exists ? access(path, W_OK) == 0 : errno == ENOENT) {
        open_draft(file, path);
        if (exists && file->descriptor >= 0)
            fchmod(file->descriptor, old.st_mode & 0777); /* Some file systems have no modes. */
    }
    return file->descriptor >= 0;
}

bool tanner_replacement_commit(tanner_replacement *file)
{
    /* Without the sync, a power cut soon after the renaming could leave an empty file. A file
     * system that has none says so with EINVAL. */
    const int descriptor = file->descriptor;
    if (*file->draft && fsync(descriptor) != 0 && errno != EINVAL)
        return false;
    file->descriptor = -1;
    if (close(descriptor) != 0 || (*file->draft && rename(file->draft, file->target) != 0))
        return false;
    file->draft[0] = '\0';
    return true;
}

void tanner_replacement_release(tanner_replacement *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (*file->draft)
        unlink(file->draft);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/disk.h"

#include "base/memory.h"
#include "code/place.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define CHUNK 65536

static bool fail_to(const char *verb, int cause, tanner_error *err)
{
    char reason[100] = "";
    strerror_r(cause, reason, sizeof reason);
    tanner_error_set(err, TANNER_ERROR_FILE, "cannot %s the file: %s", verb, reason);
    return false;
}

static bool read_chunks(FILE *file, size_t most, tanner_list *bytes, tanner_error *err)
{
    for (size_t got = CHUNK; got == CHUNK && bytes->count <= most;) {
        if (!tanner_list_reserve(bytes, CHUNK + 1, 1, err))
            return false;
        char *chunk = (char *)bytes->items + bytes->count;
        got = fread(chunk, 1, CHUNK, file);
        chunk[got] = '\0';
        bytes->count += got;
        const uint8_t first = *(const uint8_t *)bytes->items;
        if (first < 0xFE && memchr(chunk, 0, got)) /* UTF-16 has zeros, after its mark. */
            break;
    }
    return true;
}

bool tanner_file_read(const char *path, size_t most, tanner_list *bytes, tanner_error *err)
{
    FILE *file = fopen(path, "rb");
    const bool has_room = !file || read_chunks(file, most, bytes, err);
    const int cause = errno;
    const bool failed = !file || ferror(file);
    if (file)
        fclose(file);
    if (failed) {
        fail_to("read", cause, err);
        tanner_error_place(err, path, 0);
        errno = cause;
    }
    return has_room && !failed;
}

static bool write_and_close(int descriptor, tanner_file_writer *write, const void *content,
                            tanner_error *err)
{
    FILE *file = fdopen(descriptor, "w");
    const bool ok = (file || fail_to("write", errno, err)) && write(file, content, err) &&
                    ((fflush(file) == 0 && !ferror(file) && fsync(descriptor) == 0) ||
                     fail_to("write", errno, err));
    const bool closed = (file ? fclose(file) : close(descriptor)) == 0;
    return ok && (closed || fail_to("write", errno, err));
}

bool tanner_file_replace(const char *path, tanner_file_writer *write, const void *content,
                         tanner_error *err)
{
    const size_t size = strlen(path) + sizeof ".1000.part";
    char *temporary = tanner_alloc(size, 1, err);
    if (!temporary)
        return false;
    int descriptor;
    int attempt = 0;
    do {
        snprintf(temporary, size, "%s.%d.part", path, attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor < 0 && errno == EEXIST && ++attempt < 1000);

    const bool ok = (descriptor >= 0 || fail_to("write", errno, err)) &&
                    write_and_close(descriptor, write, content, err) &&
                    (rename(temporary, path) == 0 || fail_to("write", errno, err));
    if (!ok && descriptor >= 0)
        unlink(temporary);
    tanner_free(temporary);
    return ok;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/disk.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/spreadsheet.h"
#include "code/files/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHUNK 65536
#define LARGEST_LINE_FILE 1000000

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
        /* UTF-16 has zeros after its mark, and so have gzip and .pchk. */
        const uint8_t first = *(const uint8_t *)bytes->items;
        if (first < 0xFE && first != 0x1F && first != 0x80 && memchr(chunk, 0, got))
            break;
    }
    return true;
}

static bool refuse_size(const char *path, size_t most, tanner_error *err)
{
    (void)tanner_fail_at(err, path, 0, "a file of this kind may hold at most %zu MB",
                         tanner_divide_up(most, 1 << 20));
    errno = EFBIG;
    return false;
}

static void drop_byte_order_mark(tanner_list *bytes)
{
    char *const text = bytes->items;
    if (strncmp(text, "\xEF\xBB\xBF", 3) != 0)
        return;
    bytes->count -= 3;
    memmove(text, text + 3, bytes->count + 1);
}

bool tanner_file_read(const char *path, size_t most, tanner_list *bytes, tanner_error *err)
{
    struct stat found;
    if (stat(path, &found) == 0 && S_ISREG(found.st_mode) && (uint64_t)found.st_size > most)
        return refuse_size(path, most, err);
    FILE *file = fopen(path, "rb");
    const bool has_room = !file || read_chunks(file, most, bytes, err);
    const int cause = errno;
    const bool failed = !file || ferror(file);
    if (file)
        fclose(file);
    if (failed) {
        fail_to("read", cause, err);
        tanner_error_locate(err, path, 0);
        errno = cause;
    }
    if (!has_room || failed)
        return false;
    if (bytes->count > most)
        return refuse_size(path, most, err);
    drop_byte_order_mark(bytes);
    return true;
}

bool tanner_file_read_lines(const char *path, const char *blanks, tanner_line_reader *take,
                            void *user, tanner_error *err)
{
    tanner_list bytes = {0};
    bool ok = tanner_file_read(path, LARGEST_LINE_FILE, &bytes, err) &&
              (strlen(bytes.items) == bytes.count ||
               tanner_fail_at(err, path, 0, "this is not plain text; save it as UTF-8"));
    char *text = bytes.items;
    for (size_t number = 1; ok && *text; number++) {
        char *line = text;
        text += strcspn(text, "\r\n");
        text += strncmp(text, "\r\n", 2) == 0 ? 2 : *text != '\0';
        line[strcspn(line, "\r\n")] = '\0';
        char *const comment = strchr(line, '#');
        if (comment && !tanner_is_spreadsheet_error(comment))
            *comment = '\0';
        line += strspn(line, blanks);
        ok = !*line || take(user, line, err) || tanner_error_locate(err, path, number);
    }
    tanner_free(bytes.items);
    return ok;
}

/* Writes through a copy of the descriptor, since closing the stream closes that too. */
static bool write_to(int descriptor, tanner_file_writer *write, const void *content,
                     tanner_error *err)
{
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0)
        return fail_to("write", errno, err);
    FILE *file = fdopen(copy, "w");
    const bool ok = (file || fail_to("write", errno, err)) && write(file, content, err) &&
                    ((fflush(file) == 0 && !ferror(file)) || fail_to("write", errno, err));
    const bool closed = (file ? fclose(file) : close(copy)) == 0;
    return ok && (closed || fail_to("write", errno, err));
}

bool tanner_file_replace(const char *path, tanner_file_writer *write, const void *content,
                         tanner_error *err)
{
    tanner_replacement file;
    if (!tanner_replacement_open(&file, path))
        return fail_to("write", errno, err) || tanner_error_locate(err, path, 0);
    const bool ok = write_to(file.descriptor, write, content, err) &&
                    (tanner_replacement_commit(&file) || fail_to("write", errno, err));
    tanner_replacement_release(&file);
    return ok || tanner_error_locate(err, path, 0);
}

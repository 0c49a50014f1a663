/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code from its name or from a file. */
#include "base/memory.h"
#include "code/builtin/builtin.h"
#include "code/files/formats.h"

#include <errno.h>
#include <string.h>

#define CHUNK 65536

/* Stops early at what cannot be a code file, which the reader then refuses. */
static bool read_file(FILE *file, tanner_list *bytes, tanner_error *err)
{
    for (size_t got = CHUNK; got == CHUNK && bytes->count <= TANNER_MAX_TEXT;) {
        if (!tanner_list_reserve(bytes, CHUNK, 1, err))
            return false;
        char *chunk = (char *)bytes->items + bytes->count;
        got = fread(chunk, 1, CHUNK, file);
        bytes->count += got;
        const uint8_t first = *(const uint8_t *)bytes->items;
        if (first < 0xFE && memchr(chunk, 0, got)) /* UTF-16 has zeros, after its mark. */
            break;
    }
    return true;
}

static bool looks_like_path(const char *name)
{
    const char *dot = strrchr(name, '.');
    return name[0] == '/' || (dot && (dot[1] < '0' || dot[1] > '9'));
}

static void report(const char *path, int number, tanner_error *err)
{
    char reason[100] = "";
    strerror_r(number, reason, sizeof reason);
    const bool missing = number == ENOENT || number == ENOTDIR;
    if (missing && !looks_like_path(path)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "'%.200s' is neither a built-in code nor a file; ", path);
        tanner_suggest_names(path, err);
    } else {
        tanner_error_set(err, TANNER_ERROR_FILE, "cannot read the file: %s", reason);
        tanner_error_place(err, path, 0);
    }
}

tanner_code *tanner_code_open(const char *name_or_path, unsigned flags, tanner_error *err)
{
    const tanner_builtin *builtin = tanner_builtin_find(name_or_path);
    if (builtin) {
        tanner_draft draft = {.label = builtin->name};
        const bool ok = flags & TANNER_READ_TRANSPOSE
                            ? tanner_fail_at(err, draft.label, 0,
                                             "a built-in code is the right way round; transpose "
                                             "only files")
                            : builtin->fill(&draft, builtin, err);
        return tanner_draft_finish(&draft, ok, err);
    }

    FILE *file = fopen(name_or_path, "rb");
    if (!file) {
        report(name_or_path, errno, err);
        return NULL;
    }
    tanner_list bytes = {0};
    bool ok = read_file(file, &bytes, err);
    if (ok && ferror(file)) {
        report(name_or_path, errno, err);
        ok = false;
    }
    fclose(file);
    tanner_code *code =
        ok ? tanner_code_parse(bytes.items, bytes.count, name_or_path, flags, err) : NULL;
    tanner_free(bytes.items);
    return code;
}

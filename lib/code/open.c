/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code from its name or from a file. */
#include "base/memory.h"
#include "code/builtin/builtin.h"
#include "code/files/disk.h"
#include "code/files/formats.h"

#include <errno.h>
#include <string.h>

static bool looks_like_path(const char *name)
{
    const char *dot = strrchr(name, '.');
    return name[0] == '/' || (dot && (dot[1] < '0' || dot[1] > '9'));
}

static tanner_code *open_builtin(const tanner_builtin *builtin, unsigned flags, tanner_error *err)
{
    tanner_draft draft = {.label = builtin->name};
    bool ok = false;
    if (flags & TANNER_READ_TRANSPOSE)
        ok = tanner_fail_at(err, draft.label, 0,
                            "a built-in code is the right way round; transpose only files");
    else if (flags & TANNER_READ_CLEAR_DENOMINATORS)
        ok = tanner_fail_at(err, draft.label, 0,
                            "a built-in name always means the same matrix; clear denominators in "
                            "a file that has the fractions");
    else
        ok = builtin->fill(&draft, builtin, err);
    return tanner_draft_finish(&draft, ok, err);
}

tanner_code *tanner_code_open(const char *name_or_path, unsigned flags, tanner_error *err)
{
    const tanner_builtin *builtin = tanner_builtin_find(name_or_path);
    if (builtin)
        return open_builtin(builtin, flags, err);

    tanner_list bytes = {0};
    tanner_code *code = NULL;
    if (tanner_file_read(name_or_path, TANNER_MAX_TEXT, &bytes, err)) {
        code = tanner_code_parse(bytes.items, bytes.count, name_or_path, flags, err);
    } else if ((errno == ENOENT || errno == ENOTDIR) && !looks_like_path(name_or_path)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "'%.200s' is neither a built-in code nor a file; ", name_or_path);
        tanner_suggest_names(name_or_path, err);
    }
    tanner_free(bytes.items);
    return code;
}

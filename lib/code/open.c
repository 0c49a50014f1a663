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

static bool fill_builtin(tanner_draft *draft, const tanner_builtin *builtin,
                         const tanner_reading *how, tanner_error *err)
{
    draft->label = builtin->name;
    if (how->flags & TANNER_READ_TRANSPOSE)
        return tanner_fail_at(err, draft->label, 0,
                              "a built-in code is the right way round; transpose only files");
    if (how->flags & TANNER_READ_CLEAR_DENOMINATORS)
        return tanner_fail_at(err, draft->label, 0,
                              "a built-in name always means the same matrix; clear denominators in "
                              "a file that has the fractions");
    if (how->lifting || how->format || how->variable)
        return tanner_fail_at(err, draft->label, 0,
                              "a built-in name always means the same matrix; a lifting size, a "
                              "format and a variable say how to read a file");
    return builtin->fill(draft, builtin, err);
}

/* The draft's label is the name or the path. */
static tanner_code *open_draft(tanner_draft *draft, const tanner_reading *how, tanner_error *err)
{
    const char *const name = draft->label;
    const tanner_builtin *builtin = tanner_builtin_find(name);
    if (builtin)
        return tanner_draft_finish(draft, fill_builtin(draft, builtin, how, err), err);

    tanner_list bytes = {0};
    bool ok = tanner_file_read(name, TANNER_MAX_TEXT, &bytes, err);
    if (ok) {
        ok = tanner_draft_read_as(draft, bytes.items, bytes.count, how, err);
    } else if ((errno == ENOENT || errno == ENOTDIR) && !looks_like_path(name)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "'%.200s' is neither a built-in code nor a file; ", name);
        tanner_suggest_names(name, err);
    }
    tanner_free(bytes.items);
    return tanner_draft_finish(draft, ok, err);
}

tanner_code *tanner_code_open_as(const char *name_or_path, const tanner_reading *how,
                                 tanner_error *err)
{
    return open_draft(&(tanner_draft){.label = name_or_path}, how ? how : &(tanner_reading){0},
                      err);
}

tanner_code *tanner_code_open(const char *name_or_path, unsigned flags, tanner_error *err)
{
    return tanner_code_open_as(name_or_path, &(tanner_reading){.flags = flags}, err);
}

tanner_outcome tanner_code_convert(const char *name_or_path, const tanner_reading *how,
                                   const char *path, tanner_error *err)
{
    tanner_draft draft = {.label = name_or_path, .matrix_only = true};
    tanner_code *const code = open_draft(&draft, how ? how : &(tanner_reading){0}, err);
    tanner_outcome outcome = code ? tanner_code_export(code, path, err) : TANNER_FAILED;
    if (outcome == TANNER_WARNING && code->warning) {
        tanner_error_append(err, ". Also, %s", code->warning);
    } else if (outcome == TANNER_DONE && code->warning) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "%s", code->warning);
        outcome = TANNER_WARNING;
    }
    tanner_code_destroy(code);
    return outcome;
}

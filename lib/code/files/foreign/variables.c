/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/foreign/variables.h"

#include "base/memory.h"

#include <string.h>

#define MOST_NAMES_SHOWN 12

bool tanner_add_variable(tanner_list *variables, const tanner_variable *variable, tanner_error *err)
{
    return variables->count < TANNER_MAX_VARIABLES
               ? tanner_list_add(variables, variable, sizeof *variable, err)
               : tanner_fail(err, "the file has more than %d variables; save the matrix alone",
                             TANNER_MAX_VARIABLES);
}

static bool is_named(const tanner_variable *variable, const char *name)
{
    return variable->name.length == strlen(name) &&
           memcmp(variable->name.start, name, variable->name.length) == 0;
}

/* The only variable that has the name, if one is given, and is a table, if one is asked for. */
static tanner_variable *find_only(const tanner_list *variables, const char *name, bool table)
{
    tanner_variable *const all = variables->items, *found = NULL;
    for (size_t i = 0; i < variables->count; i++) {
        if ((name && !is_named(&all[i], name)) || (table && !all[i].is_table))
            continue;
        if (found)
            return NULL;
        found = &all[i];
    }
    return found;
}

static bool has_variable(const tanner_list *variables, const char *name)
{
    const tanner_variable *const all = variables->items;
    for (size_t i = 0; i < variables->count; i++)
        if (is_named(&all[i], name))
            return true;
    return false;
}

/* Unless the caller names one, it is the only table, or else the table H. */
static tanner_variable *choose(const tanner_list *variables, const char *wanted, tanner_error *err)
{
    if (!wanted && (has_variable(variables, "colptr") || has_variable(variables, "indptr"))) {
        (void)tanner_fail(err, "this seems to be JSON or a program's source with compressed sparse "
                               "columns or rows; in Python, make a scipy.sparse matrix of those "
                               "arrays and give that to tanner.code()");
        return NULL;
    }
    tanner_variable *found = find_only(variables, wanted, !wanted);
    if (!found && !wanted)
        found = variables->count == 1 ? variables->items : find_only(variables, "H", true);
    if (found)
        return found;
    if (wanted)
        (void)tanner_fail(err, "%s variable is named '%.60s'; the file has",
                          has_variable(variables, wanted) ? "more than one" : "no numeric", wanted);
    else
        (void)tanner_fail(err, "choose the array that holds the matrix with --variable NAME; the "
                               "file has");
    const tanner_variable *const all = variables->items;
    for (size_t i = 0; all && i < tanner_min(variables->count, MOST_NAMES_SHOWN); i++)
        tanner_error_append(err, "%s '%.*s'", i ? "," : "", TANNER_SHOW(all[i].name));
    tanner_error_append(err, variables->count > MOST_NAMES_SHOWN ? " and more"
                             : variables->count                  ? "."
                                                : " none, so leave --variable out");
    return NULL;
}

/* Blanks all but the ends of lines, and the lines that list columns. */
static void blank_others(char *from, const char *end)
{
    while (from < end) {
        const size_t length = tanner_min(strcspn(from, "\n"), end - from);
        const char *key, *const list = tanner_find_column_list(from, &key);
        const char *const after = list ? list + strspn(list, "0123456789-,;[] \t") : NULL;
        if (!after || after > end || !strchr("\n#%/", *after))
            memset(from, ' ', length);
        from += length + 1;
    }
}

static bool take_chosen(tanner_text *text, tanner_variable *chosen, bool is_octave,
                        tanner_draft *draft, tanner_error *err)
{
    tanner_cursor here = {chosen->start, draft->label, 1, err};
    for (const char *at = text->clean; at < chosen->start; at++)
        here.line += *at == '\n';
    text->variable_line = here.line;
    if (is_named(chosen, "G") && !text->format)
        tanner_draft_warn(draft, "the variable G was read as a parity-check matrix; use --format "
                                 "generator or --format parity-check to say which it is");
    if (is_octave ? !tanner_open_octave_variable(text, chosen, &here)
                  : !tanner_open_source_variable(text, chosen, &here, draft))
        return false;
    blank_others(text->clean, chosen->start);
    blank_others(chosen->end, chosen->end + strlen(chosen->end));
    return true;
}

bool tanner_take_variable(tanner_text *text, tanner_draft *draft, tanner_error *err)
{
    tanner_list variables = {0};
    bool ok = text->banner[0] || tanner_find_octave_variables(text->clean, &variables, err);
    const bool is_octave = variables.count > 0;
    if (ok && !is_octave && !text->banner[0])
        ok = tanner_find_source_variables(text->clean, &variables, err);
    tanner_variable *chosen = NULL;
    if (ok && (variables.count || text->variable)) {
        chosen = choose(&variables, text->variable, err);
        ok = chosen;
    }
    ok = ok ? !chosen || take_chosen(text, chosen, is_octave, draft, err)
            : tanner_error_locate(err, draft->label, 0);
    tanner_free(variables.items);
    return ok;
}

/* Writes the values anew as rows, all on the variable's first line. */
static bool cut_into_rows(tanner_text *text, size_t count, tanner_error *err)
{
    const size_t rows = text->table_rows, columns = text->table_columns;
    uint32_t *const offsets = tanner_alloc(count, sizeof *offsets, err);
    char *const table =
        offsets ? tanner_alloc(text->variable_line + strlen(text->clean) + 2, 1, err) : NULL;
    if (table) {
        tanner_cursor cursor = {.at = text->clean};
        tanner_token token;
        for (size_t i = 0; tanner_skip_to_token(&cursor) && tanner_take_token(&cursor, &token); i++)
            offsets[text->layout == TANNER_LAYOUT_FLAT_BY_ROWS ? i
                                                               : i % rows * columns + i / rows] =
                (uint32_t)(token.start - text->clean);
        char *out = (char *)memset(table, '\n', text->variable_line - 1) + text->variable_line - 1;
        for (size_t i = 0; i < count; i++) {
            cursor.at = text->clean + offsets[i];
            tanner_take_token(&cursor, &token);
            out = (char *)memcpy(out, token.start, token.length) + token.length;
            *out++ = (i + 1) % columns ? ' ' : TANNER_ROW_END;
        }
        tanner_free(text->clean);
        text->clean = table;
    }
    tanner_free(offsets);
    return table;
}

bool tanner_shape_variable(tanner_text *text, const char *label, tanner_error *err)
{
    const size_t rows = text->table_rows, columns = text->table_columns;
    if (!rows)
        return true;
    tanner_cursor cursor = {text->clean, label, 1, err};
    size_t found = 0, count = 0;
    for (size_t width; (width = tanner_take_row(&cursor, NULL, 0)) > 0; found++, count += width) {
        /* C fills a short row with zeros, which lists take as padding. */
        const bool is_padded = text->format == TANNER_FORMAT_CHECKS && width < columns;
        if (text->layout == TANNER_LAYOUT_TABLE && width != columns && !is_padded)
            return tanner_fail_here(
                &cursor,
                "this row has %zu entries, but the file states %zu rows of %zu; "
                "it may be cut short",
                width, rows, columns);
    }
    if (text->layout == TANNER_LAYOUT_TABLE ? found != rows : count != rows * columns)
        return tanner_fail_at(err, label, text->variable_line,
                              "the file states %zu rows of %zu, but this array has %zu %s; it may "
                              "be cut short",
                              rows, columns, text->layout == TANNER_LAYOUT_TABLE ? found : count,
                              text->layout == TANNER_LAYOUT_TABLE ? "rows" : "entries");
    return text->layout == TANNER_LAYOUT_TABLE || cut_into_rows(text, count, err);
}

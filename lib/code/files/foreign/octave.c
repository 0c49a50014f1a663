/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Octave's `save` writes as text. Comments give each variable's name, type and sizes. A real
 * matrix then stands row by row, and a sparse one as "row column value". Whole numbers and booleans
 * have their sizes on a line below "ndims", and then one value to a line, column by column. */
#include "code/files/foreign/variables.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    long long rows, columns, ones; /* -1 where the header has none. */
    bool is_matrix, is_sparse, is_flat;
    char *values;
} header;

static char *next_line(char *line)
{
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}

/* The value if the line is "# key: value", and else NULL. */
static const char *field(const char *line, const char *key)
{
    line += strspn(line, " \t");
    const char *const value = *line == '#' || *line == '%' ? tanner_after_key(line + 1, key) : NULL;
    return value ? value + strspn(value, " \t") : NULL;
}

static void read_size(const char *line, const char *key, long long *size)
{
    const char *const value = field(line, key);
    if (value && *value >= '0' && *value <= '9')
        *size = strtoll(value, NULL, 10);
}

static bool line_has(const char *line, const char *word)
{
    for (const size_t length = strlen(word); *line && *line != '\n'; line++)
        if (strncmp(line, word, length) == 0)
            return true;
    return false;
}

/* `line` follows the name. */
static header read_header(char *line)
{
    header h = {-1, -1, -1, false, false, false, NULL};
    long long dimensions = -1;
    for (; *line && strchr("#%\n", line[strspn(line, " \t")]) && !field(line, "name");
         line = next_line(line)) {
        const char *const type = field(line, "type");
        if (type) {
            h.is_sparse = line_has(type, "sparse");
            h.is_matrix = line_has(type, "matrix") && !line_has(type, "diagonal") &&
                          !line_has(type, "permutation") && !line_has(type, "complex");
        }
        read_size(line, "rows", &h.rows);
        read_size(line, "columns", &h.columns);
        read_size(line, "nnz", &h.ones);
        read_size(line, "ndims", &dimensions);
    }
    h.is_flat = dimensions == 2;
    if (h.is_flat) {
        char *rest;
        h.rows = strtoll(line, &rest, 10);
        h.columns = strtoll(rest + strspn(rest, ",;"), NULL, 10);
        line = next_line(line);
    }
    h.is_matrix &= h.rows > 0 && h.columns > 0 && (!h.is_sparse || h.ones >= 0);
    h.values = line;
    return h;
}

bool tanner_find_octave_variables(char *text, tanner_list *variables, tanner_error *err)
{
    if (!strstr(text, "name:"))
        return true;
    for (char *line = text; *line;) {
        const char *const name = field(line, "name");
        char *const start = line;
        line = next_line(line);
        if (!name)
            continue;
        const header h = read_header(line);
        for (line = h.values; *line && !field(line, "name");)
            line = next_line(line);
        const tanner_variable variable = {
            {name, strcspn(name, " \t\n,;")}, start, line, .is_table = h.rows > 1 && h.columns > 1};
        if (h.is_matrix && !tanner_add_variable(variables, &variable, err))
            return false;
    }
    return true;
}

bool tanner_open_octave_variable(tanner_text *text, tanner_variable *variable,
                                 const tanner_cursor *here)
{
    const header h = read_header(next_line(variable->start));
    if (!tanner_check_size(h.rows, h.columns, h.is_sparse ? h.ones : 0, here->label, here->line,
                           here->err))
        return false;
    variable->start = h.values;
    if (h.is_sparse) {
        text->layout = TANNER_LAYOUT_COORDINATES;
        text->rows = (size_t)h.rows;
        text->columns = (size_t)h.columns;
        text->ones = (size_t)h.ones;
    } else {
        text->layout = h.is_flat ? TANNER_LAYOUT_FLAT_BY_COLUMNS : TANNER_LAYOUT_TABLE;
        text->table_rows = (size_t)h.rows;
        text->table_columns = (size_t)h.columns;
    }
    return true;
}

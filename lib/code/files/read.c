/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Telling the format of a text, and which way round its matrix is. */
#include "code/files/formats.h"

#include "base/memory.h"
#include "code/encode/parity.h"

#include <string.h>

typedef bool format_reader(tanner_reader *);

bool tanner_reader_add(tanner_reader *reader, size_t row, size_t column, size_t shift)
{
    const tanner_cursor *cursor = &reader->cursor;
    if ((reader->entries.list.count + 1) * reader->entries.z > TANNER_MAX_ONES)
        return tanner_fail_here(cursor, "the matrix has more ones than the limit of %d",
                                TANNER_MAX_ONES);
    const tanner_entry entry = {(uint32_t)row, (uint32_t)column, (uint32_t)shift,
                                (uint32_t)cursor->line};
    return tanner_list_add(&reader->entries.list, &entry, sizeof entry, cursor->err);
}

bool tanner_reader_build(tanner_reader *reader)
{
    return tanner_graph_build(&reader->draft->graph, &reader->entries, reader->cursor.label);
}

static bool has_delays(tanner_cursor cursor)
{
    if (!strpbrk(cursor.at, "Dd"))
        return false;
    for (tanner_token token; tanner_skip_to_token(&cursor) && tanner_take_token(&cursor, &token);)
        if (tanner_token_has_delay(token))
            return true;
    return false;
}

/* Whether the rows below "rows columns ones" are a list of that many coordinates. A .qc file has
 * the same shape only if it has as many block rows as its circulants are large. */
static bool lists_coordinates(tanner_cursor cursor, const int64_t header[3])
{
    int64_t rows = 0;
    for (; tanner_skip_to_token(&cursor); rows++) {
        size_t tokens = 0;
        for (tanner_token token; tanner_take_token(&cursor, &token);)
            tokens++;
        if (tokens < 2 || tokens > 3 || (int64_t)tokens == header[0])
            return false;
    }
    return rows == header[2];
}

/* The first row of an alist has two sizes and that of a .qc file three, not all 0 or 1. */
static format_reader *choose_reader(tanner_cursor cursor, const tanner_text *text)
{
    if (text->banner[0])
        return tanner_read_mtx;
    if (text->period)
        return tanner_read_hd;
    const tanner_cursor start = cursor;
    const size_t tokens = tanner_count_tokens(cursor);
    int64_t header[3] = {0};
    bool sizes = false;
    tanner_token token;
    for (size_t i = 0; tokens <= 3 && tanner_take_token(&cursor, &token); i++)
        sizes |= tanner_token_integer(token, &header[i]) && header[i] > 1;
    if (sizes && tokens == 2)
        return tanner_read_alist;
    if (sizes && tokens == 3)
        return lists_coordinates(cursor, header) ? tanner_read_mtx : tanner_read_qc;
    return has_delays(start) ? tanner_read_hd : tanner_read_rows;
}

static bool transpose(tanner_draft *draft, tanner_error *err)
{
    tanner_graph old = draft->graph;
    const bool ok = tanner_graph_transpose(&draft->graph, &old, err);
    tanner_graph_free(&old);
    return ok;
}

static bool find_rank(const tanner_graph *graph, size_t *rank, tanner_error *err)
{
    const size_t columns = graph->columns;
    tanner_graph folded = {0};
    uint8_t *parity = tanner_alloc(columns, 1, err);
    const bool ok = parity && tanner_graph_copy(&folded, graph, err) &&
                    tanner_graph_find_structure(&folded, err) &&
                    tanner_choose_parity(&folded, parity, err);
    for (size_t column = 0; ok && column < columns; column++)
        *rank += parity[column];
    tanner_graph_free(&folded);
    tanner_free(parity);
    return ok;
}

/* An alist should list its columns first, but many list their rows. An alist that seems to have
 * more checks than bits is believed if that gives a rate of at least 1/4: read the wrong way round,
 * an ordinary matrix has a rate of 0, or a little more for each redundant check. */
static bool orient_alist(tanner_draft *draft, tanner_error *err)
{
    const size_t first = draft->graph.columns, second = draft->graph.rows;
    if (first > second)
        return true;
    size_t rank = 0;
    bool believed = first == second;
    if (!believed) {
        if (!transpose(draft, err) || !find_rank(&draft->graph, &rank, err))
            return tanner_error_locate(err, draft->label, 0);
        believed = 4 * (first - rank) >= first;
        if (believed && !transpose(draft, err))
            return false;
    }
    snprintf(draft->warning, sizeof draft->warning,
             "an alist does not say whether its columns or its rows come first; this one was read "
             "%s first, as %u bits and %u checks%s",
             believed ? "columns" : "rows", draft->graph.columns, draft->graph.rows,
             rank == first ? ", since the other way leaves no message bits"
                           : "; transpose it if that is wrong");
    return true;
}

static bool read_clean(tanner_reader *reader, tanner_error *err)
{
    tanner_draft *draft = reader->draft;
    if (!tanner_skip_to_token(&reader->cursor))
        return tanner_fail_here(&reader->cursor,
                                "the file is empty or holds no matrix; the formats are .alist, "
                                ".qc, .mtx, .hd and rows of 0 and 1 with spaces or commas between");
    format_reader *read = choose_reader(reader->cursor, reader->text);
    if (!read(reader) || (read == tanner_read_alist && !orient_alist(draft, err)))
        return false;
    if (read == tanner_read_hd)
        return true;
    if (reader->flags & TANNER_READ_CLEAR_DENOMINATORS)
        return tanner_fail_at(err, draft->label, 0,
                              "this is a block code, which has no denominators to clear");
    if (!(reader->flags & TANNER_READ_TRANSPOSE))
        return true;
    draft->warning[0] = '\0';
    /* Through the plain matrix, whose circulants are found again later. */
    tanner_graph folded = draft->graph;
    const bool ok = tanner_graph_expand(&draft->graph, &folded, err);
    tanner_graph_free(&folded);
    return ok && transpose(draft, err);
}

bool tanner_draft_read(tanner_draft *draft, const char *bytes, size_t length, unsigned flags,
                       tanner_error *err)
{
    tanner_text text;
    bool ok = tanner_text_clean(&text, bytes, length, draft, err);
    tanner_reader reader = {
        {text.clean, draft->label, 1, err}, &text, {1, .err = err}, draft, flags};
    ok = ok && read_clean(&reader, err);
    tanner_free(reader.entries.list.items);
    tanner_free(text.clean);
    return ok;
}

tanner_code *tanner_code_parse(const char *text, size_t length, const char *label, unsigned flags,
                               tanner_error *err)
{
    tanner_draft draft = {.label = label ? label : "text"};
    return tanner_draft_finish(&draft, tanner_draft_read(&draft, text, length, flags, err), err);
}

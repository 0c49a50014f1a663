/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Telling the format of a text, and which way round its matrix is. */
#include "code/files/formats.h"

#include "base/memory.h"
#include "code/encode/parity.h"
#include "code/files/foreign/foreign.h"
#include "code/files/generator.h"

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

/* Whether a row of 0 and 1 follows that is as long as one of two sizes. An alist has two numbers
 * there. */
static bool has_sized_rows(tanner_cursor cursor, const int64_t sizes[2])
{
    int64_t width = 0, value;
    tanner_skip_to_token(&cursor);
    const bool solid = tanner_count_tokens(cursor) == 1;
    for (tanner_token token; tanner_take_token(&cursor, &token);
         width += solid ? (int64_t)token.length : 1)
        if (solid ? strspn(token.start, "01") < token.length : !tanner_token_bit(token, &value))
            return false;
    return width > 2 && (width == sizes[0] || width == sizes[1]);
}

/* The first row of an alist has two sizes and that of a .qc file three, not all 0 or 1. */
static format_reader *choose_reader(tanner_cursor cursor, const tanner_text *text)
{
    if (text->banner[0])
        return tanner_read_mtx;
    if (text->layout == TANNER_LAYOUT_COORDINATES)
        return tanner_read_sparse;
    if (text->period)
        return tanner_read_hd;
    if (text->lifting)
        return tanner_read_qc;
    if (tanner_text_holds_lists(text))
        return text->format == TANNER_FORMAT_CHECKS ? tanner_read_checks : tanner_read_pairs;
    if (text->table_rows)
        return tanner_read_rows;
    const tanner_cursor start = cursor;
    const size_t tokens = tanner_count_tokens(cursor);
    int64_t header[3] = {0};
    bool sizes = false;
    tanner_token token;
    for (size_t i = 0; tokens <= 3 && tanner_take_token(&cursor, &token); i++)
        sizes |= tanner_token_integer(token, &header[i]) && header[i] > 1;
    if (sizes && tokens == 2)
        return has_sized_rows(cursor, header) ? tanner_read_sized_rows : tanner_read_alist;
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
static bool orient_alist(tanner_draft *draft, bool warns, tanner_error *err)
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
    if (warns)
        tanner_draft_warn(
            draft,
            "an alist does not say whether its columns or its rows come first; this one was read "
            "%s first, as %u bits and %u checks%s",
            believed ? "columns" : "rows", draft->graph.columns, draft->graph.rows,
            rank == first ? ", since the other way leaves no message bits"
                          : "; transpose it if that is wrong");
    return true;
}

/* Makes of the matrix in the file the H that the caller means. */
static bool settle_block_code(tanner_draft *draft, tanner_format format, unsigned flags,
                              bool is_alist, tanner_error *err)
{
    if (flags & TANNER_READ_CLEAR_DENOMINATORS)
        return tanner_fail_at(err, draft->label, 0,
                              "this is a block code, which has no denominators to clear");
    const bool turns = flags & TANNER_READ_TRANSPOSE, generates = format == TANNER_FORMAT_GENERATOR;
    if (is_alist && !orient_alist(draft, !turns, err))
        return false;
    if (turns || generates) {
        /* Through the plain matrix, whose circulants are found again later. */
        tanner_graph folded = draft->graph;
        const bool ok = tanner_graph_expand(&draft->graph, &folded, err);
        tanner_graph_free(&folded);
        if (!ok || (turns && !transpose(draft, err)))
            return false;
    }
    if (generates)
        return tanner_draft_from_generator(draft, err);
    /* Which way round the matrix is has been said or warned of by now, in these two cases. */
    const bool is_oriented = (is_alist || turns) && draft->graph.rows > draft->graph.columns;
    if (format != TANNER_FORMAT_PARITY_CHECK && !is_oriented)
        tanner_draft_warn_if_not_h(draft);
    return true;
}

static bool read_chosen(tanner_reader *reader, format_reader *read)
{
    const tanner_text *text = reader->text;
    const tanner_cursor *cursor = &reader->cursor;
    const bool takes_blanks = read == tanner_read_qc || read == tanner_read_checks;
    if (text->empty_cell_line && !takes_blanks)
        return tanner_fail_at(
            cursor->err, cursor->label, text->empty_cell_line,
            "a cell is empty; fill it in, with 0 for a zero of a plain matrix, or "
            "give --lifting Z if this is a table of shifts with blank blocks");
    return read(reader);
}

static bool read_clean(tanner_reader *reader, tanner_error *err)
{
    tanner_draft *draft = reader->draft;
    const tanner_text *text = reader->text;
    if (!tanner_skip_to_token(&reader->cursor))
        return tanner_fail_here(&reader->cursor,
                                "the file is empty or holds no matrix; the formats are .alist, "
                                ".qc, .mtx, .hd, and rows of 0 and 1, of shifts or of columns");
    const tanner_cursor start = reader->cursor;
    format_reader *read = choose_reader(start, text);
    const bool is_told = text->lifting || tanner_text_holds_lists(text);
    if (is_told && read != tanner_read_qc && read != tanner_read_checks &&
        read != tanner_read_pairs)
        return tanner_fail_at(
            err, draft->label, 0, "this is a %s, which needs no --%s; leave that out",
            text->period ? "periodic code" : "sparse matrix", text->lifting ? "lifting" : "format");
    if (read == tanner_read_hd && text->format)
        return tanner_fail_at(err, draft->label, 0,
                              "this is H(D), and --format is for block codes; leave that out");
    if (is_told && !tanner_refuse_other_tables(text, start))
        return false;
    if (!read_chosen(reader, read)) {
        if (err && err->kind == TANNER_ERROR_VALUE && !is_told && read != tanner_read_hd &&
            !text->banner[0] && read != tanner_read_sparse &&
            tanner_refuse_other_tables(text, start))
            tanner_suggest_flag(text, start);
        return false;
    }
    return read == tanner_read_hd ||
           settle_block_code(draft, text->format, reader->flags, read == tanner_read_alist, err);
}

static bool read_content(tanner_draft *draft, const char *bytes, size_t length, tanner_text *text,
                         unsigned flags, tanner_error *err)
{
    if (!tanner_refuse_binary(bytes, length, draft->label, err))
        return false;
    if (tanner_is_pchk(bytes, length)) {
        if (text->lifting || text->variable || tanner_text_holds_lists(text))
            return tanner_fail_at(err, draft->label, 0,
                                  "a .pchk file holds one plain matrix; leave out --lifting, "
                                  "--format and --variable");
        return tanner_read_pchk(draft, bytes, length, err) &&
               settle_block_code(draft, text->format, flags, false, err);
    }
    bool ok = tanner_text_clean(text, bytes, length, draft, err);
    tanner_reader reader = {
        {text->clean, draft->label, 1, err}, text, {1, .err = err}, draft, flags};
    ok = ok && read_clean(&reader, err);
    tanner_free(reader.entries.list.items);
    tanner_free(text->clean);
    return ok;
}

static bool take_reading(tanner_text *text, const tanner_reading *how, tanner_error *err)
{
    static const char *const formats[] = {"", "checks", "pairs", "generator", "parity-check"};
    *text = (tanner_text){.lifting = how->lifting, .variable = how->variable};
    for (size_t i = 1; how->format && i < sizeof formats / sizeof formats[0]; i++)
        if (strcmp(how->format, formats[i]) == 0)
            text->format = (tanner_format)i;
    if (how->format && !text->format)
        return tanner_fail(err,
                           "format: found '%.40s'; use checks, pairs, generator or parity-check",
                           how->format);
    if (how->lifting > TANNER_MAX_COLUMNS)
        return tanner_fail(err, "lifting: found %zu; use 1 to %d", how->lifting,
                           TANNER_MAX_COLUMNS);
    return !how->lifting || !tanner_text_holds_lists(text) ||
           tanner_fail(err,
                       "a lifting size is for a table of shifts, and the format '%s' has none; "
                       "leave one out",
                       how->format);
}

bool tanner_draft_read_as(tanner_draft *draft, const char *bytes, size_t length,
                          const tanner_reading *how, tanner_error *err)
{
    tanner_text text;
    if (!take_reading(&text, how, err))
        return false;
    if (!tanner_is_gzip(bytes, length))
        return read_content(draft, bytes, length, &text, how->flags, err);
    char *const unpacked = tanner_gunzip(bytes, &length, draft->label, err);
    const bool ok = unpacked && read_content(draft, unpacked, length, &text, how->flags, err);
    tanner_free(unpacked);
    return ok;
}

bool tanner_draft_read(tanner_draft *draft, const char *bytes, size_t length, unsigned flags,
                       tanner_error *err)
{
    return tanner_draft_read_as(draft, bytes, length, &(tanner_reading){.flags = flags}, err);
}

tanner_code *tanner_code_parse_as(const char *text, size_t length, const char *label,
                                  const tanner_reading *how, tanner_error *err)
{
    tanner_draft draft = {.label = label ? label : "text"};
    const bool ok =
        tanner_draft_read_as(&draft, text, length, how ? how : &(tanner_reading){0}, err);
    return tanner_draft_finish(&draft, ok, err);
}

tanner_code *tanner_code_parse(const char *text, size_t length, const char *label, unsigned flags,
                               tanner_error *err)
{
    return tanner_code_parse_as(text, length, label, &(tanner_reading){.flags = flags}, err);
}

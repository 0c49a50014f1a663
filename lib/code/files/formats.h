/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file formats, each with its reader and its writer. */
#ifndef TANNER_CODE_FILES_FORMATS_H
#define TANNER_CODE_FILES_FORMATS_H

#include "code/files/text.h"

#include <stdio.h>

/* Fills a draft, which has its label, from what a code file holds. */
bool tanner_draft_read(tanner_draft *draft, const char *bytes, size_t length, unsigned flags,
                       tanner_error *err);
bool tanner_draft_read_as(tanner_draft *draft, const char *bytes, size_t length,
                          const tanner_reading *how, tanner_error *err);

/* A reader starts at the first token and leaves the graph in the draft. */
typedef struct {
    tanner_cursor cursor;
    const tanner_text *text;
    tanner_entries entries;
    tanner_draft *draft;
    unsigned flags; /* Only the reader of H(D) heeds them itself. */
} tanner_reader;

/* Adds a term that stands on the present line. */
bool tanner_reader_add(tanner_reader *reader, size_t row, size_t column, size_t shift);

/* Makes the draft's graph from the terms. */
bool tanner_reader_build(tanner_reader *reader);

/* Reads the tokens of one row, and counts its columns. */
typedef bool tanner_row_reader(tanner_reader *reader, size_t row, size_t *columns, void *user);

/* Goes through a matrix that is written out in full, and leaves its size in the entries. */
bool tanner_read_table(tanner_reader *reader, tanner_row_reader *read_row, void *user,
                       size_t most_rows, size_t most_columns);

/* Whether the first row, or else the first column, is 0, 1, 2 ... or 1, 2, 3 ... and reaches 2. A
 * spreadsheet or pandas numbers a table so. */
bool tanner_is_numbered(tanner_cursor cursor, bool by_rows);

/* Warns if a table ends in a column that is blank throughout, and so was not counted. */
void tanner_warn_of_blank_column(tanner_reader *reader);

/* Refuses the last title line if it may be a row of so many entries. */
bool tanner_check_titles(const tanner_reader *reader, size_t entries);

/* Takes the first lists as columns. */
bool tanner_read_alist(tanner_reader *reader);
bool tanner_read_qc(tanner_reader *reader);
bool tanner_read_mtx(tanner_reader *reader);
/* Reads the rows "row column value" of a sparse variable, whose sizes the text has. */
bool tanner_read_sparse(tanner_reader *reader);
bool tanner_read_rows(tanner_reader *reader);
/* Reads rows of 0 and 1 below a line with their sizes. */
bool tanner_read_sized_rows(tanner_reader *reader);
bool tanner_read_hd(tanner_reader *reader);

/* A writer fails only for want of memory; the caller looks for errors of the file. */
bool tanner_write_alist(FILE *file, const tanner_code *code, tanner_error *err);
bool tanner_write_qc(FILE *file, const tanner_code *code, tanner_error *err);
bool tanner_write_mtx(FILE *file, const tanner_code *code, tanner_error *err);
bool tanner_write_txt(FILE *file, const tanner_code *code, tanner_error *err);
bool tanner_write_csv(FILE *file, const tanner_code *code, tanner_error *err);
bool tanner_write_hd(FILE *file, const tanner_code *code, tanner_error *err);

/* Writes a graph as a table with a cell for each column: `empty`, or its shifts joined by '+'. */
void tanner_write_table(FILE *file, const tanner_graph *graph, const char *empty,
                        void (*write_shift)(FILE *, uint32_t));

/* Whether the code sends each column of circulants whole or not at all. */
bool tanner_sends_whole_circulants(const tanner_code *code);

#endif

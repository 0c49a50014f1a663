/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats of other programs, which are read or named but never written. */
#ifndef TANNER_CODE_FILES_FOREIGN_FOREIGN_H
#define TANNER_CODE_FILES_FOREIGN_FOREIGN_H

#include "code/files/formats.h"

/* A row lists the columns of one check. */
bool tanner_read_checks(tanner_reader *reader);

/* A row has the row and the column of one 1. */
bool tanner_read_pairs(tanner_reader *reader);

/* Refuses by name a table that no flag would make a binary code of. `start` is at the first token.
 */
bool tanner_refuse_other_tables(const tanner_text *text, tanner_cursor start);

/* After a reader has failed, replaces its error if the table seems to need a flag. */
void tanner_suggest_flag(const tanner_text *text, tanner_cursor start);

bool tanner_is_gzip(const char *bytes, size_t length);

/* Returns the content, for tanner_free(), and changes `length` to its length. */
char *tanner_gunzip(const char *bytes, size_t *length, const char *label, tanner_error *err);

/* Radford Neal's binary parity-check files. */
bool tanner_is_pchk(const char *bytes, size_t length);
bool tanner_read_pchk(tanner_draft *draft, const char *bytes, size_t length, tanner_error *err);

/* Refuses by name the binary files that the library does not read. */
bool tanner_refuse_binary(const char *bytes, size_t length, const char *label, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whole text files, in and out. */
#ifndef TANNER_CODE_FILES_DISK_H
#define TANNER_CODE_FILES_DISK_H

#include "base/list.h"

#include <stdio.h>

/* Fills the empty `bytes` with the file, without UTF-8's byte-order mark, and puts a NUL behind
 * their count. Stops early at what is neither text, gzip nor .pchk, and refuses more than `most`
 * bytes. A failure to read leaves its cause in errno. */
bool tanner_file_read(const char *path, size_t most, tanner_list *bytes, tanner_error *err);

/* Calls `take` for each line of a small text file that holds more than `blanks` and a # comment.
 * The line comes without its leading blanks and its comment. An error begins with path and line. */
typedef bool tanner_line_reader(void *user, const char *line, tanner_error *err);
bool tanner_file_read_lines(const char *path, const char *blanks, tanner_line_reader *take,
                            void *user, tanner_error *err);

typedef bool tanner_file_writer(FILE *file, const void *content, tanner_error *err);

/* Writes beside the path and renames, so that a failure leaves an older file whole. Links are
 * followed, and pipes and devices are written directly. An error begins with the path. */
bool tanner_file_replace(const char *path, tanner_file_writer *write, const void *content,
                         tanner_error *err);

#endif

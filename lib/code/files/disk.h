/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whole text files, in and out. */
#ifndef TANNER_CODE_FILES_DISK_H
#define TANNER_CODE_FILES_DISK_H

#include "base/list.h"

#include <stdio.h>

/* Fills the empty `bytes` with the file, less UTF-8's byte-order mark, and puts a NUL behind their
 * count. Stops early at what cannot be text, and refuses more than `most` bytes. A failure to read
 * leaves its cause in errno. */
bool tanner_file_read(const char *path, size_t most, tanner_list *bytes, tanner_error *err);

typedef bool tanner_file_writer(FILE *file, const void *content, tanner_error *err);

/* Writes beside the path and renames, so that a failure leaves an older file whole. Links are
 * followed, and pipes and devices written as they are. The caller puts the path before the message.
 */
bool tanner_file_replace(const char *path, tanner_file_writer *write, const void *content,
                         tanner_error *err);

#endif

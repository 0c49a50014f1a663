/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A regular file is written under another name and then renamed, so that a failure leaves
 * an older file whole. Links are followed, and pipes and devices are written as they are.
 *
 * The simulation driver compiles this too, so it stands on the C library alone, and a failure
 * leaves its cause in errno. */
#ifndef TANNER_CODE_FILES_REPLACEMENT_H
#define TANNER_CODE_FILES_REPLACEMENT_H

#include <limits.h>
#include <stdbool.h>

typedef struct {
    int descriptor;                         /* To write to; -1 once it is closed. */
    char target[PATH_MAX], draft[PATH_MAX]; /* `draft` is empty where there is none. */
} tanner_replacement;

/* After a failure there is nothing to release. */
bool tanner_replacement_open(tanner_replacement *file, const char *path);

/* Closes the file, and renames it to its target. */
bool tanner_replacement_commit(tanner_replacement *file);

/* Call this last in any case. It removes a draft that was not committed. */
void tanner_replacement_release(tanner_replacement *file);

#endif

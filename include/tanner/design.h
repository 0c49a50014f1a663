/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Analysis and design of codes.
 *
 *  This is libtanner-design. It computes decoding thresholds, optimises degree distributions,
 *  constructs codes and chooses puncture patterns.
 *
 *  Every task works in the same way: create a design, set options by name, run it, and read the
 *  results by key. New tasks, options and results therefore break no compiled program.
 *
 *      tanner_design *design = tanner_design_create("threshold", &err);
 *      tanner_design_set(design, "lambda", "3", &err);
 *      tanner_design_set(design, "rho", "6", &err);
 *      tanner_design_run(design, NULL, NULL, NULL, &err);
 *      double db = tanner_design_number(design, "threshold_db");
 *
 *  A design may be used by one thread at a time, and several designs may run at once. The same
 *  options, including `seed`, give the same results. */
#ifndef TANNER_DESIGN_H
#define TANNER_DESIGN_H

#include <tanner/code.h>

/** Describes a task. The library owns it, and may add fields at the end. */
typedef struct {
    /** The name that tanner_design_create() takes, and a one-line summary for the user. */
    const char *name, *summary;
    /** Whether the task takes a code: "CODE" if it needs one, "[CODE]" if one is optional, and
     *  otherwise "". */
    const char *operand;
    const char *product; /**< Tells the user what tanner_design_save() writes. */
    /** For a task that makes a code, the file extensions that suit that code. Otherwise NULL. */
    const char *endings;
} tanner_design_task;

/** Returns task number `index`, or NULL past the last. A library that was built without FFTW or
 *  GLPK has no tasks. */
TANNER_API const tanner_design_task *tanner_design_task_at(size_t index);

/** One task, with its options and the results of its latest run. */
typedef struct tanner_design tanner_design;

/** Creates a design for the task with this name, such as "threshold". Returns NULL on failure. */
TANNER_API tanner_design *tanner_design_create(const char *task, tanner_error *err);
/** Frees a design and its results. NULL is allowed. */
TANNER_API void tanner_design_destroy(tanner_design *design);
/** Returns the description of the design's task. */
TANNER_API const tanner_design_task *tanner_design_task_of(const tanner_design *design);

/** Returns the task's option number `index`, or NULL past the last. */
TANNER_API const tanner_option *tanner_design_option_at(const tanner_design *design, size_t index);

/** Sets an option from text. If the name is unknown or the value is not valid, it returns false and
 *  changes nothing. */
TANNER_API bool tanner_design_set(tanner_design *design, const char *name, const char *value,
                                  tanner_error *err);

/** A callback that is called frequently during a run. It gets the name of the present stage, and
 *  the fraction of that stage that is done, from 0 to 1. If it returns false, the run stops and
 *  fails. */
typedef bool tanner_progress(void *user, const char *stage, double done);

/** Runs the task, and replaces the results of any earlier run. `code` is NULL for a task that takes
 *  none, and `progress` may be NULL. A warning says which requirement could not be met. */
TANNER_API tanner_outcome tanner_design_run(tanner_design *design, const tanner_code *code,
                                            tanner_progress *progress, void *user,
                                            tanner_error *err);

/** Returns the key of result number `index`, or NULL past the last. */
TANNER_API const char *tanner_design_key(const tanner_design *design, size_t index);
/** Returns a result as the command prints it. Returns NULL for an unknown key, and for a long
 *  list. */
TANNER_API const char *tanner_design_text(const tanner_design *design, const char *key);
/** Returns a result that is a single number, and NaN for any other key. */
TANNER_API double tanner_design_number(const tanner_design *design, const char *key);
/** Returns a result that is a list of numbers, and sets `*count` to its length. Returns NULL for
 *  any other key. */
TANNER_API const double *tanner_design_list(const tanner_design *design, const char *key,
                                            size_t *count);

/** Writes what the run made to a file. On failure, an existing file is left as it was. */
TANNER_API tanner_outcome tanner_design_save(const tanner_design *design, const char *path,
                                             tanner_error *err);

/** Returns the code that the run made, or NULL if it made none. The caller then owns the code, and
 *  must destroy it. */
TANNER_API tanner_code *tanner_design_take_code(tanner_design *design);

#endif

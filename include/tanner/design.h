/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file libtanner-design: thresholds, degree distributions, constructions and puncture patterns.
 *
 *  Every task works the same way. Create a design, set options by name, run it, and read the
 *  results by key. So new tasks, options and results break no compiled program.
 *
 *      tanner_design *design = tanner_design_create("threshold", &err);
 *      tanner_design_set(design, "lambda", "3", &err);
 *      tanner_design_set(design, "rho", "6", &err);
 *      tanner_design_run(design, NULL, NULL, NULL, &err);
 *      double db = tanner_design_number(design, "threshold_db");
 *
 *  A design belongs to one thread at a time, and several may run at once. The same options,
 *  `seed` among them, give the same results. */
#ifndef TANNER_DESIGN_H
#define TANNER_DESIGN_H

#include <tanner/code.h>

/** What a task takes and makes. The library owns it, and may add fields at the end. */
typedef struct {
    const char *name, *summary;
    const char *operand; /**< "CODE", "[CODE]" where a code is optional, or "". */
    const char *product; /**< What its file holds, for people. */
    const char *endings; /**< Of a task that makes a code: the formats that suit it. Else NULL. */
} tanner_design_task;

/** Task number `index`; NULL past the last. A library built without FFTW or GLPK has none. */
TANNER_API const tanner_design_task *tanner_design_task_at(size_t index);

typedef struct tanner_design tanner_design;

TANNER_API tanner_design *tanner_design_create(const char *task, tanner_error *err);
TANNER_API void tanner_design_destroy(tanner_design *design);
TANNER_API const tanner_design_task *tanner_design_task_of(const tanner_design *design);

/** The task's option number `index`; NULL past the last. */
TANNER_API const tanner_option *tanner_design_option_at(const tanner_design *design, size_t index);

/** Sets an option from text. On an unknown name or a bad value, changes nothing. */
TANNER_API bool tanner_design_set(tanner_design *design, const char *name, const char *value,
                                  tanner_error *err);

/** Is called often, with what is being done and how much of that is done, from 0 to 1.
 *  Returning false ends the run, as a failure. */
typedef bool tanner_progress(void *user, const char *stage, double done);

/** Does the work, and replaces the results of an earlier run. `code` is NULL for a task without
 *  one, and `progress` may be NULL. A warning says which request was not met. */
TANNER_API tanner_outcome tanner_design_run(tanner_design *design, const tanner_code *code,
                                            tanner_progress *progress, void *user,
                                            tanner_error *err);

/** The key of result number `index`; NULL past the last. */
TANNER_API const char *tanner_design_key(const tanner_design *design, size_t index);
/** A result as the command prints it; NULL for an unknown key and for a long list. */
TANNER_API const char *tanner_design_text(const tanner_design *design, const char *key);
/** A result that is one number; else NaN. */
TANNER_API double tanner_design_number(const tanner_design *design, const char *key);
/** A result that is a list of numbers; else NULL. */
TANNER_API const double *tanner_design_list(const tanner_design *design, const char *key,
                                            size_t *count);

/** Writes what the run made. A failure leaves an older file whole. */
TANNER_API tanner_outcome tanner_design_save(const tanner_design *design, const char *path,
                                             tanner_error *err);

/** Hands over the code that the run made, for the caller to destroy; NULL if it made none. */
TANNER_API tanner_code *tanner_design_take_code(tanner_design *design);

#endif

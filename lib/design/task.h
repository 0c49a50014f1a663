/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a task of the design library sees. A task is one tanner_task, listed in design.c; the
 * command's flags and the Python keywords follow from it. */
#ifndef TANNER_DESIGN_TASK_H
#define TANNER_DESIGN_TASK_H

#include "base/error.h"
#include "base/number.h"
#include "base/options.h"
#include "base/pool.h"

#include <tanner/design.h>
#include <tanner/pattern.h>

#define TANNER_TASK_MOST_OPTIONS 32

typedef struct {
    tanner_design_task about;
    const tanner_option *options;       /* Ends with a row without a name. */
    const char *const *decoder_options; /* Rows of the core's table that it takes too, or NULL. */
    bool (*run)(tanner_design *design, tanner_error *err);
} tanner_task;

/* The row that every task with random choices has. */
/* clang-format off */
#define TANNER_SEED_OPTION \
    {"seed", TANNER_OPTION_INTEGER, 0, "0", NULL, 0, 999999999, \
     "The seed of the random choices, so that a run can be repeated."}
/* clang-format on */

struct tanner_design {
    /* For the task to read. */
    const tanner_code *code; /* As `about.operand` asks. */
    tanner_options *decoder;

    /* For the task to set, if it makes one. The design saves and frees it. */
    tanner_code *made;
    tanner_puncture_order *order;

    const tanner_task *task;
    char *values[TANNER_TASK_MOST_OPTIONS];
    tanner_progress *progress;
    void *user;
    tanner_list results, file;
    tanner_pool pool;           /* Owns the texts and lists of the results. */
    tanner_error warning, lost; /* Each is set once it has a kind. `lost` is for memory. */
};

/* The task's own options. `given` also holds for an option that was set to its default. */
bool tanner_task_given(const tanner_design *design, const char *name);
const char *tanner_task_text(const tanner_design *design, const char *name);
/* `otherwise` stands for a word such as "auto". */
double tanner_task_number(const tanner_design *design, const char *name, double otherwise);
size_t tanner_task_count(const tanner_design *design, const char *name, size_t otherwise);
/* The index of a choice in its list, or 1 and 0 for a switch. */
int tanner_task_choice(const tanner_design *design, const char *name);
/* Reads a rate such as 0.75 or 3/4, between 0 and 1. */
bool tanner_task_rate(const tanner_design *design, const char *name, double *rate,
                      tanner_error *err);
/* Refuses the first of these options, the task's or the decoder's, that was given: "NAME means
 * nothing WHEN". `names` has spaces between them. */
bool tanner_task_refuse(const tanner_design *design, const char *names, const char *when,
                        tanner_error *err);

/* Reports progress; call it many times a second. False, with `err` set, when the user stops the
 * run. `design` may be NULL. */
bool tanner_task_go_on(const tanner_design *design, const char *stage, double done,
                       tanner_error *err);

/* Results, in the order in which they are printed. A key must be a constant. Where memory runs out
 * the run fails at its end, so there is nothing to check. */
void tanner_put_text(tanner_design *design, const char *key, const char *text);
/* Leaves out a NaN. */
void tanner_put_number(tanner_design *design, const char *key, double number, int decimals);
void tanner_put_count(tanner_design *design, const char *key, uint64_t count);
/* Returns room for the values, or NULL. */
double *tanner_put_list(tanner_design *design, const char *key, size_t count);
/* Adds to the file of a task that makes neither a code nor an order. Write fractions with
 * tanner_number_format(). */
void tanner_put_file(tanner_design *design, const char *format, ...) TANNER_PRINTF(2, 3);
/* Says that a request was not met. */
void tanner_put_warning(tanner_design *design, const char *format, ...) TANNER_PRINTF(2, 3);

void tanner_results_clear(tanner_design *design);

#endif

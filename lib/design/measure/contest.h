/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From several drafts of a code to the one that is handed out. Each draft is screened for short
 * cycles and low-weight codewords, the best few are simulated, and the winner is measured beside
 * the built-in codes. */
#ifndef TANNER_DESIGN_MEASURE_CONTEST_H
#define TANNER_DESIGN_MEASURE_CONTEST_H

#include "code/analysis/distance/spectrum.h"
#include "design/task.h"

#define TANNER_MOST_FINALISTS 6

/* The row of the tasks that hold a contest. */
/* clang-format off */
#define TANNER_EFFORT_OPTION \
    {"effort", TANNER_OPTION_NUMBER, 0, "auto", NULL, 0, 1000, \
     "A factor on the number of candidate codes and of simulated frames. At 0 nothing is " \
     "simulated. Auto is 1, or 0 above 200,000 bits."}
/* clang-format on */

typedef struct {
    tanner_code *code;
    size_t tag;   /* The caller's. */
    size_t girth; /* 0 where there is no cycle. */
    uint64_t cycles;
    tanner_lowest_weight lowest;
    double floor; /* The frame error rate, or a stream's bit error rate, from those codewords. */
} tanner_entrant;

/* The caller sets the first four fields, and zeroes the rest. */
typedef struct {
    tanner_design *design;
    double effort;
    size_t girth;     /* A larger one is no merit. */
    size_t finalists; /* So many are simulated. With 1, the screening decides alone. */
    size_t count;
    tanner_entrant best[TANNER_MOST_FINALISTS + 1]; /* By falling merit. */
} tanner_contest;

/* The option `effort`, for a code with so many bits in a frame or a block. */
double tanner_task_effort(const tanner_design *design, size_t bits);

/* Takes over the code, whatever the result. */
bool tanner_contest_enter(tanner_contest *contest, tanner_code *code, size_t tag,
                          tanner_error *err);

/* Whether there is an entrant whose codewords will not cause a floor that matters. */
bool tanner_contest_is_sound(const tanner_contest *contest);

/* Moves the winner to best[0], and its code to the design. There must be an entrant. */
bool tanner_contest_decide(tanner_contest *contest, tanner_error *err);

/* Adds the winner's `lowest_weight` and the results of its check. With `warns`, it warns of a floor
 * and of a built-in code that does better. */
bool tanner_contest_report(const tanner_contest *contest, bool warns, tanner_error *err);

void tanner_contest_free(tanner_contest *contest);

/* Searches a code that was made without a contest, and adds `lowest_weight`. */
bool tanner_put_lowest_weight(tanner_design *design, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Typed access to options, for the core. `options` may be NULL wherever it is const. */
#ifndef TANNER_BASE_OPTIONS_H
#define TANNER_BASE_OPTIONS_H

#include <tanner/base.h>

#define TANNER_LONGEST_LIST 1000

/* The rows of the table. */
typedef enum {
    TANNER_OPT_SCHEDULE,
    TANNER_OPT_RULE,
    TANNER_OPT_PRECISION,
    TANNER_OPT_ITERATIONS,
    TANNER_OPT_EARLY_STOP,
    TANNER_OPT_FACTOR,
    TANNER_OPT_OFFSET,
    TANNER_OPT_SCALE,
    TANNER_OPT_WINDOW,
    TANNER_OPT_UPDATES,
    TANNER_OPT_PERTURB,
    TANNER_OPT_PERTURB_TRIES,
    TANNER_OPT_PERTURB_NOISE,
    TANNER_OPT_PERTURB_SEED,
    TANNER_OPT_FLIP_PATTERNS,
    TANNER_OPT_SYNC,
    TANNER_OPT_ALPHA,
    TANNER_OPT_SORT,
    TANNER_OPT_LEVELS,
    TANNER_OPT_ZETA,
    TANNER_OPT_CLAMP,
    TANNER_OPT_KNOWN_BITS,
    TANNER_OPT_INPUT,
    TANNER_OPT_INVERT,
    TANNER_OPT_OUTPUT,
    TANNER_OPT_SPAN,
    TANNER_OPT_THREADS,
    TANNER_OPT_ENDING,
    TANNER_OPT_PADDING,
    TANNER_OPT_PUNCTURE,
    TANNER_OPT_CRC,
    TANNER_OPT_OSD,
    TANNER_OPT_PICKS,
    TANNER_OPT_COUNT
} tanner_option_id;

/* For sets of options. */
#define TANNER_OPTION_BIT(name) (UINT64_C(1) << TANNER_OPT_##name)

/* The choices, in the order of the table. Rules and schedules are rows of decode/tables.h. */
enum { TANNER_PRECISION_AUTO, TANNER_PRECISION_INT8, TANNER_PRECISION_FLOAT };
enum { TANNER_INPUT_FLOAT, TANNER_INPUT_INT8, TANNER_INPUT_BITS };
typedef enum {
    TANNER_OUTPUT_BITS,
    TANNER_OUTPUT_POSTERIOR,
    TANNER_OUTPUT_EXTRINSIC,
    TANNER_OUTPUT_WORD
} tanner_output;
enum { TANNER_SPAN_MESSAGE, TANNER_SPAN_SENT };
enum { TANNER_SORT_ALWAYS, TANNER_SORT_ONCE };
enum { TANNER_FORM_AUTO, TANNER_FORM_MANY, TANNER_FORM_ONE, TANNER_FORM_ONE_IN_TURN };
enum { TANNER_LEVELS_AUTO, TANNER_LEVELS_2, TANNER_LEVELS_3, TANNER_LEVELS_4, TANNER_LEVELS_SOFT };
enum { TANNER_ENDING_TERMINATED, TANNER_ENDING_OPEN };
enum { TANNER_PADDING_ZEROS, TANNER_PADDING_MARKED };

/* Checks a value against a row, which need not be of the table. Returns its one spelling, as new
 * text. */
char *tanner_option_spell(const tanner_option *option, const char *value, tanner_error *err);

tanner_options *tanner_options_copy(const tanner_options *options, tanner_error *err);

/* Whether the option has a value other than its default. */
bool tanner_options_has(const tanner_options *options, tanner_option_id id);
const char *tanner_options_text(const tanner_options *options, tanner_option_id id);
/* The value of an integer or number; NaN for a word such as "auto", or a list. */
double tanner_options_number(const tanner_options *options, tanner_option_id id);
/* Writes the first `room` values of a list, and returns how many it has: 0 for a word. */
size_t tanner_options_list(const tanner_options *options, tanner_option_id id, float *values,
                           size_t room);
/* The index of a choice in its list, or 1 and 0 for a switch. */
int tanner_options_choice(const tanner_options *options, tanner_option_id id);

/* Replaces "auto" with `number`. */
bool tanner_options_settle(tanner_options *options, tanner_option_id id, double number,
                           tanner_error *err);

/* Sets a list of at least one value, whatever the option held. */
bool tanner_options_set_list(tanner_options *options, tanner_option_id id, const float *values,
                             size_t count, tanner_error *err);

/* Refuses any option that is set but does not apply to `user`, one TANNER_FOR_ bit. */
bool tanner_options_check_use(const tanner_options *options, unsigned user, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The inside of a code, and the draft from which readers and built-in tables make one. */
#ifndef TANNER_CODE_CODE_H
#define TANNER_CODE_CODE_H

#include "base/error.h"
#include "code/convolutional/long_tail.h"
#include "code/convolutional/tail.h"
#include "code/matrix/matrix.h"

struct tanner_code {
    tanner_pool pool;
    char *name, *warning;
    tanner_graph graph;
    size_t n, k, rank, memory, dummies;
    uint32_t *info, *sent;
    uint32_t *rising_info; /* The same list as `info`, unless a message order was given. */
    bool info_is_default;  /* The matrix alone gave the information columns. */
    tanner_runs info_runs, sent_runs;

    /* NULL, unless a standard fixes the parity by a generator matrix of circulants. It then holds
     * the first row of the circulant for each information column and each parity column: z bits,
     * right-aligned in whole bytes, the most significant first. */
    const uint8_t *generator;

    /* NULL, unless this is a shortened built-in code. The mother code then encodes and decodes for
     * it. The mother's first message bits are zeros and are not sent, and zeros may follow the
     * rest. */
    tanner_code *mother;

    /* Only a convolutional code (one with memory) has these. At most one of the tails is set. */
    size_t window; /* The default of that option, or 0 for the usual one. */
    tanner_recursion recursion;
    tanner_tail *tail;
    tanner_long_tail *long_tail;
};

/* Refuses a convolutional code without a tail. */
bool tanner_code_check_tail(const tanner_code *code, const char *remedy, tanner_error *err);

/* The instants that bring the encoder to the zero state after a message of `instants`. */
size_t tanner_code_ending(const tanner_code *code, size_t instants);

/* How many columns of a rising list lie before `column`. */
size_t tanner_columns_before(const uint32_t *rising, size_t count, size_t column);

/* How many columns before `column` are sent, and whether `column` itself is sent. */
size_t tanner_code_sent_before(const tanner_code *code, size_t column);
bool tanner_code_sends(const tanner_code *code, size_t column);

/* Copies the k message bits out of a word of all the columns. */
void tanner_code_pick_message(const tanner_code *code, const uint8_t *word, uint8_t *message);

/* Makes the block code of [I H], whose message is all the columns of H. The identity is one of
 * circulants, so for DVB's codes its columns are not in the order of the rows of H. */
tanner_code *tanner_code_with_identity(const tanner_code *code, tanner_error *err);

/* Refuses a `crc` that does not suit the code or the other options. */
bool tanner_code_check_crc(const tanner_code *code, const tanner_options *options,
                           tanner_error *err);

/* Columns that a file or a caller names, not yet checked. */
typedef struct {
    bool given;
    size_t line;
    tanner_list runs; /* Of tanner_run. */
} tanner_column_set;

typedef struct {
    const char *label;
    tanner_graph graph;
    bool convolutional;
    size_t dummies, window;
    tanner_column_set info, punctured;
    bool info_in_order;  /* The message fills the columns in the order of `info`. */
    bool info_is_proven; /* `info` is that of a code with the same matrix. */
    bool matrix_only;    /* The code is only to be exported, so its k may stay 0. */
    size_t known_rank;   /* If not 0, the last columns are trusted to hold the parity. */
    const uint8_t *generator;
    tanner_code *mother;
    char warning[768];
} tanner_draft;

/* Adds to the warning that the code will have. */
void tanner_draft_warn(tanner_draft *draft, const char *format, ...) TANNER_PRINTF(2, 3);

/* If memory runs out, tanner_draft_finish() fails. */
void tanner_column_set_add(tanner_column_set *set, size_t start, size_t length, tanner_error *err);

/* Fills a draft, which has its label, as tanner_code_periodic() does. */
bool tanner_draft_periodic(tanner_draft *draft, size_t memory, uint64_t seed, tanner_error *err);

/* Makes the code if `filled`, and frees the draft in any case. */
tanner_code *tanner_draft_finish(tanner_draft *draft, bool filled, tanner_error *err);

#endif

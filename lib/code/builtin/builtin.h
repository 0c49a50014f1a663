/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The built-in codes. A name always means the same matrix. */
#ifndef TANNER_CODE_BUILTIN_BUILTIN_H
#define TANNER_CODE_BUILTIN_BUILTIN_H

#include "code/code.h"

typedef struct tanner_builtin tanner_builtin;

struct tanner_builtin {
    const char *name;
    bool (*fill)(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err);
    const void *table; /* `fill` gives `table` and `size` their meaning. */
    uint32_t size;
};

typedef struct {
    const tanner_builtin *codes;
    size_t count;
} tanner_builtin_set;

#define TANNER_BUILTIN_SET(name, codes)                                                            \
    const tanner_builtin_set name = {codes, sizeof(codes) / sizeof((codes)[0])}

extern const tanner_builtin_set tanner_own_codes, tanner_convolutional_codes, tanner_ieee_codes,
    tanner_nr_codes, tanner_dvb_codes, tanner_ccsds_codes, tanner_frame_codes,
    tanner_protocol_codes;

/* Finds a name in any letter case. Returns NULL if there is no such code. */
const tanner_builtin *tanner_builtin_find(const char *name);

/* Adds the nearest names to the message in `err`. */
void tanner_suggest_names(const char *name, tanner_error *err);

/* A `fill` for a table that is the text of a code file. */
bool tanner_fill_from_text(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err);

/* Ends a `fill` whose matrix has full rank and its parity in the last columns. */
bool tanner_fill_from_entries(tanner_draft *draft, tanner_entries *entries);

#endif

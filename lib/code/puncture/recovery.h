/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the checks can work out of the bits that are not sent. */
#ifndef TANNER_CODE_PUNCTURE_RECOVERY_H
#define TANNER_CODE_PUNCTURE_RECOVERY_H

#include <tanner/pattern.h>

/* The check nodes of each column in `units` frames or instants, whose delays wrap around. They are
 * a whole number of the code's periods. */
typedef struct {
    size_t rows, columns;
    size_t *start; /* Column c has the checks start[c] to start[c + 1] - 1. */
    uint32_t *checks;
} tanner_wrapped_graph;

/* Free the graph whatever the result. */
bool tanner_wrap_graph(tanner_wrapped_graph *g, const tanner_code *code, size_t units,
                       tanner_error *err);
void tanner_wrapped_graph_free(tanner_wrapped_graph *g);

/* The column of that graph that is sent at `position`. */
size_t tanner_wrapped_column(const tanner_code *code, size_t position);

typedef struct {
    size_t lost, columns; /* So many of so many bits stay erased, even without noise. */
    bool is_bare;         /* No more bits are sent than the message has. */
    /* Whether a check is sure to fail if every bit that is sent is inverted. */
    bool notices_inversion;
} tanner_recovery;

/* `left_out` is repeated after `period` positions, and is 0 where a bit is sent. A stream is judged
 * far from its ends. Where code and pattern repeat only after very long, the first frames stand for
 * all, and a stream is taken to lose nothing. */
bool tanner_recovery_find(tanner_recovery *found, const tanner_code *code, const uint8_t *left_out,
                          size_t period, tanner_error *err);

/* The least number of positions after which a mask repeats. */
size_t tanner_mask_period(const char *mask);

#endif

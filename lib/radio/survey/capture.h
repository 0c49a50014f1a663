/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The segments of a survey's input that have the most power, so that one burst in a long silence
 * is still seen. */
#ifndef TANNER_RADIO_SURVEY_CAPTURE_H
#define TANNER_RADIO_SURVEY_CAPTURE_H

#include "radio/sync/iq.h"

#include <tanner/base.h>

#define TANNER_SEGMENT 16384 /* Samples. */
#define TANNER_KEPT_SEGMENTS 16
#define TANNER_SHORTEST_SEGMENT 4096

typedef struct {
    tanner_iq samples[TANNER_SEGMENT];
    size_t count;
    tanner_iq dc;
    double power; /* Without the DC. */
} tanner_segment;

/* A zeroed capture is empty. */
typedef struct {
    tanner_segment segments[TANNER_KEPT_SEGMENTS + 1];
    size_t filling; /* The others are kept, or still empty. */
    uint64_t samples, bad_values;
    double least_power;
} tanner_capture;

typedef struct {
    const tanner_segment *segments[TANNER_KEPT_SEGMENTS + 1];
    size_t count;
} tanner_selection;

void tanner_capture_push(tanner_capture *capture, const float *samples, size_t count);

/* The segments that stand out from the quietest, or all if none does. */
tanner_selection tanner_capture_select(tanner_capture *capture);

/* As `clipped` in a finding. */
double tanner_selection_clipped(const tanner_selection *selection);

#endif

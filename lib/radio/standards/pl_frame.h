/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The physical layer of DVB-S2 (EN 302 307-1, 5.5): the PL header, the pilots and the scrambling.
 */
#ifndef TANNER_RADIO_STANDARDS_PL_FRAME_H
#define TANNER_RADIO_STANDARDS_PL_FRAME_H

#include "radio/sync/iq.h"

#define TANNER_PL_HEADER 90
#define TANNER_PL_START 26 /* The start of frame, with which every header begins. */
#define TANNER_PL_PILOTS 36
#define TANNER_PL_PILOT_SPACING 1440 /* Symbols of data. */
#define TANNER_PL_DUMMY 3240         /* Symbols behind a dummy frame's header. */
#define TANNER_PL_LONGEST 33282

/* A header's code is 4 times its MODCOD, plus these. */
enum {
    TANNER_PL_HAS_PILOTS = 1,
    TANNER_PL_IS_SHORT = 2,
    TANNER_PL_IS_S2X = 128,
    TANNER_PL_CODES = 256
};

typedef struct {
    tanner_iq plain[TANNER_PL_HEADER];       /* The header of code 0. */
    tanner_iq scrambling[TANNER_PL_LONGEST]; /* Of a frame, with 1 for its header. */
} tanner_pl_tables;

void tanner_pl_tables_init(tanner_pl_tables *tables, uint32_t gold_code);

void tanner_pl_header(const tanner_pl_tables *tables, size_t code, tanner_iq *header);

/* Finds the code whose header the values resemble most, at any phase, and returns the power of
 * their correlation with it. */
float tanner_pl_recognise(const tanner_pl_tables *tables, const tanner_iq *values, size_t *code);

/* The symbols of a whole frame that has so many of data. */
static inline size_t tanner_pl_length(size_t data_symbols, bool has_pilots)
{
    return TANNER_PL_HEADER + data_symbols +
           (has_pilots ? (data_symbols - 1) / TANNER_PL_PILOT_SPACING * TANNER_PL_PILOTS : 0);
}

#endif

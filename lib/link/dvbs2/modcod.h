/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The combinations of modulation and code rate of DVB-S2 (EN 302 307-1, tables 12 and 13). */
#ifndef TANNER_LINK_DVBS2_MODCOD_H
#define TANNER_LINK_DVBS2_MODCOD_H

#include <tanner/base.h>

#define TANNER_DVBS2_MODCODS 28 /* They are numbered from 1, since 0 is a dummy frame. */
#define TANNER_DVBS2_RATES 11
#define TANNER_DVBS2_NORMAL_BITS 64800
#define TANNER_DVBS2_SHORT_BITS 16200

typedef struct {
    unsigned number;
    bool is_short;
    const char *name;                 /* Such as "QPSK 1/2". */
    const char *code, *constellation; /* Their built-in names. */
    const char *interleaver;          /* NULL for QPSK, which has none. */
    size_t rate;                      /* The index of the code rate, rising from 0. */
    size_t bits;                      /* In a symbol. */
    size_t symbols;                   /* In a frame, without its header and pilots. */
    /* The Es/N0 at which one packet in ten million is lost. The standard gives it for normal
     * frames only, and short frames need about 0.3 dB more. */
    double threshold_db;
} tanner_dvbs2_modcod;

/* NULL for a dummy frame, a reserved number, and a short frame at rate 9/10. */
const tanner_dvbs2_modcod *tanner_dvbs2_modcod_at(unsigned number, bool is_short);

#endif

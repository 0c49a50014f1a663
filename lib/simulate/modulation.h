/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bits through an interleaver, a mapper, a channel, a demapper and a deinterleaver. */
#ifndef TANNER_SIMULATE_MODULATION_H
#define TANNER_SIMULATE_MODULATION_H

#include "base/pool.h"

#include <tanner/simulate.h>

typedef struct {
    tanner_modulation description; /* With every choice settled. */
    tanner_constellation *constellation;
    tanner_demapper *demapper;
    tanner_interleaver *interleaver; /* May be NULL. */
    size_t length;                   /* Of the interleaver's block. */
    size_t capacity, filled;         /* In bits. The capacity is whole blocks, and whole symbols. */
    tanner_pool pool;
    uint8_t *bits, *sent;
    float *received, *llr;
} tanner_modem_path;
typedef void tanner_llr_sink(void *user, const float *llr, size_t count);

/* The fields of `wanted` are as for tanner_simulator_modulate(). `code` may be NULL. */
tanner_modem_path *tanner_modem_path_create(const tanner_modulation *wanted,
                                            const tanner_code *code, tanner_error *err);
void tanner_modem_path_destroy(tanner_modem_path *path);

/* Gives `sink` an LLR for each bit, once a block of bits is whole. */
void tanner_modem_path_send(tanner_modem_path *path, tanner_channel *channel, const uint8_t *bits,
                            size_t count, tanner_llr_sink *sink, void *user);
/* Sends the partial block too. */
void tanner_modem_path_finish(tanner_modem_path *path, tanner_channel *channel,
                              tanner_llr_sink *sink, void *user);

#endif

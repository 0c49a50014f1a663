/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bits through an interleaver, a mapper, a channel, a demapper and a deinterleaver. */
#ifndef TANNER_SIMULATE_MODULATION_H
#define TANNER_SIMULATE_MODULATION_H

#include <tanner/simulate.h>

typedef struct tanner_modem_path tanner_modem_path;
typedef void tanner_soft_sink(void *user, const float *soft, size_t count);

/* The fields of `wanted` are as for tanner_simulator_modulate(). `code` may be NULL. */
tanner_modem_path *tanner_modem_path_create(const tanner_modulation *wanted,
                                            const tanner_code *code, tanner_error *err);
void tanner_modem_path_destroy(tanner_modem_path *path);

const tanner_modulation *tanner_modem_path_describe(const tanner_modem_path *path);
const tanner_constellation *tanner_modem_path_constellation(const tanner_modem_path *path);
/* NULL if there is none. */
const tanner_interleaver *tanner_modem_path_interleaver(const tanner_modem_path *path);

/* Gives `sink` a soft value for each bit, once a block of them is whole. */
void tanner_modem_path_send(tanner_modem_path *path, tanner_channel *channel, const uint8_t *bits,
                            size_t count, tanner_soft_sink *sink, void *user);
/* Sends the partial block too. */
void tanner_modem_path_finish(tanner_modem_path *path, tanner_channel *channel,
                              tanner_soft_sink *sink, void *user);

#endif

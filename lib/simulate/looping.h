/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Encoded bits through a channel and an iterative receiver. */
#ifndef TANNER_SIMULATE_LOOPING_H
#define TANNER_SIMULATE_LOOPING_H

#include "simulate/modulation.h"

typedef struct tanner_loop_path tanner_loop_path;

/* Borrows `code`, `channel` and `modem`, which is NULL for BPSK without an interleaver. */
tanner_loop_path *tanner_loop_path_create(const tanner_looping *wanted, const tanner_code *code,
                                          const tanner_options *options, tanner_channel *channel,
                                          const tanner_modem_path *modem, tanner_error *err);
void tanner_loop_path_destroy(tanner_loop_path *path);

const tanner_looping *tanner_loop_path_describe(const tanner_loop_path *path);
const tanner_receiver *tanner_loop_path_receiver(const tanner_loop_path *path);

/* Begins a batch, after tanner_channel_seed(). */
void tanner_loop_path_start(tanner_loop_path *path, tanner_loop_sink *sink, void *user);
/* Codewords go to the users in turn. */
void tanner_loop_path_send(tanner_loop_path *path, const uint8_t *bits, size_t count);
void tanner_loop_path_finish(tanner_loop_path *path);

#endif

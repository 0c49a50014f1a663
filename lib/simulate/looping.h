/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Encoded bits through a channel and an iterative receiver. */
#ifndef TANNER_SIMULATE_LOOPING_H
#define TANNER_SIMULATE_LOOPING_H

#include "simulate/modulation.h"
#include "simulate/multiuser_channel.h"

typedef struct {
    tanner_looping description; /* With every choice settled. */
    tanner_channel *channel;
    tanner_receiver *receiver;
    tanner_loop_sink *sink;
    void *user;
    uint8_t *bits; /* One frame. */
    size_t capacity, filled;

    tanner_multiuser_channel multiuser;

    const tanner_constellation *constellation; /* NULL where there are users. */
    const tanner_interleaver *interleaver;
    uint8_t *sent; /* Its first `left` bits did not fill a symbol. */
    size_t left;
} tanner_loop_path;

/* Borrows `code`, `channel` and `modem`, which is NULL for BPSK without an interleaver. */
tanner_loop_path *tanner_loop_path_create(const tanner_looping *wanted, const tanner_code *code,
                                          const tanner_options *options, tanner_channel *channel,
                                          const tanner_modem_path *modem, tanner_error *err);
void tanner_loop_path_destroy(tanner_loop_path *path);

/* Begins a batch, after tanner_channel_seed(). */
void tanner_loop_path_start(tanner_loop_path *path, tanner_loop_sink *sink, void *user);
/* Codewords go to the users in turn. */
void tanner_loop_path_send(tanner_loop_path *path, const uint8_t *bits, size_t count);
void tanner_loop_path_finish(tanner_loop_path *path);

#endif

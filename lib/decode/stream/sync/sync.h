/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a stream's alignment: the bit of the instant, the phase of the period and the mask, the
 * sign.
 *
 * The stream is decoded where it is thought to be, and nothing else happens while its checks hold.
 * When a segment fails, the values from there on are searched. Only clear evidence for another
 * alignment moves the decoder, which then takes all that it has not yet reported once more. */
#ifndef TANNER_DECODE_STREAM_SYNC_SYNC_H
#define TANNER_DECODE_STREAM_SYNC_SYNC_H

#include "base/pool.h"
#include "decode/io/depuncture.h"

typedef struct tanner_sync tanner_sync;

/* The synchroniser stands before the depuncturer and behind its engine. It lives in `memory`, and
 * follows changes to `settings`, which must outlive it. */
tanner_sync *tanner_sync_create(tanner_depuncturer *depuncturer, const tanner_settings *settings,
                                const tanner_kernels *kernels, tanner_pool *memory,
                                tanner_error *err);
void tanner_sync_release(tanner_sync *sync);

/* These stand in for the functions of the depuncturer and its engine. */
void tanner_sync_push(tanner_sync *sync, const float *llrs, size_t count, tanner_outlet out);
void tanner_sync_flush(tanner_sync *sync, tanner_outlet out);
tanner_outcome tanner_sync_realign(tanner_sync *sync, tanner_outlet out, tanner_error *err);
tanner_outcome tanner_sync_finish(tanner_sync *sync, tanner_outlet out, tanner_error *err);

#endif

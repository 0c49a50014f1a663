/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gathers sent bits into rows for a channel of the caller's own. */
#ifndef TANNER_SIMULATE_CUSTOM_H
#define TANNER_SIMULATE_CUSTOM_H

#include <tanner/simulate.h>

typedef struct tanner_custom_path tanner_custom_path;

typedef void tanner_custom_sink(void *user, const float *llrs, size_t count);

/* Free it with tanner_free(). `user` goes to `send`, and `receiver` to `sink`. */
tanner_custom_path *tanner_custom_path_create(size_t row_bits, tanner_custom_channel *send,
                                              void *user, tanner_custom_sink *sink, void *receiver,
                                              tanner_error *err);

/* Begins a batch, for which the channel has been set and seeded. */
void tanner_custom_path_start(tanner_custom_path *path, const tanner_channel *channel);
void tanner_custom_path_send(tanner_custom_path *path, const uint8_t *bits, size_t count);

/* Passes on the bits that wait. */
void tanner_custom_path_flush(tanner_custom_path *path);

/* Whether the caller's channel has given up on this batch. */
bool tanner_custom_path_failed(const tanner_custom_path *path);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves a batch of frames between the user's order and the planes of kernels/decode/hard.h. On the
 * way, each eight frames share a *sheet*, which has a byte for each column of H. */
#ifndef TANNER_DECODE_BLOCK_HARD_BATCH_H
#define TANNER_DECODE_BLOCK_HARD_BATCH_H

#include "decode/block/hard/layout.h"
#include "kernels/bytes/bytes.h"

typedef struct {
    const tanner_code *code;
    const tanner_hard_layout *layout;
    const tanner_kernels *kernels;
    size_t length, stride; /* Of a sheet. */
    uint8_t *sheets;       /* By plane, and then by eight frames. */
    uint8_t *spare;        /* As large as the sheets of one plane. */
    uint8_t *bits;
    uint8_t *word; /* If this is given room for all the columns, each message comes with them. */
    bool erasures; /* Whether any frame of the batch has one. */
} tanner_hard_batch;

/* Its buffers belong to the layout. */
bool tanner_hard_batch_init(tanner_hard_batch *batch, const tanner_code *code,
                            tanner_hard_layout *layout, const tanner_kernels *kernels,
                            tanner_error *err);

/* Frames come in rising order from 0, with a value for each column of H. */
void tanner_hard_batch_add(tanner_hard_batch *batch, size_t frame, const int8_t *values,
                           const tanner_quantizer *quantizer);

/* Fills the planes of what was received. */
void tanner_hard_batch_place(tanner_hard_batch *batch);

/* Takes the decisions, after which each frame's message can be had. It is valid until the next. */
void tanner_hard_batch_fetch(tanner_hard_batch *batch);
const uint8_t *tanner_hard_batch_message(tanner_hard_batch *batch, size_t frame);

#endif

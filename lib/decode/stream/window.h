/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sliding window on the endless Tanner graph of a convolutional (spatially coupled) code.
 *
 * Each column's posteriors lie along time in a plane of their own. A chunk is then 64 consecutive
 * instants of one row of H(D), and each term D^d is an unaligned load from d instants back. Time
 * counts instants from the start of the stream, and chunk c begins at instant 64 c. */
#ifndef TANNER_DECODE_STREAM_WINDOW_H
#define TANNER_DECODE_STREAM_WINDOW_H

#include "base/pool.h"
#include "code/matrix/graph.h"
#include "decode/rules/processor.h"

typedef struct {
    tanner_checks checks; /* The row's check nodes in a tile of chunks. */
    size_t apart;         /* So many consecutive chunks share no posterior. */
    size_t messages;      /* The offset of the row's ring of messages. */
} tanner_window_row;

typedef struct {
    const tanner_code *code;
    const tanner_kernels *kernels;
    tanner_check_processor *processor;
    tanner_layer_room room;
    tanner_pool memory; /* The stream engine and its schedule allocate here too. */
    tanner_list stores; /* The arrays from tanner_window_store(). */

    size_t span;     /* The code's memory in chunks. */
    size_t capacity; /* The most chunks held. */
    uint64_t oldest; /* The first chunk held. */
    uint64_t end;    /* The instant after the last one held. */

    uint32_t *plane_of; /* Each column's plane. The sent columns come first. */
    size_t stride;      /* Of the planes, which hold `span` chunks before `origin` too. */
    uint64_t origin;    /* In chunks. */
    void *posteriors, *received, *messages;
    tanner_window_row *rows;
    size_t row_count;
    uint32_t *tables;

    void *staging;
    uint8_t *decided;
} tanner_window;

/* `longest` is the most instants that one call adds or decides. Restart the window before use, and
 * release it whatever the result. A `bare` window has no rows and no messages. */
bool tanner_window_init(tanner_window *w, const tanner_code *code, const tanner_settings *settings,
                        const tanner_kernels *kernels, size_t capacity, size_t longest, bool bare,
                        tanner_error *err);
void tanner_window_release(tanner_window *w);

/* Allocates `count` values, a whole number of chunks, that are kept in the form of the window's
 * check-node processor when that is replaced. */
void *tanner_window_store(tanner_window *w, size_t count, tanner_error *err);

/* Replaces the window's check-node processor with another, and owns that. */
void tanner_window_take_processor(tanner_window *w, tanner_check_processor *processor);

/* The offset of `instant` in a plane. */
static inline size_t tanner_window_offset(const tanner_window *w, uint64_t instant)
{
    return instant + (w->span - w->origin) * TANNER_LANES;
}

/* `planes` are the window's posteriors, or the LLRs that it `received` from the channel. */
static inline void *tanner_window_at(const tanner_window *w, void *planes, size_t plane,
                                     uint64_t instant)
{
    return tanner_value_at(w->processor, planes,
                           plane * w->stride + tanner_window_offset(w, instant));
}

/* The messages of a row in one chunk, whose index in the ring is its number modulo the capacity.
 * The schedule decides their order within the chunk. */
static inline void *tanner_window_messages(const tanner_window *w, const tanner_window_row *row,
                                           size_t ring_index)
{
    return tanner_value_at(w->processor, w->messages,
                           row->messages + ring_index * row->checks.layer.degree * TANNER_LANES);
}

/* Goes back to time 0, before which all bits are known zeros, or else erased. */
void tanner_window_restart(tanner_window *w, bool known);

/* Adds `count` instants of n LLRs each, and returns the address of the LLRs that follow. */
const void *tanner_window_add(tanner_window *w, const void *llrs, size_t count);

/* Adds instants that were not sent: known zeros, or else erasures. */
void tanner_window_add_unsent(tanner_window *w, size_t count, bool known);

/* A tanner_instant_test for a window. */
bool tanner_window_any_one(const void *window, uint64_t instant, bool message_only);

/* Updates each check node of the chunks from `first` up to `end` once. */
void tanner_window_update(tanner_window *w, uint64_t first, uint64_t end);

/* Whether, in the first `instants` of a chunk, the checks hold and every bit is decided. */
bool tanner_window_converged(const tanner_window *w, uint64_t chunk, size_t instants);

/* In int8: how many checks of a chunk have inputs of odd parity. */
uint32_t tanner_window_odd_inputs(const tanner_window *w, uint64_t chunk);

/* Counts the channel LLRs whose sign was overruled, in `count` instants from the start of
 * `chunk`. */
size_t tanner_window_corrected(const tanner_window *w, uint64_t chunk, size_t count);

/* Writes the message bits of such instants, and may overwrite TANNER_SLACK bytes more. */
void tanner_window_decide(tanner_window *w, uint64_t chunk, size_t count, uint8_t *bits);

/* Writes the output LLRs of all columns of such instants, one instant after another. */
void tanner_window_export(const tanner_window *w, uint64_t chunk, size_t count, bool extrinsic,
                          float *soft);

#endif

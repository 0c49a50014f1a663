/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Batches of noisy frames, which may be changed before the library's own decoder gets them.
 *
 * A convolutional code is closed into a ring of a few memories, and decoded as a block. */
#ifndef TANNER_DESIGN_DISTANCE_FRAMES_H
#define TANNER_DESIGN_DISTANCE_FRAMES_H

#include "base/pool.h"
#include "base/random.h"
#include "code/analysis/distance/lifted.h"

#include <tanner/simulate.h>

#define TANNER_MOST_NOISY_FRAMES 256

/* Is told of each frame whose message is wrong, with the decisions on all its columns. */
typedef void tanner_failure_sink(void *user, size_t frame, size_t wrong_bits, const uint8_t *word);

typedef struct {
    tanner_pool pool;
    const tanner_code *code; /* What is decoded: the graph's own code, or its ring. */
    tanner_lifted graph;     /* A view of the caller's, with the z of that code. */
    size_t n, k, count;      /* The bits that a frame sends and carries; the frames of a batch. */
    uint32_t *positions;     /* Among the sent bits, of node block * z + offset. */
    float mean;              /* The LLRs' mean magnitude, which is half their variance. */
    uint8_t *message, *sent; /* All frames of a batch carry one random codeword. */
    float *llrs;
    uint64_t steps; /* The work so far, as a search counts it. */

    tanner_code *ring;
    tanner_encoder *encoder;
    tanner_decoder *decoder;
    tanner_channel *channel;
    tanner_random random;
    uint64_t batches;
    size_t cursor, failures;
    tanner_failure_sink *sink;
    void *user;
} tanner_noisy_frames;

/* A ring has room for sets of `span` periods. Free the frames after a failure too. */
bool tanner_noisy_frames_init(tanner_noisy_frames *frames, const tanner_lifted *graph, size_t span,
                              const tanner_options *options, uint64_t seed, tanner_error *err);
void tanner_noisy_frames_free(tanner_noisy_frames *frames);

void tanner_noisy_frames_set(tanner_noisy_frames *frames, double ebn0_db);

/* Fills `llrs` with the next batch. */
void tanner_noisy_frames_send(tanner_noisy_frames *frames);

/* Returns the number of wrong frames. `sink` may be NULL. */
size_t tanner_noisy_frames_decode(tanner_noisy_frames *frames, tanner_failure_sink *sink,
                                  void *user);

/* The node of a column of the code that is decoded. */
tanner_lifted_node tanner_noisy_frames_node(const tanner_noisy_frames *frames, size_t column);

#endif

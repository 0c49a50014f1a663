/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The engines that turn whole frames, or instants, of k bits into their n bits. Their input and
 * output buffers must come from tanner_alloc(), and a message must hold only 0 and 1. */
#ifndef TANNER_CODE_ENCODE_ENGINES_H
#define TANNER_CODE_ENCODE_ENGINES_H

#include "base/pool.h"
#include "kernels/bytes/bytes.h"

#include <tanner/code.h>

typedef struct tanner_block_engine tanner_block_engine;

/* The pool owns an engine of either kind. */
tanner_block_engine *tanner_block_engine_create(const tanner_code *code,
                                                const tanner_kernels *kernels, tanner_pool *pool,
                                                tanner_error *err);

/* The most frames of one run. */
size_t tanner_block_engine_batch(const tanner_block_engine *engine);
void tanner_block_engine_run(tanner_block_engine *engine, const uint8_t *message, size_t frames,
                             uint8_t *sent);

typedef struct tanner_stream_engine tanner_stream_engine;

/* The most instants of one run. */
#define TANNER_STREAM_BATCH 1024

tanner_stream_engine *tanner_stream_engine_create(const tanner_code *code,
                                                  const tanner_kernels *kernels, tanner_pool *pool,
                                                  tanner_error *err);
void tanner_stream_engine_run(tanner_stream_engine *engine, const uint8_t *message, size_t instants,
                              uint8_t *sent);

/* The message bits that end the stream so far, for tanner_code_tail() instants. */
const uint8_t *tanner_stream_engine_tail(tanner_stream_engine *engine);
void tanner_stream_engine_reset(tanner_stream_engine *engine);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The engines of tanner_hard_engine. Both take their input in the steps of an int8 checker, where
 * negative means 1 and INT8_MAX is the size of a known bit. */
#ifndef TANNER_DECODE_BLOCK_HARD_HARD_H
#define TANNER_DECODE_BLOCK_HARD_HARD_H

#include "decode/engine.h"
#include "decode/rules/cnp.h"

/* For binary, gallager-a and gallager-b. */
tanner_engine *tanner_voting_create(const tanner_code *code, const tanner_settings *settings,
                                    const tanner_kernels *kernels, tanner_error *err);

tanner_engine *tanner_bit_flip_create(const tanner_code *code, const tanner_settings *settings,
                                      const tanner_kernels *kernels, tanner_error *err);

/* Puts a frame's values at their columns of H, and returns where the next frame stands. Columns
 * that are not sent stay as they are. */
const void *tanner_hard_receive(const tanner_cnp *converter, const tanner_code *code, int8_t *steps,
                                const void *soft);

/* A thread's job, in frames, of which `batch` are decoded together. */
size_t tanner_hard_job_units(const tanner_code *code, size_t batch);

#endif

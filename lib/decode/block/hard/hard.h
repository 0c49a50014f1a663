/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the two engines of the hard rules share. Both take their input in int8 steps, where negative
 * means 1 and INT8_MAX is the magnitude of a known bit. */
#ifndef TANNER_DECODE_BLOCK_HARD_HARD_H
#define TANNER_DECODE_BLOCK_HARD_HARD_H

#include "decode/block/stage.h"
#include "decode/engine.h"
#include "decode/rules/processor.h"

/* The `settle` of both engines. */
bool tanner_hard_settle(tanner_options *options, const tanner_code *code, tanner_error *err);

/* As tanner_frame_stage_create(), for a stop test alone. */
bool tanner_hard_stage_create(tanner_frame_stage **stage, const tanner_code *code,
                              const tanner_settings *settings, tanner_error *err);

/* Puts a frame's values at their columns of H, and returns where the next frame stands. Columns
 * that are not sent stay as they are. */
const void *tanner_hard_receive(const tanner_check_processor *converter, const tanner_code *code,
                                int8_t *steps, const void *llrs);

/* A thread's job, in frames, of which `batch` are decoded together. */
size_t tanner_hard_job_units(const tanner_code *code, size_t batch);

#endif

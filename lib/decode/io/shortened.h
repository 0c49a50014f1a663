/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_DECODE_IO_SHORTENED_H
#define TANNER_DECODE_IO_SHORTENED_H

#include "decode/engine.h"

/* Makes the engine for any number of threads. A shortened built-in code is decoded as its mother
 * code, which has the circulants. */
tanner_engine *tanner_engine_for(const tanner_code *code, const tanner_settings *settings,
                                 const tanner_kernels *kernels, tanner_error *err);

/* For an engine that adds known bits to LLRs that must not pass for such. NaN stays. */
void tanner_copy_clipped(float *out, const float *llrs, size_t count, float largest);

#endif

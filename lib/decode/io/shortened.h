/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_DECODE_IO_SHORTENED_H
#define TANNER_DECODE_IO_SHORTENED_H

#include "decode/engine.h"

/* Makes the engine for any number of threads. A shortened built-in code is decoded as its mother
 * code, which has the circulants. */
tanner_engine *tanner_engine_for(const tanner_code *code, const tanner_settings *settings,
                                 const tanner_kernels *kernels, tanner_error *err);

#endif

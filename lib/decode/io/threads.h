/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One engine made of several, each on a thread of its own. */
#ifndef TANNER_DECODE_IO_THREADS_H
#define TANNER_DECODE_IO_THREADS_H

#include "decode/engine.h"

/* The most jobs that are under way, beyond the engine's latency. */
#define TANNER_JOBS_PER_THREAD 4

tanner_engine *tanner_threads_create(const tanner_code *code, const tanner_settings *settings,
                                     const tanner_kernels *kernels, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  The choice of instruction set.
 *
 *  The inner loops are compiled for several SIMD instruction sets, and one is chosen at run
 *  time. */
#ifndef TANNER_KERNELS_H
#define TANNER_KERNELS_H

#include <tanner/base.h>

/** Returns the name of the instruction set that encoders and decoders will use if they are created
 *  now.
 *
 *  That is the one that the environment variable TANNER_ISA names. Without that variable it is
 *  "generic" if VOLK_GENERIC is set, and otherwise the best that this processor has. Returns NULL
 *  if TANNER_ISA names an instruction set that cannot run here. */
TANNER_API const char *tanner_isa(tanner_error *err);

/** Lists the instruction sets that can run on this processor, from "generic" at `index` 0 to the
 *  best. Returns NULL past the last. */
TANNER_API const char *tanner_isa_available(size_t index);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file The choice of instruction set. */
#ifndef TANNER_KERNELS_H
#define TANNER_KERNELS_H

#include <tanner/base.h>

/** The instruction set that encoders and decoders created now will use: the one that the
 *  environment variable TANNER_ISA names, else "generic" if VOLK_GENERIC is set, else the best
 *  that this processor has. Returns NULL if TANNER_ISA names one that cannot run here. */
TANNER_API const char *tanner_isa(tanner_error *err);

/** The instruction sets that can run here, from "generic" to the best; NULL past the last. */
TANNER_API const char *tanner_isa_available(size_t index);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kernels of one instruction set. Each NAME_tmpl.c is compiled once for every instruction set,
 * over vec.h, and gives the same bits in all of them. */
#ifndef TANNER_KERNELS_KERNELS_H
#define TANNER_KERNELS_KERNELS_H

#include "kernels/bytes.h"
#include "kernels/checks.h"
#include "kernels/isa.h"
#include "kernels/lanes.h"
#include "kernels/noise.h"
#include "kernels/slices.h"

#include <tanner/kernels.h>

struct tanner_kernels {
    const char *name;
    const tanner_byte_kernels *bytes;
    const tanner_slice_kernels *slices;
    const tanner_lane_kernels *byte_lanes, *word_lanes;
    const tanner_arithmetic *int8, *llrs, *ratios;
    const tanner_float_sizes *float_min_star;
    const tanner_int8_rule *sum_product, *approx_min_star, *offset_min_sum, *table_min_sum;
    const tanner_noise_kernels *noise;
};

#endif

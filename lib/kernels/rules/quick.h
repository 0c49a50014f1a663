/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A quicker int8 form of sum-product, for the usual clamp alone. */
#ifndef TANNER_KERNELS_RULES_QUICK_H
#define TANNER_KERNELS_RULES_QUICK_H

#include "kernels/rules/rule.h"

/* Its tables are for so many steps to the LLR unit. */
#define TANNER_QUICK_STEPS 4

TANNER_DECLARE_KERNELS(tanner_int8_rule, tanner_phi)

/* The same bits, with the tables of 128 entries that AVX-512 VBMI has. */
extern const tanner_int8_rule tanner_phi_vbmi;

/* The faster of the two on this processor. */
const tanner_int8_rule *tanner_quick_sum_product(const tanner_kernels *kernels);

#endif

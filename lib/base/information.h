/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Mutual information between a bit and its log-likelihood ratio, in bits.
 *
 * J(sigma) is that of a Gaussian LLR with deviation sigma and mean sigma^2 / 2 (ten Brink,
 * "Convergence behavior of iteratively decoded parallel concatenated codes"). The *loss* is 1 - J.
 * Each keeps six significant digits however small it is, so ask for the one that is near 0. */
#ifndef TANNER_BASE_INFORMATION_H
#define TANNER_BASE_INFORMATION_H

#include <tanner/base.h>

/* Both functions take any sigma from 0 to infinity. */
double tanner_j(double sigma);
double tanner_j_loss(double sigma);

/* The inverses of both. An argument beyond 0 or 1 counts as that end, where sigma is 0 or infinite.
 */
double tanner_j_inverse(double information);
double tanner_j_loss_inverse(double loss);

/* The sigma whose information equals the loss at `sigma`. The function is its own inverse. Check
 * nodes add the variances of these duals. */
double tanner_j_dual(double sigma);

/* The entropy of a bit that is 1 with this probability. */
double tanner_binary_entropy(double probability);

/* log2(1 + exp(-llr)), with the LLR signed so that positive is right. Its mean is the loss. */
double tanner_llr_loss(double llr);

#endif

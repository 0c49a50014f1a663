/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the messages of a decoder look like, and what nodes do to them.
 *
 * A message is a few doubles, in a form that mixes linearly: a density, a missing information, or a
 * probability of error. `esn0` is Es/N0 in dB. The binary symmetric channel is the hard decision at
 * that Es/N0, and the erasure channel erases with the probability exp(-Es/N0), so that on all three
 * a higher one is better. */
#ifndef TANNER_DESIGN_MODEL_H
#define TANNER_DESIGN_MODEL_H

#include "decode/rules/correction.h"
#include "design/analysis/multi_edge.h"

typedef enum { TANNER_ON_AWGN, TANNER_ON_BSC, TANNER_ON_ERASURE } tanner_channel_type;

/* The probability that a bit's hard decision is wrong, or that it is erased. */
double tanner_probability_at(tanner_channel_type channel, double esn0);
double tanner_esn0_of_probability(tanner_channel_type channel, double probability);
/* The variance of the LLRs on AWGN, which is twice their mean. */
double tanner_variance_at(double esn0);
/* The Es/N0 at which the capacity is `rate`. */
double tanner_limit_esn0(tanner_channel_type channel, double rate);
/* The probability that a standard normal value exceeds x. */
double tanner_gaussian_tail(double x);

typedef struct {
    tanner_channel_type channel;
    tanner_correction correction; /* Has the rule. */
    bool exit;                    /* Gaussian messages, in place of whole densities. */
    bool true_checks;             /* With `exit` and one type: not the rule of duality. */
    double step, clamp;           /* The densities' grid and limit in LLR units; 0 for auto. */
    size_t quantize;              /* Steps of the input to either side, or 0. */
    int levels;                   /* The binary rule's input, as a TANNER_LEVELS_ value. */
    double zeta;
} tanner_setup;

static inline bool tanner_follows_densities(const tanner_setup *setup)
{
    return !setup->exit && setup->channel != TANNER_ON_ERASURE &&
           tanner_rule_is_soft(setup->correction.rule);
}

/* What a model must have room for. */
typedef struct {
    size_t types, sockets, count, var_degree;
} tanner_bounds;

tanner_bounds tanner_bounds_of(const tanner_multi_edge *ensemble);

typedef struct tanner_model tanner_model;

/* `in` and `out` have a message for each type. The weights of each type's sockets add up to 1. */
typedef void tanner_pass(tanner_model *model, const tanner_side *side, const double *in,
                         double *out);

struct tanner_model {
    tanner_pool pool;          /* Owns the model's buffers. */
    const tanner_setup *setup; /* Must outlive it. */
    tanner_bounds bounds;
    size_t size;          /* Doubles in a message. */
    size_t blank_index;   /* A message that says nothing has only this, ... */
    double blank_value;   /* ... of this value. */
    double resolution_db; /* How finely it is worth finding a threshold. */
    bool monotonic;       /* Better messages never lead to worse. */
    size_t iteration;     /* For the caller to set, from 0. */

    void (*set_esn0)(tanner_model *model, double esn0);
    tanner_pass *pass_vars, *pass_checks;
    /* Linear in the message, and 0 for a perfect one. */
    double (*loss)(const tanner_model *model, const double *message);
    double (*information)(const tanner_model *model, const double *message);
    /* The error probability of a variable node whose edge carries these two. */
    double (*error)(const tanner_model *model, const double *to_check, const double *to_var);
    void (*destroy)(tanner_model *model);
};

/* Chooses the model that suits the setup. */
tanner_model *tanner_model_create(const tanner_setup *setup, tanner_bounds bounds,
                                  tanner_error *err);
void tanner_model_destroy(tanner_model *model);
/* The `loss` of a model whose message is just that number. */
double tanner_plain_loss(const tanner_model *model, const double *message);

/* Writes `count` messages that say nothing. */
void tanner_model_blank(const tanner_model *model, double *messages, size_t count);

tanner_model *tanner_density_create(const tanner_setup *setup, tanner_bounds bounds,
                                    tanner_error *err);
tanner_model *tanner_scalar_create(const tanner_setup *setup, tanner_bounds bounds,
                                   tanner_error *err);
tanner_model *tanner_binary_create(const tanner_setup *setup, tanner_bounds bounds,
                                   tanner_error *err);

/* For a density model only: the density of Gaussian LLRs, and the step at the present Es/N0. */
void tanner_density_gaussian(const tanner_model *model, double variance, double *message);
double tanner_density_step(const tanner_model *model);

/* Where a function with one valley between `low` and `high` is least, to within `tolerance`. */
double tanner_find_least(double (*function)(void *user, double x), void *user, double low,
                         double high, double tolerance);

#endif

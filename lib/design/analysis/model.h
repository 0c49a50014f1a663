/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the messages of a decoder look like, and what nodes do to them.
 *
 * A message is a few doubles, in a form that mixes linearly: a density, a missing information, or a
 * probability of error. A *level* is Es/N0 in dB. The binary symmetric channel is the hard decision
 * at that level, and the erasure channel erases with the probability exp(-Es/N0), so that on all
 * three a higher level is better. */
#ifndef TANNER_DESIGN_MODEL_H
#define TANNER_DESIGN_MODEL_H

#include "decode/rules/correction.h"
#include "design/analysis/network.h"

typedef enum { TANNER_ON_AWGN, TANNER_ON_BSC, TANNER_ON_ERASURE } tanner_medium;

/* The chance that a bit's hard decision is wrong, or that it is erased. */
double tanner_level_probability(tanner_medium medium, double level);
double tanner_probability_level(tanner_medium medium, double probability);
/* The variance of the LLRs on AWGN, which is twice their mean. */
double tanner_level_variance(double level);
/* The level at which the capacity is `rate`. */
double tanner_limit_level(tanner_medium medium, double rate);
/* The chance that a standard normal value exceeds x. */
double tanner_gaussian_tail(double x);

typedef struct {
    tanner_medium medium;
    tanner_correction correction; /* Has the rule. */
    bool exit;                    /* Gaussian messages, in place of whole densities. */
    bool true_checks;             /* With `exit` and one type: not the rule of duality. */
    double step, clamp;           /* Of densities, in LLR units; 0 to choose. */
    size_t quantize;              /* Steps of the input to either side, or 0. */
    int levels;                   /* Of the binary rule: TANNER_LEVELS_. */
    double zeta;
} tanner_recipe;

static inline bool tanner_follows_densities(const tanner_recipe *recipe)
{
    return !recipe->exit && recipe->medium != TANNER_ON_ERASURE &&
           recipe->correction.rule < TANNER_BINARY;
}

/* What a model must have room for. */
typedef struct {
    size_t types, sockets, count, bit_degree;
} tanner_bounds;

tanner_bounds tanner_bounds_of(const tanner_network *network);

typedef struct tanner_model tanner_model;

/* `in` and `out` have a message for each type. The weights of each type's sockets add up to 1. */
typedef void tanner_pass(tanner_model *model, const tanner_side *side, const double *in,
                         double *out);

struct tanner_model {
    const tanner_recipe *recipe; /* Must outlive it. */
    tanner_bounds bounds;
    size_t size;          /* Doubles in a message. */
    size_t blank_place;   /* A message that says nothing has only this, ... */
    double blank_value;   /* ... of this value. */
    double resolution_db; /* How finely it is worth finding a threshold. */
    bool monotonic;       /* Better messages never lead to worse. */
    size_t iteration;     /* For the caller to set, from 0. */

    void (*set_level)(tanner_model *model, double level);
    tanner_pass *pass_bits, *pass_checks;
    /* Linear in the message, and 0 for a perfect one. */
    double (*loss)(const tanner_model *model, const double *message);
    double (*information)(const tanner_model *model, const double *message);
    /* How far from sure a bit is whose edge carries these two. */
    double (*error)(const tanner_model *model, const double *to_check, const double *to_bit);
    void (*destroy)(tanner_model *model);
};

/* Chooses the model that suits the recipe. */
tanner_model *tanner_model_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                  tanner_error *err);
void tanner_model_destroy(tanner_model *model);
/* Writes `count` messages that say nothing. */
void tanner_model_blank(const tanner_model *model, double *messages, size_t count);

tanner_model *tanner_density_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                    tanner_error *err);
tanner_model *tanner_scalar_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                   tanner_error *err);
tanner_model *tanner_binary_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                   tanner_error *err);

/* Of a density model: the message of Gaussian LLRs, and the step at the present level. */
void tanner_density_gaussian(const tanner_model *model, double variance, double *message);
double tanner_density_step(const tanner_model *model);

/* Where a function with one valley between `low` and `high` is least, to within `tolerance`. */
double tanner_find_least(double (*function)(void *user, double x), void *user, double low,
                         double high, double tolerance);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The options that say which decoder on which channel is meant. */
#ifndef TANNER_DESIGN_SETUP_H
#define TANNER_DESIGN_SETUP_H

#include "design/analysis/model.h"

extern const char *const tanner_channel_names[], *const tanner_method_names[];

/* clang-format off */
#define TANNER_SETUP_OPTIONS \
    {"channel", TANNER_OPTION_CHOICE, 0, "awgn", tanner_channel_names, 0, 0, \
     "BPSK in Gaussian noise, hard decisions on that, or erasures."}, \
    {"method", TANNER_OPTION_CHOICE, 0, "density", tanner_method_names, 0, 0, \
     "Density evolution is exact. EXIT analysis is quicker, and takes messages to be Gaussian. " \
     "For erasures and the binary rules the two are the same."}
/* clang-format on */

/* Reads channel, method, rule, levels and zeta, which is NaN where it is still to be chosen. */
bool tanner_task_setup(const tanner_design *design, tanner_setup *setup, tanner_error *err);

/* Reads the one that is given of ebn0, at this rate, esn0 and probability; NaN for none. */
bool tanner_task_esn0(const tanner_design *design, tanner_channel_type channel, double rate,
                      double *esn0, tanner_error *err);

/* Adds a noise level, from its Es/N0, as Eb/N0 and as a probability where the channel has them. */
void tanner_put_level(tanner_design *design, const char *db_key, const char *probability_key,
                      tanner_channel_type channel, double rate, double esn0);

/* Sets the setup's zeta to where `cost` is least. */
void tanner_choose_zeta(tanner_setup *setup, double (*cost)(void *user, double zeta), void *user);

#endif

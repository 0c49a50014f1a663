/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/setup.h"

#include <math.h>

const char *const tanner_channel_names[] = {"awgn", "bsc", "erasure", NULL};
const char *const tanner_method_names[] = {"density", "exit", NULL};

static bool read_levels(const tanner_design *design, tanner_setup *setup, tanner_error *err)
{
    if (!tanner_rule_owns(setup->correction.rule, TANNER_OPT_LEVELS))
        return tanner_task_refuse(design, "levels zeta", "without rule=binary", err);
    const int levels = tanner_options_choice(design->decoder, TANNER_OPT_LEVELS);
    if (setup->channel != TANNER_ON_AWGN)
        return (setup->channel == TANNER_ON_BSC && levels == TANNER_LEVELS_2 &&
                !tanner_task_given(design, "zeta")) ||
               tanner_task_refuse(design, "levels zeta", "on a channel without LLRs", err);
    setup->levels = levels == TANNER_LEVELS_AUTO ? TANNER_LEVELS_SOFT : levels;
    if (levels != TANNER_LEVELS_3 && levels != TANNER_LEVELS_4)
        return tanner_task_refuse(design, "zeta", "without 3 or 4 levels", err);
    setup->zeta = tanner_options_number(design->decoder, TANNER_OPT_ZETA);
    return true;
}

bool tanner_task_setup(const tanner_design *design, tanner_setup *setup, tanner_error *err)
{
    *setup = (tanner_setup){.channel = (tanner_channel_type)tanner_task_choice(design, "channel"),
                            .exit = tanner_task_choice(design, "method"),
                            .levels = TANNER_LEVELS_2};
    setup->correction.rule = tanner_rule_named(tanner_task_text(design, "rule"));
    return read_levels(design, setup, err);
}

bool tanner_task_esn0(const tanner_design *design, tanner_channel_type channel, double rate,
                      double *esn0, tanner_error *err)
{
    if (channel == TANNER_ON_ERASURE &&
        !tanner_task_refuse(design, "ebn0 esn0", "on the erasure channel", err))
        return false;
    if (!tanner_task_given(design, "probability")) {
        *esn0 = tanner_task_given(design, "ebn0")
                    ? tanner_task_number(design, "ebn0", NAN) + tanner_to_db(rate)
                : tanner_task_given(design, "esn0") ? tanner_task_number(design, "esn0", NAN)
                                                    : NAN;
        return true;
    }
    const double probability = tanner_task_number(design, "probability", NAN);
    if (channel == TANNER_ON_AWGN)
        return tanner_fail(err, "probability needs channel=bsc or channel=erasure");
    if (channel == TANNER_ON_BSC && probability >= 0.5)
        return tanner_fail(err, "probability: with half the bits flipped nothing gets through; "
                                "use less than 0.5");
    *esn0 = isnan(probability) ? NAN : tanner_esn0_of_probability(channel, probability);
    return tanner_task_refuse(design, "ebn0 esn0", "beside a probability", err);
}

void tanner_put_level(tanner_design *design, const char *db_key, const char *probability_key,
                      tanner_channel_type channel, double rate, double esn0)
{
    if (channel != TANNER_ON_ERASURE)
        tanner_put_number(design, db_key, esn0 - tanner_to_db(rate), 3);
    const double probability = tanner_probability_at(channel, esn0);
    if (channel != TANNER_ON_AWGN)
        tanner_put_number(design, probability_key, probability,
                          3 - (int)floor(log10(fmax(probability, 1e-9))));
}

/* The cost has kinks and may have several valleys, so a coarse scan comes first. */
void tanner_choose_zeta(tanner_setup *setup, double (*cost)(void *user, double zeta), void *user)
{
    const double ratio = 1.3;
    double best = 0, least = INFINITY;
    for (int i = 0; i < 12; i++) {
        const double zeta = 0.4 * pow(ratio, i), value = cost(user, zeta);
        if (i == 0 || value < least) {
            best = zeta;
            least = value;
        }
    }
    const double finer = tanner_find_least(cost, user, best / ratio, best * ratio, 0.02);
    setup->zeta = cost(user, finer) < least ? finer : best;
}

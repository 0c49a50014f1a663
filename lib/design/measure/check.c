/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/measure/check.h"

#include "code/builtin/builtin.h"
#include "design/analysis/model.h"
#include "design/measure/selection.h"

#include <string.h>

#define ENOUGH_ERRORS 20
#define MOST_STEPS 200
#define WORST_DB 15
/* The share of the usual work that one point gets. */
#define POINT_SHARE 0.3
/* A built-in code may have this much less rate and more latency, and still count. */
#define RATE_SLACK 0.97
#define LATENCY_SLACK 1.1
#define MOST_RIVALS 6
#define RIVALS_IN_FAMILY 3
/* A built-in code must do better on a channel that is worse by this much. */
#define HANDICAP_DB 0.05

bool tanner_price_of(const tanner_code *code, tanner_price *price, tanner_error *err)
{
    const size_t k = tanner_code_k(code);
    *price = (tanner_price){(double)k / (double)tanner_code_n(code), k};
    if (!tanner_code_is_convolutional(code))
        return true;
    tanner_options *const options = tanner_options_create(err);
    tanner_decoder *const decoder =
        options && (tanner_code_tail(code) || tanner_options_set(options, "ending", "open", err))
            ? tanner_decoder_create(code, options, err)
            : NULL;
    price->latency = decoder ? tanner_decoder_latency(decoder) : 0;
    tanner_decoder_destroy(decoder);
    tanner_options_destroy(options);
    return price->latency > 0;
}

/* The gap to capacity shrinks with the square root of the length. The numbers fit the built-in
 * codes within a few tenths of a dB. */
static double above_capacity(tanner_price price, double fixed_db, double shrinking_db)
{
    return tanner_limit_esn0(TANNER_ON_AWGN, price.rate) - tanner_to_db(price.rate) + fixed_db +
           shrinking_db / sqrt((double)price.latency + 4);
}

double tanner_waterfall_db(tanner_price price)
{
    return above_capacity(price, 0.2, 20);
}

double tanner_working_db(tanner_price price)
{
    return above_capacity(price, 0.4, 32);
}

typedef struct {
    const char *name;
    double promise_db;
} rival;

typedef struct {
    size_t count;
    rival best[MOST_RIVALS + 1];
} shortlist;

static bool are_one_family(const char *a, const char *b)
{
    return strncmp(a, b, strcspn(a, "-") + 1) == 0;
}

/* Keeps the most promising, but few of one family, since a family may be weak throughout. */
static void consider(shortlist *list, rival newcomer)
{
    size_t index = list->count++, kin = 0;
    for (; index > 0 && list->best[index - 1].promise_db > newcomer.promise_db; index--)
        list->best[index] = list->best[index - 1];
    list->best[index] = newcomer;
    size_t kept = 0;
    for (size_t i = 0; i < list->count && kept < MOST_RIVALS; i++)
        if (!are_one_family(list->best[i].name, newcomer.name) || ++kin <= RIVALS_IN_FAMILY)
            list->best[kept++] = list->best[i];
    list->count = kept;
}

/* A stream may give way to either kind of code, and a block code only to another. */
static bool find_rivals(const tanner_meter *meter, tanner_price ours, double ebn0_db,
                        shortlist *list)
{
    const bool stream = tanner_code_is_convolutional(meter->design->made);
    const char *name;
    for (size_t i = 0; (name = tanner_builtin_name(i)); i++) {
        if (!stream && are_one_family("cc-", name))
            continue;
        tanner_price theirs;
        tanner_code *const code = tanner_task_go_on(meter->design, meter->stage, 0.5, meter->err)
                                      ? tanner_code_open(name, 0, meter->err)
                                      : NULL;
        const bool ok = code && tanner_price_of(code, &theirs, meter->err);
        tanner_code_destroy(code);
        if (!ok)
            return false;
        if (theirs.rate >= RATE_SLACK * ours.rate &&
            (double)theirs.latency <= LATENCY_SLACK * (double)ours.latency &&
            tanner_waterfall_db(theirs) < ebn0_db)
            consider(list, (rival){name, tanner_working_db(theirs)});
    }
    return true;
}

/* The error rate that codes are compared by, since a stream has no frames of its own. */
static double error_rate(const tanner_counts *counts, bool stream)
{
    return stream ? (double)counts->bit_errors / (double)counts->bits
                  : (double)counts->frame_errors / (double)counts->frames;
}

/* Whether their rate lies below ours by more than two deviations of each. */
static bool is_clearly_lower(const tanner_counts *theirs, const tanner_counts *ours, bool stream)
{
    const double events = fmax((double)ours->bursts, (double)ours->frame_errors / TANNER_BURST_GAP);
    const double exposure = stream ? (double)theirs->bits / (double)ours->bits
                                   : (double)theirs->frames / (double)ours->frames;
    const double their_events =
        events * exposure * error_rate(theirs, stream) / error_rate(ours, stream);
    return (sqrt(their_events) + 1) / sqrt(exposure) < sqrt(events) - 1;
}

static bool compare(tanner_design *design, tanner_meter *meter, tanner_price price,
                    const tanner_counts *ours, double ebn0_db, double allowance)
{
    const bool stream = tanner_code_is_convolutional(design->made);
    shortlist list = {0};
    if (!find_rivals(meter, price, ebn0_db, &list))
        return false;
    const char *best = NULL;
    tanner_counts least = {0};
    for (size_t i = 0; i < list.count && !(best && least.frame_errors == 0); i++) {
        tanner_code *const code = tanner_code_open(list.best[i].name, 0, meter->err);
        tanner_candidate theirs = {.code = code};
        const bool ok = code && tanner_measure(meter, &theirs, ebn0_db - HANDICAP_DB, allowance);
        tanner_code_destroy(code);
        if (!ok)
            return false;
        if (is_clearly_lower(&theirs.counts, ours, stream) &&
            (!best || error_rate(&theirs.counts, stream) < error_rate(&least, stream))) {
            best = list.best[i].name;
            least = theirs.counts;
        }
    }
    if (!best)
        return true;
    char at[32];
    tanner_number_round(ebn0_db, 2, at);
    tanner_put_text(design, "better_code", best);
    tanner_put_warning(
        design,
        "the built-in code %s does better, with about as much rate or more and no longer a delay: "
        "at %s dB this code got %.0f of %.0f %s wrong, and that one %.0f of %.0f with a little "
        "more noise",
        best, at, (double)(stream ? ours->bit_errors : ours->frame_errors),
        (double)(stream ? ours->bits : ours->frames), stream ? "bits" : "frames",
        (double)(stream ? least.bit_errors : least.frame_errors),
        (double)(stream ? least.bits : least.frames));
    return true;
}

bool tanner_check_design(tanner_design *design, double effort, bool warns, tanner_error *err)
{
    tanner_price price;
    if (!tanner_price_of(design->made, &price, err))
        return false;
    const double allowance = effort * POINT_SHARE * tanner_usual_work(design->made);
    /* Other noise than that on which the code was chosen, which would flatter it. */
    tanner_meter meter = {design, "checking the code",
                          ~(uint64_t)tanner_task_count(design, "seed", 0), 6 * allowance,
                          .err = err};
    tanner_candidate now = {.code = design->made};
    tanner_counts kept = {0};
    double ebn0_db = tanner_waterfall_db(price), kept_db = ebn0_db;
    for (int i = 0; i < MOST_STEPS && ebn0_db < WORST_DB; i++) {
        if (!tanner_measure(&meter, &now, ebn0_db, allowance))
            return false;
        const bool is_hopeless = 2 * now.counts.frame_errors > now.counts.frames;
        const bool is_enough = is_hopeless || now.counts.frame_errors >= ENOUGH_ERRORS;
        if (i == 0 || is_enough) {
            kept = now.counts;
            kept_db = ebn0_db;
        }
        if (!is_enough)
            break;
        ebn0_db += tanner_usual_step(design->made) * (is_hopeless ? 1 : 0.5);
    }
    tanner_put_number(design, "measured_db", kept_db, 2);
    tanner_put_count(design, "measured_frames", kept.frames);
    tanner_put_count(design, "measured_frame_errors", kept.frame_errors);
    tanner_put_count(design, "measured_undetected", kept.undetected);
    tanner_put_count(design, "measured_bits", kept.bits);
    tanner_put_count(design, "measured_bit_errors", kept.bit_errors);
    return !warns || kept.bit_errors == 0 ||
           compare(design, &meter, price, &kept, kept_db, allowance);
}

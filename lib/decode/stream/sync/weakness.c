/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See weakness.h.
 *
 * The chance that misaligned input passes the checks around a segment falls exponentially with the
 * redundancy in a constraint length. And however long that is, low-weight codewords let the decoder
 * mend each failing check apart from the others. Both limits come from trials with random codes. */
#include "decode/stream/sync/weakness.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/analysis/low_weight.h"
#include "code/code.h"
#include "code/puncture/recovery.h"

#define LEAST_REDUNDANCY 128
#define LEAST_DISTANCE 6
/* Codewords below that weight are quickly found. */
#define SEARCH_EFFORT (TANNER_LOW_WEIGHT_EFFORT / 100)
/* A codeword is tried at so many phases of a mask. */
#define MOST_PHASES 256

#define CONSEQUENCE                                                                                \
    "so wrong bits may be ok after a slip or a late start; use a stronger code or mask, or "       \
    "sync=off if the stream is always aligned"

/* The bits that are sent in memory + 1 instants, less those of the message. */
static size_t redundancy(const tanner_code *code, const char *mask, size_t period)
{
    const uint64_t instants = tanner_code_memory(code) + 1;
    uint64_t ones = 0;
    for (size_t i = 0; i < period; i++)
        ones += mask[i] != '0';
    const uint64_t sent = instants * tanner_code_n(code) * ones / period,
                   message = instants * tanner_code_k(code);
    return sent > message ? (size_t)(sent - message) : 0;
}

/* The least number of ones that are sent of a codeword, wherever it begins. */
static size_t sent_weight(const tanner_code *code, const tanner_codeword *word, const char *mask,
                          size_t period)
{
    size_t least = word->weight;
    for (uint64_t start = 0; start < tanner_min(period, MOST_PHASES); start++) {
        size_t weight = 0;
        for (const tanner_term *bit = word->bits; bit < word->bits + word->count; bit++) {
            const uint64_t position = (start + bit->shift) * tanner_code_n(code) +
                                      tanner_code_sent_before(code, bit->column);
            weight += tanner_code_sends(code, bit->column) && mask[position % period] != '0';
        }
        least = tanner_min(least, weight);
    }
    return least;
}

tanner_outcome tanner_sync_check_strength(const tanner_code *code, const char *mask,
                                          tanner_error *err)
{
    const char *const sent = mask && *mask ? mask : "1";
    const char *const masked = sent == mask ? " under its mask" : "";
    const size_t period = tanner_max(tanner_mask_period(sent), 1);
    const size_t spare = redundancy(code, sent, period);
    if (spare < LEAST_REDUNDANCY) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "%.200s%s sends only %zu redundant bits within its memory, and sync needs "
                         "%d, " CONSEQUENCE,
                         code->name, masked, spare, LEAST_REDUNDANCY);
        return TANNER_WARNING;
    }
    if (tanner_code_period(code) > 1)
        return TANNER_DONE;
    tanner_low_weight_words *const found = tanner_code_low_weight_words(code, SEARCH_EFFORT, err);
    if (!found)
        return TANNER_FAILED;
    size_t distance = LEAST_DISTANCE;
    for (size_t i = 0; i < found->count; i++)
        distance = tanner_min(distance, sent_weight(code, &found->words[i], sent, period));
    tanner_free(found);
    if (distance == LEAST_DISTANCE)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "%.200s%s has a free distance of at most %zu, and sync needs %d, " CONSEQUENCE,
                     code->name, masked, distance, LEAST_DISTANCE);
    return TANNER_WARNING;
}

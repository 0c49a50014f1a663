/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the formats of raw samples apart by their bytes. */
#include <tanner/survey.h>

#include <math.h>
#include <stdlib.h>

#define FEWEST_BYTES 1024

/* Whether nearly all values of `width` bytes that are not 0 have a top byte, which holds the sign
 * and most of the exponent, within `reach` of the one of 1. */
static bool holds_floats(const uint8_t *bytes, size_t size, size_t width, int reach)
{
    size_t sensible = 0, absurd = 0;
    for (size_t i = width - 1; i < size; i += width) {
        const int exponent = bytes[i] & 0x7F;
        if (abs(exponent - 0x3F) <= reach)
            sensible++;
        else
            absurd += exponent != 0 || bytes[i - 1] != 0;
    }
    return sensible > 20 * absurd;
}

/* Whether the bytes of both I and Q pile up at a format's two limits, as clipping makes them.
 * `highest` + 1 wraps round to the lowest value. */
static bool piles_up(size_t counts[2][256], unsigned highest)
{
    for (size_t axis = 0; axis < 2; axis++) {
        const size_t *const own = counts[axis];
        if (own[highest - 8] + own[(highest + 9) % 256] == 0 ||
            own[highest] <= 4 * own[highest - 1] + 25 ||
            own[(highest + 1) % 256] <= 4 * own[(highest + 2) % 256] + 25)
            return false;
    }
    return true;
}

/* The bits that Gaussian integers of this mean square take to describe. */
static double entropy(double mean_square)
{
    return 0.5 * log2(17.08 * (mean_square + 1.0 / 12));
}

const char *tanner_survey_sample_format(const uint8_t *bytes, size_t size)
{
    size -= size % 8;
    if (size < FEWEST_BYTES)
        return NULL;
    if (holds_floats(bytes, size, 4, 25))
        return "cf32";
    if (holds_floats(bytes, size, 8, 3))
        return "cf64";

    size_t counts[2][256] = {{0}};
    double as_cs16 = 0, as_cs8 = 0, as_cu8 = 0, mean = 0;
    for (size_t i = 0; i < size; i += 2) {
        const double value = (int16_t)(bytes[i] | bytes[i + 1] << 8);
        as_cs16 += value * value / (double)size * 2;
        counts[0][bytes[i]]++;
        counts[1][bytes[i + 1]]++;
    }
    if (counts[0][bytes[0]] == size / 2)
        return NULL;
    if (piles_up(counts, 0xFF) != piles_up(counts, 0x7F))
        return piles_up(counts, 0xFF) ? "cu8" : "cs8";
    for (int byte = 0; byte < 256; byte++) {
        const double share = (double)(counts[0][byte] + counts[1][byte]) / (double)size;
        as_cs8 += share * (int8_t)byte * (int8_t)byte;
        as_cu8 += share * (byte - 127.5) * (byte - 127.5);
        mean += share * (byte - 127.5);
    }
    /* The format that describes a byte in the fewest bits wins. Random bytes take 8 in any, and
     * text is far from 0 in its mean. */
    const double cs16 = entropy(as_cs16) / 2, cs8 = entropy(as_cs8), cu8 = entropy(as_cu8);
    const double least = fmin(cs16, fmin(cs8, cu8));
    if (least > 8.1 || (least == cu8 && mean * mean > as_cu8 / 2 && fabs(mean) > 16))
        return NULL;
    return least == cs16 ? "cs16" : least == cs8 ? "cs8" : "cu8";
}

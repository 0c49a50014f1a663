/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sync markers and the randomiser. */
#include "link/modem/marker.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>
#include <strings.h>

#define LEAST_MARKER 16

static const char *const presets[][2] = {
    {"ccsds-ar4ja", "0x034776C7272895B0"},
    {"ccsds-c2", "0x1ACFFC1D"},
    /* Long enough to be found before the carrier's phase is. No sidelobe is above 15 of 128. */
    {"packet", "0x0B4807ABD58FBF367C459D369309F149"},
};

size_t tanner_marker_bits(const char *marker, uint8_t bits[TANNER_MAX_MARKER], tanner_error *err)
{
    static const char digits[] = "0123456789abcdefABCDEF";
    for (size_t i = 0; i < sizeof presets / sizeof presets[0]; i++)
        if (strcasecmp(marker, presets[i][0]) == 0)
            marker = presets[i][1];
    const bool is_hex = strncasecmp(marker, "0x", 2) == 0;
    const char *const text = marker + (is_hex ? 2 : 0);
    const size_t each = is_hex ? 4 : 1, count = each * strlen(text);
    if (text[strspn(text, is_hex ? digits : "01")] != '\0') {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "marker: found '%.60s'; use ccsds-ar4ja, ccsds-c2, packet, hexadecimal "
                         "digits behind 0x, or a string of 0 and 1",
                         marker);
        return 0;
    }
    if (count < LEAST_MARKER || count > TANNER_MAX_MARKER) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "marker: found %zu bits; use %d to %d", count,
                         LEAST_MARKER, TANNER_MAX_MARKER);
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        const ptrdiff_t digit = strchr(digits, text[i / each]) - digits;
        bits[i] = (digit < 16 ? digit : digit - 6) >> (each - 1 - i % each) & 1;
    }
    return count;
}

bool tanner_framing_check(size_t length, bool is_randomized, tanner_error *err)
{
    if (length > TANNER_MAX_FRAME)
        return tanner_fail(err, "length: found %zu; use at most %d", length, TANNER_MAX_FRAME);
    if (is_randomized && length == 0)
        return tanner_fail(err, "randomize: only frames of a fixed length can be randomised, since "
                                "a false marker would restart the sequence; leave it out");
    return true;
}

void tanner_randomize(uint8_t *bits, size_t count, uint64_t offset)
{
    uint8_t table[TANNER_CCSDS_PERIOD];
    const tanner_scrambler randomizer = tanner_scrambler_over(table, tanner_lfsr_ccsds);
    tanner_scramble_bits(&randomizer, offset, bits, count);
}

static const struct {
    const char *name;
    const tanner_lfsr *lfsr;
} randomizers[TANNER_RANDOMIZERS] = {
    {"ccsds-255", &tanner_lfsr_ccsds}, {"ccsds-131071", &tanner_lfsr_ccsds_long}, {"none", NULL}};

const char *tanner_randomizer_name(size_t index)
{
    return index < TANNER_RANDOMIZERS ? randomizers[index].name : NULL;
}

bool tanner_randomizer_find(const char *name, size_t *index, tanner_error *err)
{
    for (*index = 0; *index < TANNER_RANDOMIZERS; ++*index)
        if (strcasecmp(name, randomizers[*index].name) == 0)
            return true;
    return tanner_fail(err, "randomizer: found '%.60s'; use ccsds-255, ccsds-131071 or none", name);
}

bool tanner_randomizer_create(size_t index, size_t length, tanner_scrambler **made,
                              tanner_error *err)
{
    *made = NULL;
    if (!randomizers[index].lfsr)
        return true;
    if (!tanner_framing_check(length, true, err))
        return false;
    /* A table that spans the frame, and no more, is the quickest to make and to apply. */
    tanner_lfsr lfsr = *randomizers[index].lfsr;
    lfsr.period = (uint32_t)length;
    *made = tanner_scrambler_create(lfsr, err);
    return *made != NULL;
}

bool tanner_randomizer_replace(tanner_scrambler **randomizer, const char *name, size_t length,
                               tanner_error *err)
{
    size_t index = 0;
    tanner_scrambler *made = NULL;
    if (!tanner_randomizer_find(name, &index, err) ||
        !tanner_randomizer_create(index, length, &made, err))
        return false;
    tanner_free(*randomizer);
    *randomizer = made;
    return true;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/payload.h"

#include <string.h>

void tanner_payload_llrs(const tanner_payload_context *context, size_t modulation,
                         const tanner_payload_symbols *symbols, const float *priors, size_t offset,
                         float *llrs)
{
    const size_t bits =
        symbols->count * tanner_constellation_bits(context->waveform.constellations[modulation]);
    if (!symbols->symbols) {
        memset(llrs, 0, bits * sizeof *llrs);
        return;
    }
    tanner_demap(context->demappers[modulation], (const float *)symbols->symbols, symbols->count,
                 (tanner_level){1, symbols->noise}, NULL, priors, llrs);
    tanner_scramble_llrs(context->waveform.scrambler, TANNER_PAYLOAD_SCRAMBLING + offset, llrs,
                         bits);
}

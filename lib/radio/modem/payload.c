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

void tanner_payload_count(tanner_payload_context *context, bool ok, uint32_t iterations,
                          size_t sent_bits, uint32_t corrected)
{
    tanner_radio_status *const status = &context->outlet.status;
    status->codewords++;
    status->failed_codewords += !ok;
    status->iterations += iterations;
    status->channel_bits += ok ? sent_bits : 0;
    status->corrected_bits += ok ? corrected : 0;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a payload's symbols to packets. There is one such decoder for each code that a receiver has
 * met: of bursts for a block code, and of streams for a convolutional one. */
#ifndef TANNER_RADIO_MODEM_PAYLOAD_H
#define TANNER_RADIO_MODEM_PAYLOAD_H

#include "radio/modem/record.h"

#define TANNER_MOST_PUSHED 8192 /* Symbols. */

/* What all of a receiver's decoders share. */
typedef struct {
    tanner_waveform waveform;
    tanner_demapper *demappers[TANNER_MODULATIONS];
    tanner_radio_receiver *receiver;
} tanner_payload_context;

/* Symbols at unit gain and without pilots; NULL where the signal was not there. */
typedef struct {
    const tanner_iq *symbols;
    size_t count;
    double noise, phase_noise;
} tanner_payload_symbols;

typedef struct tanner_payload tanner_payload;

/* The first member of each kind. */
struct tanner_payload {
    /* Begins a frame and writes the number of its symbols, or says why it cannot be. */
    bool (*begin)(tanner_payload *payload, const tanner_frame_header *header, size_t *symbols,
                  tanner_error *err);
    void (*push)(tanner_payload *payload, const tanner_payload_symbols *symbols);
    /* Ends the burst or stream wherever it stands. Returns whether it came to its proper end, and
     * for a burst, whether its packet was good. */
    bool (*end)(tanner_payload *payload);
    void (*destroy)(tanner_payload *payload);
};

tanner_payload *tanner_burst_payload_create(tanner_payload_context *context,
                                            const tanner_code *code, tanner_error *err);
tanner_payload *tanner_stream_payload_create(tanner_payload_context *context,
                                             const tanner_code *code, tanner_error *err);

/* The descrambled LLRs of symbols that stand `offset` bits into a payload. */
void tanner_payload_llrs(const tanner_payload_context *context, size_t modulation,
                         const tanner_payload_symbols *symbols, const float *priors, size_t offset,
                         float *llrs);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the soft values of a transmission to a packet. */
#include "link/packet/decoder.h"

#include "base/memory.h"
#include "link/packet/level.h"

#include <string.h>

#define HEADER_LIMIT 12.0F /* Of a value, as an LLR or against the level of the others. */
#define PAYLOAD_LIMIT 1e4F /* Beyond any clamp. */

typedef struct {
    tanner_packet_status status;
    tanner_header header;
    tanner_payload_decoder *payload;
} reading;

static size_t steps_of(const tanner_packet_decoder *d)
{
    size_t steps = 0;
    for (size_t i = 0; i < d->formats; i++)
        steps = tanner_max(steps, d->payloads[i].steps);
    return steps;
}

static size_t steps_within(const tanner_packet_decoder *d, size_t count)
{
    size_t steps = steps_of(d);
    while (steps > 0 && tanner_header_size(steps - 1) > count)
        steps--;
    return steps;
}

static void try_steps(tanner_packet_decoder *d, const float *soft, size_t first, size_t end,
                      reading *best)
{
    const bool true_llrs = !isnan(d->scale);
    const float gain = true_llrs ? d->scale : 1 / tanner_level_of(soft, tanner_header_size(0));
    tanner_level_apply(d->header_values, soft, d->payloads[0].format->whitening,
                       tanner_header_size(end - 1), gain, HEADER_LIMIT);
    const tanner_header_guess *const guesses =
        tanner_header_read(d->header, d->header_values, first, end, true_llrs);
    for (size_t step = first; step < end; step++) {
        const tanner_header *const header = &guesses[step - first].header;
        const bool current = header->version == TANNER_PACKET_VERSION;
        for (size_t i = 0; current && i < d->formats; i++) {
            if ((uint16_t)d->payloads[i].format->digest == header->format &&
                header->step < d->payloads[i].steps) {
                *best = (reading){TANNER_PACKET_OK, *header, &d->payloads[i]};
                d->last_step = header->step;
                return;
            }
        }
        /* Only the code vouches for a foreign header, and its smaller sizes do that poorly. */
        const tanner_header_guess *const guess = &guesses[step - first];
        if (step > first && guess->is_codeword && guess[-1].is_codeword &&
            guess[-1].header.format == header->format && header->version != 0)
            best->status = current ? TANNER_PACKET_OTHER_CODE : TANNER_PACKET_OTHER_VERSION;
        else if (guess->is_codeword && current && header->step == step)
            best->status = TANNER_PACKET_OTHER_CODE;
    }
}

static reading read_header(tanner_packet_decoder *d, const float *soft, size_t count)
{
    reading best = {.status = count ? TANNER_PACKET_HEADER : TANNER_PACKET_EMPTY};
    const size_t steps = steps_within(d, count);
    if (d->last_step < steps)
        try_steps(d, soft, d->last_step, d->last_step + 1, &best);
    if (!best.payload && steps > 0)
        try_steps(d, soft, 0, steps, &best);
    return best;
}

static size_t size_of(const reading *r)
{
    return tanner_header_size(r->header.step) +
           tanner_packet_payload_size(r->payload->format, r->header.length, r->header.redundancy);
}

size_t tanner_packet_measure(tanner_packet_decoder *d, const float *soft, size_t count, bool *found)
{
    const reading r = read_header(d, soft, count);
    *found = r.payload;
    if (r.payload)
        return size_of(&r);
    return tanner_header_size(tanner_min(steps_within(d, count), steps_of(d) - 1));
}

/* The level that the payload's values should have, from the header's. */
static float train(tanner_packet_decoder *d, const reading *r, const float *soft)
{
    const size_t size = tanner_header_size(r->header.step);
    tanner_header_write(d->header, &r->header, d->header_bits);
    tanner_level_apply(d->header_values, soft, r->payload->format->whitening, size,
                       1 / tanner_level_of(soft, size), 4);
    return tanner_level_wanted(d->header_values, d->header_bits, size);
}

/* Adds the values between the header and `end` to the words. */
static void add_values(tanner_packet_decoder *d, const reading *r, const float *soft, size_t end)
{
    const tanner_payload_decoder *const payload = r->payload;
    const float wanted = isnan(d->scale) ? train(d, r, soft) : 0;
    tanner_walk walk =
        tanner_walk_begin(payload->format, r->header.length, r->header.redundancy, payload->places);
    float piece[TANNER_LEVEL_PIECE];
    size_t placed = 0;
    for (size_t at = tanner_header_size(r->header.step); at < end; at += TANNER_LEVEL_PIECE) {
        const size_t count = tanner_min(TANNER_LEVEL_PIECE, end - at);
        /* A short last piece is measured with the values before it. */
        const size_t span = tanner_min(TANNER_LEVEL_PIECE, at + count);
        const float gain =
            isnan(d->scale) ? wanted / tanner_level_of(soft + at + count - span, span) : d->scale;
        tanner_level_apply(piece, soft + at,
                           payload->format->whitening + at % TANNER_WHITENING_PERIOD, count, gain,
                           PAYLOAD_LIMIT);
        for (size_t done = 0; done < count;) {
            for (; placed == walk.count; placed = 0)
                tanner_walk_next(&walk);
            const size_t run = tanner_min(count - done, walk.count - placed);
            float *const word = payload->words + walk.start;
            for (size_t i = 0; i < run; i++)
                word[walk.places[placed + i]] += piece[done + i];
            placed += run;
            done += run;
        }
    }
}

/* Returns whether the CRC holds. A frame may fail its checks in the parity alone. */
static bool decode_words(tanner_packet_decoder *d, const reading *r, const tanner_words *words)
{
    const tanner_payload_decoder *const payload = r->payload;
    const tanner_report report =
        tanner_words_decode(words, payload->decoder, payload->words, payload->message);
    const size_t length = r->header.length;
    for (size_t i = 0; i < length + TANNER_CRC_BYTES; i++) {
        unsigned byte = 0;
        for (size_t bit = 0; bit < 8; bit++)
            byte = byte << 1 | report.bits[8 * i + bit];
        d->bytes[i] = (uint8_t)byte;
    }
    d->result.length = length;
    d->result.iterations = report.iterations;
    d->result.corrected = report.corrected;
    /* What the CRC-32 of any bytes followed by their own comes to. */
    return tanner_packet_crc(payload->format, 0, d->bytes, length + TANNER_CRC_BYTES) == 0x2144DF1C;
}

static tanner_packet_status receive(tanner_packet_decoder *d, const reading *r, const float *soft,
                                    size_t count)
{
    tanner_record *const record = tanner_store_find(&d->store, &r->header);
    if (record->delivered)
        return TANNER_PACKET_DUPLICATE;
    const tanner_packet_format *const format = r->payload->format;
    const tanner_words words = tanner_packet_words(format, r->header.length);
    const size_t size = tanner_words_size(&words);
    const bool whole = count >= d->result.size, has_earlier = record->size == size;
    if (has_earlier)
        memcpy(r->payload->words, d->store.values + record->start, size * sizeof(float));
    else
        tanner_words_clear(&words, r->payload->words);
    if (count > tanner_header_size(r->header.step))
        add_values(d, r, soft, tanner_min(count, d->result.size));

    /* Fewer values than bits can decode to nothing, however long they take over it. */
    const bool has_chance = has_earlier || whole || count >= words.bits;
    record->delivered = has_chance && decode_words(d, r, &words);
    if (record->delivered)
        return TANNER_PACKET_OK;
    const bool kept = tanner_store_keep(&d->store, record, r->payload->words, size);
    if (!whole)
        return TANNER_PACKET_TRUNCATED;
    const bool was_needed = format->parts > 1 || r->header.redundancy > 0;
    return !kept && was_needed && d->store.capacity > 0 ? TANNER_PACKET_NO_ROOM : TANNER_PACKET_CRC;
}

const tanner_packet *tanner_packet_decode(tanner_packet_decoder *d, const float *soft, size_t count)
{
    const reading r = read_header(d, soft, count);
    d->result = (tanner_packet){.status = r.status, .bytes = d->bytes};
    if (r.payload) {
        d->result.format = r.payload->format;
        d->result.number = (uint16_t)r.header.number;
        d->result.redundancy = r.header.redundancy;
        d->result.size = size_of(&r);
        d->result.status = receive(d, &r, soft, count);
    }
    return &d->result;
}

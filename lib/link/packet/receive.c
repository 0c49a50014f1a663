/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the LLRs of a transmission to a packet. */
#include "link/packet/decoder.h"

#include "base/bits.h"
#include "base/memory.h"
#include "link/packet/llr_scale.h"

#include <string.h>

#define HEADER_LIMIT 12.0F /* Of a magnitude: as an LLR, or over the root mean square. */
#define PAYLOAD_LIMIT 1e4F /* Beyond any clamp. */

/* For telling a duplicate from a new packet, in LLR units. With true LLRs, a packet with other
 * parity reaches this evidence less than once in 20,000 times. */
#define SURE_EVIDENCE 10
#define EVIDENCE_LIMIT 8.0F
#define SMALL_SHARE (1.0 / 32)

typedef struct {
    tanner_packet_status status;
    tanner_header header;
    tanner_payload_decoder *payload;
} reading;

static size_t header_sizes(const tanner_packet_decoder *d)
{
    size_t size_count = 0;
    for (size_t i = 0; i < d->formats; i++)
        size_count = tanner_max(size_count, d->payloads[i].size_count);
    return size_count;
}

static size_t header_sizes_within(const tanner_packet_decoder *d, size_t count)
{
    size_t size_count = header_sizes(d);
    while (size_count > 0 && tanner_header_size(size_count - 1) > count)
        size_count--;
    return size_count;
}

static void try_sizes(tanner_packet_decoder *d, const float *llrs, size_t first, size_t end,
                      reading *best)
{
    const bool true_llrs = !isnan(d->scale);
    const float gain = true_llrs ? d->scale : 1 / tanner_llr_rms(llrs, tanner_header_size(0));
    tanner_scale_llrs(d->header_llrs, llrs, tanner_header_size(end - 1), d->sign * gain,
                      HEADER_LIMIT, d->payloads[0].format->whitening, 0);
    const tanner_header_guess *const guesses =
        tanner_header_read(d->header, d->header_llrs, first, end, true_llrs);
    for (size_t size_index = first; size_index < end; size_index++) {
        const tanner_header *const header = &guesses[size_index - first].header;
        const bool current = header->version == TANNER_PACKET_VERSION;
        for (size_t i = 0; current && i < d->formats; i++) {
            if ((uint16_t)d->payloads[i].format->digest == header->format &&
                header->size_index < d->payloads[i].size_count) {
                *best = (reading){TANNER_PACKET_OK, *header, &d->payloads[i]};
                d->last_size_index = header->size_index;
                return;
            }
        }
        /* The CRC cannot confirm a header of another format, and a short header's code does so
         * poorly. */
        const tanner_header_guess *const guess = &guesses[size_index - first];
        if (size_index > first && guess->is_codeword && guess[-1].is_codeword &&
            guess[-1].header.format == header->format && header->version != 0)
            best->status = current ? TANNER_PACKET_OTHER_CODE : TANNER_PACKET_OTHER_VERSION;
        else if (guess->is_codeword && current && header->size_index == size_index)
            best->status = TANNER_PACKET_OTHER_CODE;
    }
}

static reading read_header(tanner_packet_decoder *d, const float *llrs, size_t count)
{
    reading best = {.status = count ? TANNER_PACKET_HEADER : TANNER_PACKET_EMPTY};
    const size_t size_count = header_sizes_within(d, count);
    if (d->last_size_index < size_count)
        try_sizes(d, llrs, d->last_size_index, d->last_size_index + 1, &best);
    if (!best.payload && size_count > 0)
        try_sizes(d, llrs, 0, size_count, &best);
    return best;
}

static size_t transmission_size(const reading *r)
{
    return tanner_header_size(r->header.size_index) +
           tanner_packet_payload_size(r->payload->format, r->header.length, r->header.redundancy);
}

size_t tanner_packet_measure(tanner_packet_decoder *d, const float *llrs, size_t count, bool *found)
{
    const reading r = read_header(d, llrs, count);
    *found = r.payload;
    if (r.payload)
        return transmission_size(&r);
    return tanner_header_size(tanner_min(header_sizes_within(d, count), header_sizes(d) - 1));
}

/* The root mean square that the payload's LLRs should have, judging by the header. */
static float train(tanner_packet_decoder *d, const reading *r, const float *llrs)
{
    const size_t size = tanner_header_size(r->header.size_index);
    tanner_header_write(d->header, &r->header, d->header_bits);
    tanner_scale_llrs(d->header_llrs, llrs, size, d->sign / tanner_llr_rms(llrs, size), 4,
                      r->payload->format->whitening, 0);
    return tanner_true_llr_rms(d->header_llrs, d->header_bits, size);
}

/* HARQ combining: adds the LLRs between the header and `end` to those of the codewords. */
static void combine_llrs(tanner_packet_decoder *d, const reading *r, const float *llrs, size_t end)
{
    const tanner_payload_decoder *const payload = r->payload;
    const float wanted = isnan(d->scale) ? train(d, r, llrs) : 0;
    tanner_payload_cursor cursor = tanner_payload_cursor_begin(
        payload->format, r->header.length, r->header.redundancy, payload->positions);
    float segment[TANNER_SCALE_SEGMENT];
    size_t used = 0;
    for (size_t at = tanner_header_size(r->header.size_index); at < end;
         at += TANNER_SCALE_SEGMENT) {
        const size_t count = tanner_min(TANNER_SCALE_SEGMENT, end - at);
        /* A short last segment is measured with the values before it. */
        const size_t span = tanner_min(TANNER_SCALE_SEGMENT, at + count);
        const float gain =
            isnan(d->scale) ? wanted / tanner_llr_rms(llrs + at + count - span, span) : d->scale;
        tanner_scale_llrs(segment, llrs + at, count, d->sign * gain, PAYLOAD_LIMIT,
                          payload->format->whitening, at);
        for (size_t done = 0; done < count;) {
            for (; used == cursor.count; used = 0)
                tanner_payload_cursor_next(&cursor);
            const size_t run = tanner_min(count - done, cursor.count - used);
            float *const word = payload->words + cursor.start;
            for (size_t i = 0; i < run; i++)
                word[cursor.positions[used + i]] += segment[done + i];
            used += run;
            done += run;
        }
    }
}

/* Returns whether the CRC holds. A frame may fail its checks in the parity alone. */
static bool decode_payload(tanner_packet_decoder *d, const reading *r,
                           const tanner_codewords *words)
{
    const tanner_payload_decoder *const payload = r->payload;
    const tanner_report report =
        tanner_codewords_decode(words, payload->decoder, payload->words, payload->message);
    const size_t length = r->header.length;
    tanner_pack_bits(report.bits, length + TANNER_CRC_BYTES, d->bytes);
    d->result.length = length;
    d->result.iterations = report.iterations;
    d->result.corrected = report.corrected;
    const tanner_crc *const crc = &payload->format->crc;
    /* What the CRC-32 of any bytes followed by their own comes to. */
    return tanner_crc_bytes(crc, crc->of_nothing, d->bytes, length + TANNER_CRC_BYTES) ==
           0x2144DF1C;
}

/* Whether the LLRs, which did not decode, clearly belong to the delivered packet. A sender that has
 * restarted uses its numbers again, so the header cannot tell. Two packets may differ in little but
 * their CRC, so this weighs the parity of the codewords that hold it. The log-likelihood ratios are
 * those of the same packet against one in which half of that parity differs, or a small share. */
static bool repeats_delivered(const reading *r, const tanner_codewords *words,
                              const uint8_t *delivered)
{
    const tanner_payload_decoder *const payload = r->payload;
    tanner_unpack_bits(delivered, r->header.length + TANNER_CRC_BYTES, payload->message);
    tanner_codewords_encode(words, payload->encoder, payload->message, payload->encoded, NULL);
    const size_t n = tanner_code_n(words->code), end = tanner_codewords_length(words);
    const size_t with_crc =
        tanner_divide_up(words->count * 8 * TANNER_CRC_BYTES, tanner_max(words->bits, 1));
    double against_half = 0, against_few = 0;
    for (size_t i = (words->count - with_crc) * n; i < end; i++) {
        if (payload->format->message_bit[i % n] || payload->words[i] == 0)
            continue;
        const double llr = tanner_clip_llr(payload->words[i], EVIDENCE_LIMIT);
        const double odds_of_change = exp(payload->encoded[i] ? -llr : llr);
        against_half -= log1p((odds_of_change - 1) / 2);
        against_few -= log1p((odds_of_change - 1) * SMALL_SHARE);
    }
    return against_half >= SURE_EVIDENCE && against_few > 0;
}

static tanner_packet_status deliver(tanner_packet_decoder *d, tanner_harq_record *record)
{
    uint32_t crc = 0;
    memcpy(&crc, d->bytes + d->result.length, sizeof crc);
    const bool is_new = !record->delivered || record->crc != crc;
    record->delivered = true;
    record->crc = crc;
    record->kept[TANNER_HARQ_LLRS].size = 0;
    tanner_harq_buffer_keep(&d->harq, record, TANNER_HARQ_BYTES, d->bytes,
                            d->result.length + TANNER_CRC_BYTES);
    return is_new ? TANNER_PACKET_OK : TANNER_PACKET_DUPLICATE;
}

static tanner_packet_status receive(tanner_packet_decoder *d, const reading *r, const float *llrs,
                                    size_t count)
{
    tanner_harq_record *const record = tanner_harq_buffer_find(&d->harq, &r->header);
    const tanner_packet_format *const format = r->payload->format;
    const tanner_codewords words = tanner_packet_codewords(format, r->header.length);
    const size_t size = tanner_codewords_length(&words);
    const bool whole = count >= d->result.size;
    tanner_codewords_clear(&words, r->payload->words);
    if (count > tanner_header_size(r->header.size_index))
        combine_llrs(d, r, llrs, tanner_min(count, d->result.size));

    /* Fewer LLRs than message bits cannot decode, so no time is spent on them. What is kept may be
     * left from an older packet with this number, so a first transmission is also tried alone. */
    const float *const earlier = tanner_harq_buffer_kept(&d->harq, record, TANNER_HARQ_LLRS);
    if ((whole || count >= words.bits) && (!earlier || r->header.redundancy == 0) &&
        decode_payload(d, r, &words))
        return deliver(d, record);
    for (size_t i = 0; earlier && i < size; i++)
        r->payload->words[i] += earlier[i];
    if (earlier && decode_payload(d, r, &words))
        return deliver(d, record);

    const uint8_t *const delivered = tanner_harq_buffer_kept(&d->harq, record, TANNER_HARQ_BYTES);
    if (delivered && repeats_delivered(r, &words, delivered)) {
        record->kept[TANNER_HARQ_LLRS].size = 0;
        return TANNER_PACKET_DUPLICATE;
    }
    const bool kept = tanner_harq_buffer_keep(&d->harq, record, TANNER_HARQ_LLRS, r->payload->words,
                                              size * sizeof(float));
    if (!whole)
        return TANNER_PACKET_TRUNCATED;
    const bool was_needed = format->parts > 1 || r->header.redundancy > 0;
    return !kept && was_needed && d->harq.rings[TANNER_HARQ_LLRS].capacity > 0
               ? TANNER_PACKET_NO_ROOM
               : TANNER_PACKET_CRC;
}

const tanner_packet *tanner_packet_decode(tanner_packet_decoder *d, const float *llrs, size_t count)
{
    const reading r = read_header(d, llrs, count);
    d->result = (tanner_packet){.status = r.status, .bytes = d->bytes};
    if (r.payload) {
        d->result.format = r.payload->format;
        d->result.number = (uint16_t)r.header.number;
        d->result.redundancy = r.header.redundancy;
        d->result.size = transmission_size(&r);
        d->result.status = receive(d, &r, llrs, count);
    }
    if (d->result.status == TANNER_PACKET_DUPLICATE)
        d->result.length = d->result.iterations = d->result.corrected = 0;
    return &d->result;
}

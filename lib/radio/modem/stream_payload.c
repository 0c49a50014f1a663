/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The payloads of a stream's frames go through one stream decoder. A stream that is joined late, or
 * lost, gets erasures on that side, which free the decoder from any state that it would assume. */
#include "base/bits.h"
#include "base/error.h"
#include "base/options.h"
#include "radio/modem/payload.h"

#include <string.h>
#include <tanner/decode.h>

#define ROOM ((size_t)TANNER_MOST_PUSHED * TANNER_MOST_SYMBOL_BITS)
#define CHUNK_BYTES 512

typedef struct {
    tanner_payload payload;
    tanner_payload_context *context;
    const tanner_code *code;
    tanner_decoder *decoder;

    bool is_open;
    tanner_frame_header header;
    size_t frame_bits, taken_bits;
    float llrs[ROOM];
    uint8_t bits[8 * CHUNK_BYTES];
    size_t held_bits;
    tanner_record_reader reader;
} stream;

static void take_segment(void *user, const tanner_report *report)
{
    stream *const s = user;
    if (report->count > 0)
        tanner_note_codeword(s->context->receiver, report->ok, report->iterations,
                             report->count / tanner_code_k(s->code) * tanner_code_n(s->code),
                             report->corrected);
    for (size_t done = 0, taken; done < report->count; done += taken) {
        taken = tanner_min(report->count - done, sizeof s->bits - s->held_bits);
        memcpy(s->bits + s->held_bits, report->bits + done, taken);
        uint8_t bytes[CHUNK_BYTES];
        const size_t count = (s->held_bits + taken) / 8;
        tanner_pack_bits(s->bits, count, bytes);
        s->held_bits = (s->held_bits + taken) % 8;
        memmove(s->bits, s->bits + 8 * count, s->held_bits);
        tanner_record_reader_push(&s->reader, bytes, count);
    }
}

static void erase(stream *s, size_t count)
{
    memset(s->llrs, 0, sizeof s->llrs);
    for (size_t taken; count > 0; count -= taken) {
        taken = tanner_min(count, ROOM);
        tanner_decoder_push(s->decoder, s->llrs, taken, take_segment, s);
    }
}

static bool end(tanner_payload *payload)
{
    stream *const s = (stream *)payload;
    if (!s->is_open)
        return true;
    const size_t n = tanner_code_n(s->code);
    const bool is_whole = s->header.flags & TANNER_LAST_FRAME && s->taken_bits == s->frame_bits;
    if (!is_whole)
        erase(s, (tanner_code_tail(s->code) + tanner_code_memory(s->code) + 1) * n -
                     s->taken_bits % n);
    tanner_decoder_finish(s->decoder, take_segment, s, NULL);
    tanner_record_reader_finish(&s->reader, !is_whole);
    s->is_open = false;
    return is_whole;
}

static bool begin(tanner_payload *payload, const tanner_frame_header *header, size_t *symbols,
                  tanner_error *err)
{
    stream *const s = (stream *)payload;
    const size_t n = tanner_code_n(s->code), multiple = tanner_instant_multiple(s->code);
    const bool is_first = header->flags & TANNER_FIRST_FRAME;
    if (!(header->flags & TANNER_LAST_FRAME) && header->length % multiple != 0)
        return tanner_fail(err, "a frame of %s has %u instants, which is no multiple of %zu",
                           tanner_code_name(s->code), header->length, multiple);
    if (is_first || header->sequence != (s->header.sequence + 1) % TANNER_SEQUENCES)
        end(payload);
    if (!s->is_open) {
        s->is_open = true;
        s->held_bits = 0;
        s->reader.is_in_outage = !is_first;
        if (!is_first)
            erase(s, tanner_round_up(tanner_code_memory(s->code) + 1, multiple) * n);
    }
    s->header = *header;
    s->frame_bits = header->length * n;
    s->taken_bits = 0;
    *symbols = tanner_divide_up(
        s->frame_bits,
        tanner_constellation_bits(s->context->waveform.constellations[header->modulation]));
    return true;
}

static void push(tanner_payload *payload, const tanner_payload_symbols *symbols)
{
    stream *const s = (stream *)payload;
    const size_t modulation = s->header.modulation;
    const size_t bits = tanner_constellation_bits(s->context->waveform.constellations[modulation]);
    const size_t count = tanner_min(symbols->count * bits, s->frame_bits - s->taken_bits);
    tanner_payload_llrs(s->context, modulation, symbols, NULL, s->taken_bits, s->llrs);
    tanner_decoder_push(s->decoder, s->llrs, count, take_segment, s);
    s->taken_bits += count;
}

static void destroy(tanner_payload *payload)
{
    tanner_decoder_destroy(((stream *)payload)->decoder);
    tanner_free(payload);
}

tanner_payload *tanner_stream_payload_create(tanner_payload_context *context,
                                             const tanner_code *code, tanner_error *err)
{
    stream *const s = tanner_alloc(1, sizeof *s, err);
    tanner_options *const options = s ? tanner_options_copy(context->receiver->options, err) : NULL;
    if (options && tanner_options_set(options, "sync", "off", err) &&
        tanner_options_set(options, "osd", "off", err) &&
        (tanner_code_tail(code) || tanner_options_set(options, "ending", "open", err)))
        s->decoder = tanner_decoder_create(code, options, err);
    tanner_options_destroy(options);
    if (!s || !s->decoder) {
        tanner_free(s);
        return NULL;
    }
    s->payload = (tanner_payload){begin, push, end, destroy};
    s->context = context;
    s->code = code;
    s->reader.waveform = &context->waveform;
    s->reader.receiver = context->receiver;
    return &s->payload;
}

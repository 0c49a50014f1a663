/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/decoder.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "decode/osd/frame_osd.h"

#include <string.h>

/* Transmissions are scaled before they are added up, so the code's decoder must not do it again.
 * With a code that is too long for it, `osd` serves the header alone. */
static tanner_decoder *create_for_code(const tanner_code *code, const tanner_options *options,
                                       tanner_error *err)
{
    if (tanner_options_has(options, TANNER_OPT_CRC)) {
        tanner_error_set(
            err, TANNER_ERROR_VALUE,
            "crc=%s does not go with packets, which have a CRC-32 of their own; leave it out",
            tanner_options_text(options, TANNER_OPT_CRC));
        return NULL;
    }
    const bool is_long =
        tanner_code_is_convolutional(code) || tanner_code_columns(code) > TANNER_OSD_MOST_COLUMNS;
    tanner_options *const own = tanner_codewords_options(code, options, err);
    tanner_decoder *const decoder = own && tanner_options_set(own, "scale", "1", err) &&
                                            (!is_long || tanner_options_set(own, "osd", "off", err))
                                        ? tanner_decoder_create(code, own, err)
                                        : NULL;
    tanner_options_destroy(own);
    return decoder;
}

static void release(tanner_payload_decoder *payload)
{
    tanner_decoder_destroy(payload->decoder);
    tanner_encoder_destroy(payload->encoder);
    tanner_free(payload->encoded);
    tanner_free(payload->message);
    tanner_free(payload->words);
    tanner_free(payload->positions);
}

static const tanner_packet_format *add_new(tanner_packet_decoder *d,
                                           const tanner_packet_format *format, tanner_error *err)
{
    const tanner_code *const code = format->code;
    const tanner_codewords longest = tanner_packet_codewords(format, TANNER_MAX_PACKET_BYTES);
    tanner_payload_decoder payload = {.format = format};
    payload.decoder = create_for_code(code, d->options, err);
    payload.encoder = payload.decoder ? tanner_encoder_create(code, NULL, err) : NULL;
    if (payload.encoder) {
        payload.encoded = tanner_alloc(tanner_codewords_length(&longest), 1, err);
        payload.message = tanner_alloc(longest.count, tanner_code_k(code), err);
        payload.words = tanner_alloc(tanner_codewords_length(&longest), sizeof(float), err);
        payload.positions = tanner_alloc(tanner_code_n(code) + 1, sizeof(uint32_t), err);
    }
    if (!payload.encoded || !payload.message || !payload.words || !payload.positions) {
        release(&payload);
        return NULL;
    }
    /* A frame is emptiest in the shortest packet, or in one that just spills into a second. */
    const size_t spilling = tanner_code_k(code) / 8 + 1;
    const size_t length = spilling > TANNER_CRC_BYTES ? spilling - TANNER_CRC_BYTES : 2;
    const size_t size_index = tanner_max(tanner_packet_header_size_index(format, 1),
                                         tanner_packet_header_size_index(format, length));
    payload.size_count = tanner_min(size_index + 2, TANNER_HEADER_SIZES);
    d->payloads[d->formats++] = payload;
    return format;
}

const tanner_packet_format *tanner_packet_decoder_add(tanner_packet_decoder *d,
                                                      const tanner_packet_format *format,
                                                      tanner_error *err)
{
    for (size_t i = 0; i < d->formats; i++) {
        const tanner_packet_format *const known = d->payloads[i].format;
        if (known->digest == format->digest)
            return known;
        if ((uint16_t)known->digest != (uint16_t)format->digest)
            continue;
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "by a chance of 1 in 65,536, headers do not tell %s from %s; give them a "
                         "decoder each",
                         tanner_code_name(format->code), tanner_code_name(known->code));
        return NULL;
    }
    if (d->formats < TANNER_MAX_PACKET_FORMATS)
        return add_new(d, format, err);
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s is one code too many; a decoder takes %d",
                     tanner_code_name(format->code), TANNER_MAX_PACKET_FORMATS);
    return NULL;
}

void tanner_packet_decoder_remove(tanner_packet_decoder *d, const tanner_packet_format *format)
{
    for (size_t i = 1; i < d->formats; i++) {
        if (d->payloads[i].format == format) {
            release(&d->payloads[i]);
            d->payloads[i] = d->payloads[--d->formats];
        }
    }
}

bool tanner_packet_decoder_update(tanner_packet_decoder *d, const tanner_options *options,
                                  tanner_error *err)
{
    tanner_options *const copy = tanner_options_copy(options, err);
    tanner_decoder *fresh[TANNER_MAX_PACKET_FORMATS] = {NULL};
    bool ok = copy;
    for (size_t i = 0; ok && i < d->formats; i++) {
        fresh[i] = create_for_code(d->payloads[i].format->code, options, err);
        ok = fresh[i];
    }
    ok = ok && (!d->header || tanner_header_coder_use_osd(d->header, options, err));
    for (size_t i = 0; i < d->formats; i++) {
        tanner_decoder_destroy(ok ? d->payloads[i].decoder : fresh[i]);
        if (ok)
            d->payloads[i].decoder = fresh[i];
    }
    tanner_options_destroy(ok ? d->options : copy);
    if (ok) {
        d->options = copy;
        d->scale = (float)tanner_options_number(copy, TANNER_OPT_SCALE);
        d->sign = tanner_input_sign(copy);
    }
    return ok;
}

const tanner_options *tanner_packet_decoder_options(const tanner_packet_decoder *d)
{
    return tanner_decoder_options(d->payloads[0].decoder);
}

tanner_packet_decoder *tanner_packet_decoder_create(const tanner_packet_format *format,
                                                    const tanner_options *options, size_t memory,
                                                    tanner_error *err)
{
    if (memory > TANNER_MAX_PACKET_MEMORY) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "memory: found %zu; use 0 to %d bytes", memory,
                         TANNER_MAX_PACKET_MEMORY);
        return NULL;
    }
    tanner_packet_decoder *const d = tanner_alloc(1, sizeof *d, err);
    if (d && tanner_packet_decoder_update(d, options, err) && add_new(d, format, err)) {
        d->header = tanner_header_coder_create(true, err);
        if (d->header && tanner_header_coder_use_osd(d->header, options, err) &&
            tanner_harq_buffer_init(&d->harq, memory, err))
            return d;
    }
    tanner_packet_decoder_destroy(d);
    return NULL;
}

void tanner_packet_decoder_destroy(tanner_packet_decoder *d)
{
    if (!d)
        return;
    for (size_t i = 0; i < d->formats; i++)
        release(&d->payloads[i]);
    tanner_options_destroy(d->options);
    tanner_header_coder_destroy(d->header);
    tanner_harq_buffer_release(&d->harq);
    tanner_free(d);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/code.h"
#include "link/packet/header.h"

#include <stdio.h>
#include <string.h>

/* The bits of the longest payload, whose LLRs a decoder holds. */
#define MOST_LLRS 64000000
#define RATE_MARKS ", \t[]()"

/* Cuts the parts to their shortest period, so that equal formats have equal digests. */
static void shorten_period(tanner_packet_format *format)
{
    for (size_t period = 1; period < format->period; period++)
        if (format->period % period == 0 &&
            memcmp(format->part, format->part + period, format->period - period) == 0)
            format->period = period;
}

static uint32_t digest_of(const tanner_packet_format *format)
{
    const tanner_code *const code = format->code;
    const uint32_t *const info = tanner_code_rising_info(code);
    char fingerprint[65];
    tanner_code_fingerprint(code, fingerprint);
    const tanner_crc *const crc = &format->crc;
    uint32_t digest = tanner_crc_bytes(crc, crc->of_nothing, (const uint8_t *)fingerprint, 64);
    for (size_t column = 0, bit = 0; column < tanner_code_columns(code); column++) {
        const bool is_info = bit < tanner_code_k(code) && info[bit] == column;
        const uint8_t role = is_info + 2 * tanner_code_sends(code, column);
        digest = tanner_crc_bytes(crc, digest, &role, 1);
        bit += is_info;
    }
    for (size_t bit = 0; tanner_code_has_message_order(code) && bit < tanner_code_k(code); bit++) {
        const uint32_t column = tanner_code_info_columns(code)[bit];
        const uint8_t bytes[] = {(uint8_t)(column >> 16), (uint8_t)(column >> 8), (uint8_t)column};
        digest = tanner_crc_bytes(crc, digest, bytes, sizeof bytes);
    }
    return tanner_crc_bytes(crc, digest, format->part, format->period);
}

static tanner_packet_format *begin(const tanner_code *code, size_t period, tanner_error *err)
{
    tanner_packet_format *const format =
        tanner_code_check_ending(code, NULL, err) ? tanner_alloc(1, sizeof *format, err) : NULL;
    if (!format)
        return NULL;
    format->code = code;
    format->period = period;
    format->parts = 1;
    format->part = tanner_alloc(period, 1, err);
    format->message_bit = tanner_alloc(tanner_code_n(code), sizeof *format->message_bit, err);
    format->whitening = tanner_scrambler_create(tanner_lfsr_dvb, err);
    const tanner_codewords longest = tanner_packet_codewords(format, TANNER_MAX_PACKET_BYTES);
    if (tanner_codewords_length(&longest) > MOST_LLRS)
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "%s would make %zu bits of the longest packet; the limit is %d, so use a "
                         "code of a higher rate",
                         tanner_code_name(code), tanner_codewords_length(&longest), MOST_LLRS);
    else if (format->part && format->message_bit && format->whitening)
        return format;
    tanner_packet_format_destroy(format);
    return NULL;
}

static tanner_packet_format *finish(tanner_packet_format *format, bool ok)
{
    if (!ok) {
        tanner_packet_format_destroy(format);
        return NULL;
    }
    const uint32_t *const info = tanner_code_info_columns(format->code);
    for (uint32_t bit = 0; bit < tanner_code_k(format->code); bit++)
        if (tanner_code_sends(format->code, info[bit]))
            format->message_bit[tanner_code_sent_before(format->code, info[bit])] = bit + 1;
    tanner_crc_init(&format->crc, tanner_crc32_zlib);
    shorten_period(format);
    format->digest = digest_of(format);
    return format;
}

tanner_packet_format *tanner_packet_format_create(const tanner_code *code, const char *mask,
                                                  tanner_error *err)
{
    if (!mask || !*mask)
        mask = "1";
    tanner_pattern *const pattern = tanner_pattern_create(mask, err);
    tanner_packet_format *const format = pattern ? begin(code, strlen(mask), err) : NULL;
    tanner_pattern_destroy(pattern);
    for (size_t i = 0; format && i < format->period; i++)
        format->part[i] = mask[i] == '1' ? 0 : TANNER_NEVER_SENT;
    return finish(format, format);
}

static bool assign_rates(tanner_packet_format *format, const char *rates,
                         const tanner_puncture_order *order, tanner_error *err)
{
    const uint32_t *const positions = tanner_puncture_order_positions(order);
    size_t missing = SIZE_MAX;
    format->parts = 0;
    for (const char *word = rates; *(word += strspn(word, RATE_MARKS));) {
        const size_t letters = strcspn(word, RATE_MARKS);
        char rate[64];
        snprintf(rate, sizeof rate, "%.*s", (int)tanner_min(letters, sizeof rate), word);
        word += letters;
        size_t count = 0;
        if (!tanner_puncture_order_choose(order, rate, &count, err))
            return false;
        if (count >= missing || format->parts == TANNER_MAX_TRANSMISSIONS)
            return tanner_fail(err,
                               "rates: %s cannot follow in '%.100s'; use at most %d, each lower "
                               "than the one before",
                               rate, rates, TANNER_MAX_TRANSMISSIONS);
        for (size_t i = 0; i < (format->parts ? missing : count); i++)
            format->part[positions[i]] = i < count ? TANNER_NEVER_SENT : (uint8_t)format->parts;
        missing = count;
        format->parts++;
    }
    return format->parts > 0 || tanner_fail(err, "rates: none is given; use some such as 3/4,1/2");
}

tanner_packet_format *tanner_packet_format_create_nested(const tanner_code *code, const char *rates,
                                                         const tanner_puncture_order *order,
                                                         tanner_error *err)
{
    tanner_puncture_order *const own = order ? NULL : tanner_puncture_order_default(code, err);
    if (!order)
        order = own;
    tanner_packet_format *const format =
        order ? begin(code, tanner_puncture_order_length(order), err) : NULL;
    const bool ok = format && assign_rates(format, rates, order, err) &&
                    tanner_packet_check_first_rate(format, err);
    tanner_puncture_order_destroy(own);
    return finish(format, ok);
}

void tanner_packet_format_destroy(tanner_packet_format *format)
{
    if (!format)
        return;
    tanner_free(format->part);
    tanner_free(format->message_bit);
    tanner_free(format->whitening);
    tanner_free(format);
}

tanner_codewords tanner_packet_codewords(const tanner_packet_format *format, size_t length)
{
    const size_t bits = 8 * (length + TANNER_CRC_BYTES);
    return (tanner_codewords){format->code, tanner_divide_up(bits, tanner_code_k(format->code)),
                              bits, false};
}

tanner_payload_cursor tanner_payload_cursor_begin(const tanner_packet_format *format, size_t length,
                                                  size_t redundancy, uint32_t *positions)
{
    return (tanner_payload_cursor){format, tanner_packet_codewords(format, length),
                                   redundancy % format->parts, positions, .message_bits = SIZE_MAX};
}

bool tanner_payload_cursor_next(tanner_payload_cursor *cursor)
{
    const tanner_packet_format *const format = cursor->format;
    const size_t n = tanner_code_n(format->code), period = format->period;
    cursor->start = cursor->next_word * n;
    if (cursor->start >= tanner_codewords_length(&cursor->words))
        return false;
    const size_t message_bits = tanner_codeword_message_bits(&cursor->words, cursor->next_word++);
    size_t phase = cursor->start % period;
    if (message_bits == cursor->message_bits && phase == cursor->phase)
        return true;
    cursor->message_bits = message_bits;
    cursor->phase = phase;

    size_t count = 0;
    for (uint32_t position = 0; position < n; position++) {
        if (cursor->positions)
            cursor->positions[count] = position;
        count +=
            (format->part[phase] == cursor->part) & (format->message_bit[position] <= message_bits);
        phase = phase + 1 < period ? phase + 1 : 0;
    }
    cursor->count = count;
    return true;
}

static size_t unpunctured_size(const tanner_packet_format *format, size_t length)
{
    const tanner_codewords words = tanner_packet_codewords(format, length);
    const uint32_t least = (uint32_t)(words.bits / words.count);
    uint32_t never = 0, in_longer = 0;
    for (size_t position = 0, n = tanner_code_n(format->code); position < n; position++) {
        never += format->message_bit[position] > least;
        in_longer += format->message_bit[position] == least + 1;
    }
    return tanner_codewords_length(&words) - words.count * never +
           words.bits % words.count * in_longer;
}

size_t tanner_packet_payload_size(const tanner_packet_format *format, size_t length,
                                  size_t redundancy)
{
    if (format->period == 1)
        return unpunctured_size(format, length);
    size_t size = 0;
    for (tanner_payload_cursor cursor =
             tanner_payload_cursor_begin(format, length, redundancy, NULL);
         tanner_payload_cursor_next(&cursor);)
        size += cursor.count;
    return size;
}

/* Somewhat below the Es/N0 at which codewords that send so many bits begin to decode. It is
 * Shannon's limit, raised for what short frames, shortening and a tail were measured to lose at
 * least. */
static double least_esn0(const tanner_codewords *words, size_t sent)
{
    const bool stream = tanner_code_is_convolutional(words->code);
    const double k = (double)tanner_code_k(words->code), bits = (double)words->bits;
    const double frame = stream ? bits : bits / (double)words->count;
    const double tail = (double)tanner_code_tail(words->code) * k / 6;
    const double rate = fmin((bits + tail) / fmax((double)sent, 1), 1);
    return (exp2(2 * rate) - 1) / 2 * (1 + 7 / sqrt(frame)) * (stream ? 1 : pow(k / frame, 0.2));
}

size_t tanner_packet_header_size_index(const tanner_packet_format *format, size_t length)
{
    /* A later transmission is of use only if the earlier headers were read, so all of them are as
     * strong as the lowest rate needs. */
    const tanner_codewords words = tanner_packet_codewords(format, length);
    size_t sent = 0;
    for (size_t part = 0; part < format->parts; part++)
        sent += tanner_packet_payload_size(format, length, part);
    return tanner_header_size_index(least_esn0(&words, sent));
}

size_t tanner_packet_header_size(const tanner_packet_format *format, size_t length)
{
    return tanner_header_size(tanner_packet_header_size_index(format, length));
}

bool tanner_packet_check(size_t length, size_t redundancy, tanner_error *err)
{
    if (length == 0 || length > TANNER_MAX_PACKET_BYTES)
        return tanner_fail(err, "the packet has %zu bytes; use 1 to %d", length,
                           TANNER_MAX_PACKET_BYTES);
    if (redundancy >= TANNER_MAX_TRANSMISSIONS)
        return tanner_fail(err, "redundancy: found %zu; use 0 to %d", redundancy,
                           TANNER_MAX_TRANSMISSIONS - 1);
    return true;
}

size_t tanner_packet_size(const tanner_packet_format *format, size_t length, size_t redundancy,
                          tanner_error *err)
{
    if (!tanner_packet_check(length, redundancy, err))
        return 0;
    return tanner_packet_header_size(format, length) +
           tanner_packet_payload_size(format, length, redundancy);
}

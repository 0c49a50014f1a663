/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/waveform.h"

#include "base/error.h"
#include "code/builtin/builtin.h"
#include "link/codewords.h"

#include <string.h>

#define HEADER_CRC 12
#define FIELD(name, bits)                                                                          \
    {                                                                                              \
        offsetof(tanner_frame_header, name), bits                                                  \
    }

static const struct {
    size_t offset;
    unsigned bits;
} fields[] = {FIELD(version, 2), FIELD(modulation, 3), FIELD(copy_choice, 3), FIELD(flags, 2),
              FIELD(code, 16),   FIELD(length, 16),    FIELD(sequence, 10)};

const char *tanner_radio_modulation_name(size_t index)
{
    static const char *const names[TANNER_MODULATIONS] = {"bpsk", "qpsk", "8psk", "16qam", "64qam"};
    return index < TANNER_MODULATIONS ? names[index] : NULL;
}

bool tanner_waveform_init(tanner_waveform *w, tanner_error *err)
{
    for (size_t i = 0; i < TANNER_CHIRP; i++) {
        const double t = (double)i - (TANNER_CHIRP - 1) / 2.0;
        w->preamble[i] = (tanner_iq)tanner_phasor(t * t / (2 * TANNER_CHIRP));
        w->preamble[TANNER_CHIRP + i] = conjf(w->preamble[i]);
    }
    tanner_crc_init(&w->crc12, (tanner_crc_model){HEADER_CRC, 0x80F, 0xFFF, 0, false});
    tanner_crc_init(&w->crc16, tanner_crc16_ccitt);
    tanner_crc_init(&w->crc32, tanner_crc32_zlib);
    for (size_t i = 0; i < TANNER_MODULATIONS; i++) {
        w->constellations[i] = tanner_constellation_open(tanner_radio_modulation_name(i), err);
        if (!w->constellations[i])
            return false;
    }
    w->scrambler = tanner_scrambler_create(tanner_lfsr_dvb, err);
    if (!w->scrambler)
        return false;
    for (size_t i = 0; i < TANNER_TURN_PERIOD; i++)
        w->turns[i] = w->scrambler->sequence[TANNER_TURN_SCRAMBLING + i] ? I : 1;
    w->header_code = tanner_code_open("ccsds-tc-128", 0, err);
    w->header_encoder = w->header_code ? tanner_encoder_create(w->header_code, NULL, err) : NULL;
    return w->header_encoder != NULL;
}

void tanner_waveform_free(tanner_waveform *w)
{
    tanner_encoder_destroy(w->header_encoder);
    tanner_code_destroy(w->header_code);
    tanner_free(w->scrambler);
    for (size_t i = 0; i < TANNER_MODULATIONS; i++)
        tanner_constellation_destroy(w->constellations[i]);
}

uint32_t tanner_builtin_code_id(const tanner_waveform *w, const char *name)
{
    /* This name has the CRC of nr-bg1-z22, which had its number first. */
    const bool is_taken = strcmp(name, "cc-tanner-short-4/5") == 0;
    return tanner_crc_bytes(&w->crc16, w->crc16.of_nothing, (const uint8_t *)name, strlen(name)) +
           is_taken;
}

static uint32_t add_columns(const tanner_crc *crc, uint32_t so_far, const uint32_t *columns,
                            size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t bytes[] = {columns[i] >> 16, columns[i] >> 8 & 0xFF, columns[i] & 0xFF};
        so_far = tanner_crc_bytes(crc, so_far, bytes, sizeof bytes);
    }
    return so_far;
}

/* The CRC of all that decides the bits sent. */
static uint32_t summarize(const tanner_crc *crc, const tanner_code *code)
{
    char fingerprint[65];
    tanner_code_fingerprint(code, fingerprint);
    uint32_t sum = tanner_crc_bytes(crc, crc->of_nothing, (const uint8_t *)fingerprint, 64);
    sum = add_columns(crc, sum, tanner_code_info_columns(code), tanner_code_k(code));
    return add_columns(crc, sum, tanner_code_sent_columns(code), tanner_code_n(code));
}

/* A code keeps its name when it is punctured or made finite, so the name alone is no proof. */
bool tanner_code_id(const tanner_waveform *w, const tanner_code *code, uint32_t *id,
                    bool *is_builtin, tanner_error *err)
{
    const tanner_builtin *const builtin = tanner_builtin_find(tanner_code_name(code));
    tanner_code *const namesake = builtin ? tanner_code_open(builtin->name, 0, err) : NULL;
    if (builtin && !namesake)
        return false;
    *is_builtin = namesake && summarize(&w->crc32, namesake) == summarize(&w->crc32, code);
    *id = *is_builtin ? tanner_builtin_code_id(w, builtin->name) : summarize(&w->crc16, code);
    tanner_code_destroy(namesake);
    return true;
}

static uint8_t *put_bits(uint8_t *bits, uint32_t value, unsigned count)
{
    while (count-- > 0)
        *bits++ = value >> count & 1;
    return bits;
}

static uint32_t take_bits(const uint8_t **bits, unsigned count)
{
    uint32_t value = 0;
    while (count-- > 0)
        value = value << 1 | *(*bits)++;
    return value;
}

static uint32_t header_crc(const tanner_waveform *w, const uint8_t *bits)
{
    return tanner_crc_bits(&w->crc12, w->crc12.of_nothing, bits,
                           TANNER_HEADER_MESSAGE - HEADER_CRC);
}

bool tanner_parse_header(const tanner_waveform *w, const uint8_t *bits, tanner_frame_header *header)
{
    const uint8_t *next = bits;
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        *(uint32_t *)((char *)header + fields[f].offset) = take_bits(&next, fields[f].bits);
    return take_bits(&next, HEADER_CRC) == header_crc(w, bits);
}

void tanner_make_head(tanner_waveform *w, const tanner_frame_header *header, tanner_iq *head)
{
    uint8_t message[TANNER_HEADER_MESSAGE], word[TANNER_HEADER_WORD], *next = message;
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        next = put_bits(next, *(const uint32_t *)((const char *)header + fields[f].offset),
                        fields[f].bits);
    put_bits(next, header_crc(w, message), HEADER_CRC);
    tanner_codewords_encode(&(tanner_codewords){w->header_code, 1, TANNER_HEADER_MESSAGE, false},
                            w->header_encoder, message, word, NULL);

    memcpy(head, w->preamble, sizeof w->preamble);
    const uint8_t *const sequence = w->scrambler->sequence + TANNER_HEADER_SCRAMBLING;
    const size_t end = tanner_head_symbols(header->copy_choice) / TANNER_PHASE_GROUP;
    for (size_t group = TANNER_PREAMBLE / TANNER_PHASE_GROUP, bit = 0; group < end; group++) {
        tanner_iq data[TANNER_GROUP_DATA];
        for (size_t i = 0; i < TANNER_GROUP_DATA; i++, bit++)
            data[i] = (float)(2 * (word[bit % TANNER_HEADER_WORD] ^ sequence[bit]) - 1);
        tanner_insert_pilots(w, head + group * TANNER_PHASE_GROUP, data, group, 1);
    }
}

#define BEFORE TANNER_PILOT_INDEX
#define AFTER (TANNER_GROUP_DATA - TANNER_PILOT_INDEX)

void tanner_insert_pilots(const tanner_waveform *w, tanner_iq *out, const tanner_iq *data,
                          size_t first, size_t groups)
{
    if (!data)
        memset(out, 0, groups * TANNER_PHASE_GROUP * sizeof *out);
    size_t index = (TANNER_PILOT_SCRAMBLING + first) % w->scrambler->period;
    for (size_t g = 0; g < groups; g++, out += TANNER_PHASE_GROUP) {
        out[BEFORE] = (float)(2 * w->scrambler->sequence[index] - 1);
        index = index + 1 < w->scrambler->period ? index + 1 : 0;
        if (data) {
            memcpy(out, data + g * TANNER_GROUP_DATA, BEFORE * sizeof *out);
            memcpy(out + BEFORE + 1, data + g * TANNER_GROUP_DATA + BEFORE, AFTER * sizeof *out);
        }
    }
}

void tanner_remove_pilots(tanner_iq *data, const tanner_iq *in, size_t groups)
{
    for (size_t g = 0; g < groups; g++, in += TANNER_PHASE_GROUP, data += TANNER_GROUP_DATA) {
        memcpy(data, in, BEFORE * sizeof *in);
        memcpy(data + BEFORE, in + BEFORE + 1, AFTER * sizeof *in);
    }
}

void tanner_write_turns(const tanner_waveform *w, tanner_iq *turns, size_t first, size_t count)
{
    size_t done = 0;
    for (; done < count && first + done < TANNER_PREAMBLE; done++)
        turns[done] = 1;
    for (size_t run; done < count; done += run) {
        const size_t index = (first + done) % TANNER_TURN_PERIOD;
        run = tanner_min(count - done, TANNER_TURN_PERIOD - index);
        memcpy(turns + done, w->turns + index, run * sizeof *turns);
    }
}

size_t tanner_instant_multiple(const tanner_code *code)
{
    size_t multiple = tanner_code_period(code);
    while (multiple % 8 != 0)
        multiple *= 2;
    return multiple;
}

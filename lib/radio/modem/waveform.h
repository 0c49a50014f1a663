/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The modem's waveform, which docs/reference/waveform.md defines and which must never change.
 *
 * A frame is a preamble, a header and a payload. Behind the preamble, each group of symbols has a
 * pilot in its middle. A burst is one frame, and a stream is frames with nothing between them. */
#ifndef TANNER_RADIO_MODEM_WAVEFORM_H
#define TANNER_RADIO_MODEM_WAVEFORM_H

#include "base/crc.h"
#include "base/memory.h"
#include "base/scrambler.h"
#include "radio/sync/iq.h"

#include <tanner/modem.h>
#include <tanner/radio.h>

#define TANNER_CHIRP 128 /* The preamble is a rising chirp and a falling one. */
#define TANNER_PREAMBLE 256
#define TANNER_PILOT_INDEX (TANNER_PHASE_GROUP / 2)
#define TANNER_GROUP_DATA (TANNER_PHASE_GROUP - 1)

#define TANNER_HEADER_MESSAGE 64
#define TANNER_HEADER_WORD 128
#define TANNER_COPY_GROUPS 4 /* A copy of the header's codeword fills these, less four bits. */
#define TANNER_COPY_CHOICES 8
#define TANNER_LONGEST_HEAD (TANNER_PREAMBLE + 16 * TANNER_COPY_GROUPS * TANNER_PHASE_GROUP)
#define TANNER_TURN_PERIOD 1024
#define TANNER_MODULATIONS 5
#define TANNER_MOST_SYMBOL_BITS 6
#define TANNER_SEQUENCES 1024
#define TANNER_LONGEST_LENGTH 65535

/* Where the scrambler's sequence begins for each use. */
enum {
    TANNER_PAYLOAD_SCRAMBLING = 0,
    TANNER_PILOT_SCRAMBLING = 8192,
    TANNER_HEADER_SCRAMBLING = 16384,
    TANNER_TURN_SCRAMBLING = 24576
};

static const uint8_t tanner_header_copies[TANNER_COPY_CHOICES] = {1, 2, 3, 4, 6, 8, 12, 16};

/* The header's flags, of a burst and of a stream's frame. */
enum { TANNER_HAS_POSITION = 1 };
enum { TANNER_FIRST_FRAME = 1, TANNER_LAST_FRAME = 2 };

typedef struct {
    uint32_t version; /* 0, for TANNER_RADIO_WAVEFORM. */
    uint32_t modulation, copy_choice, flags, code;
    uint32_t length; /* The bytes of a burst's packet, or the instants in a stream's frame. */
    uint32_t sequence;
} tanner_frame_header;

typedef struct {
    tanner_iq preamble[TANNER_PREAMBLE], turns[TANNER_TURN_PERIOD];
    tanner_scrambler *scrambler;
    tanner_crc crc12, crc16, crc32;
    tanner_code *header_code;
    tanner_encoder *header_encoder;
    tanner_constellation *constellations[TANNER_MODULATIONS];
} tanner_waveform;

/* It begins zeroed, and is to be freed whatever the result. */
bool tanner_waveform_init(tanner_waveform *waveform, tanner_error *err);
void tanner_waveform_free(tanner_waveform *waveform);

/* A header's name for a built-in code, and for any code. The latter fails only for want of memory.
 */
uint32_t tanner_builtin_code_id(const tanner_waveform *waveform, const char *name);
bool tanner_code_id(const tanner_waveform *waveform, const tanner_code *code, uint32_t *id,
                    bool *is_builtin, tanner_error *err);

/* The *head* of a frame is its preamble and header. */
static inline size_t tanner_head_symbols(size_t copy_choice)
{
    return TANNER_PREAMBLE +
           (size_t)tanner_header_copies[copy_choice] * TANNER_COPY_GROUPS * TANNER_PHASE_GROUP;
}

/* The symbols of a frame whose payload has so many, without its pilots. */
static inline size_t tanner_frame_symbols(const tanner_frame_header *header, size_t data_symbols)
{
    return tanner_head_symbols(header->copy_choice) +
           tanner_divide_up(data_symbols, TANNER_GROUP_DATA) * TANNER_PHASE_GROUP;
}

void tanner_make_head(tanner_waveform *waveform, const tanner_frame_header *header,
                      tanner_iq *head);

/* Returns false if the CRC fails. */
bool tanner_parse_header(const tanner_waveform *waveform, const uint8_t *bits,
                         tanner_frame_header *header);

/* Writes groups of a frame from its group number `first` on: the pilots, and around them `data`, or
 * zeros for NULL. */
void tanner_insert_pilots(const tanner_waveform *waveform, tanner_iq *out, const tanner_iq *data,
                          size_t first, size_t groups);
void tanner_remove_pilots(tanner_iq *data, const tanner_iq *in, size_t groups);

/* Writes the factors by which a frame's symbols from `first` on are multiplied before they are
 * sent. Behind the preamble half of them are j, so that an echo of BPSK is as harmless as noise. */
void tanner_write_turns(const tanner_waveform *waveform, tanner_iq *turns, size_t first,
                        size_t count);

/* The instants of every frame of a stream but its last are a multiple of this, so that each frame
 * begins a byte and a period of the code. */
size_t tanner_instant_multiple(const tanner_code *code);

#endif

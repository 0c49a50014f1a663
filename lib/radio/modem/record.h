/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A packet as the modem encodes it: a prefix, perhaps a position, the data, and a CRC-32 of them
 * all. A burst leaves the prefix out, since its header says the same. In a stream the prefix marks
 * where a record begins, and the bytes between records are 0. */
#ifndef TANNER_RADIO_MODEM_RECORD_H
#define TANNER_RADIO_MODEM_RECORD_H

#include "radio/modem/waveform.h"
#include "radio/receiver.h"

#define TANNER_RECORD_PREFIX 5
#define TANNER_RECORD_POSITION 10
#define TANNER_RECORD_CRC 4
#define TANNER_LARGEST_OFFSET ((UINT64_C(1) << 47) - 1)
#define TANNER_LONGEST_RECORD                                                                      \
    (TANNER_RECORD_PREFIX + TANNER_RECORD_POSITION + TANNER_RADIO_MAX_PACKET + TANNER_RECORD_CRC)

/* With the prefix. */
static inline size_t tanner_record_length(size_t size, bool has_position)
{
    return TANNER_RECORD_PREFIX + (has_position ? TANNER_RECORD_POSITION : 0) + size +
           TANNER_RECORD_CRC;
}

void tanner_record_prefix(const tanner_waveform *waveform, uint8_t *record, size_t size,
                          bool has_position);
/* Returns the record's length. */
size_t tanner_record_write(const tanner_waveform *waveform, uint8_t *record, const uint8_t *data,
                           size_t size, const tanner_radio_position *position);

/* Both take a whole record with a good prefix. The second also takes NULL, for data that is lost.
 */
bool tanner_record_is_intact(const tanner_waveform *waveform, const uint8_t *record);
void tanner_record_deliver(tanner_radio_receiver *receiver, const uint8_t *record, bool ok);

/* Finds the records in a stream's bytes. Each outage gives one failed packet. */
typedef struct {
    const tanner_waveform *waveform;
    tanner_radio_receiver *receiver;
    bool is_in_outage;
    size_t first, end;
    uint8_t bytes[2 * TANNER_LONGEST_RECORD];
} tanner_record_reader;

void tanner_record_reader_push(tanner_record_reader *reader, const uint8_t *bytes, size_t count);
/* Ends the stream, which if it `was_cut` is an outage too. */
void tanner_record_reader_finish(tanner_record_reader *reader, bool was_cut);

#endif

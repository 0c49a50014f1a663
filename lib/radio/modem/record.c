/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/record.h"

#include <string.h>

/* A prefix is one of these, the size in two bytes, and a CRC-16 of those three. */
enum { PLAIN = 0xB4, WITH_POSITION = 0x4B };

static uint8_t *put(uint8_t *bytes, uint64_t value, unsigned count)
{
    while (count-- > 0)
        *bytes++ = value >> 8 * count & 0xFF;
    return bytes;
}

static uint64_t get(const uint8_t *bytes, unsigned count)
{
    uint64_t value = 0;
    while (count-- > 0)
        value = value << 8 | *bytes++;
    return value;
}

static uint32_t crc_of(const tanner_crc *crc, const uint8_t *bytes, size_t count)
{
    return tanner_crc_bytes(crc, crc->of_nothing, bytes, count);
}

static size_t length_of(const uint8_t *record)
{
    return tanner_record_length(get(record + 1, 2), record[0] == WITH_POSITION);
}

void tanner_record_prefix(const tanner_waveform *w, uint8_t *record, size_t size, bool has_position)
{
    record[0] = has_position ? WITH_POSITION : PLAIN;
    put(record + 1, size, 2);
    put(record + 3, crc_of(&w->crc16, record, 3), 2);
}

size_t tanner_record_write(const tanner_waveform *w, uint8_t *record, const uint8_t *data,
                           size_t size, const tanner_radio_position *position)
{
    uint8_t *next = record + TANNER_RECORD_PREFIX;
    tanner_record_prefix(w, record, size, position != NULL);
    if (position)
        next = put(put(next, position->transfer, 4),
                   (uint64_t)position->is_last << 47 | position->offset, 6);
    if (size > 0)
        memcpy(next, data, size);
    next += size;
    put(next, crc_of(&w->crc32, record, (size_t)(next - record)), TANNER_RECORD_CRC);
    return length_of(record);
}

bool tanner_record_is_intact(const tanner_waveform *w, const uint8_t *record)
{
    const size_t covered = length_of(record) - TANNER_RECORD_CRC;
    return crc_of(&w->crc32, record, covered) == get(record + covered, TANNER_RECORD_CRC);
}

void tanner_record_deliver(tanner_radio_receiver *receiver, const uint8_t *record, bool ok)
{
    const size_t size = record ? get(record + 1, 2) : 0;
    const uint8_t *const body = record ? record + TANNER_RECORD_PREFIX : (const uint8_t *)"";
    if (!record || record[0] == PLAIN) {
        tanner_deliver(receiver, ok, body, size, NULL);
        return;
    }
    const uint64_t offset = get(body + 4, 6);
    const tanner_radio_position position = {(uint32_t)get(body, 4), offset & TANNER_LARGEST_OFFSET,
                                            offset >> 47};
    tanner_deliver(receiver, ok, body + TANNER_RECORD_POSITION, size, &position);
}

static void lose(tanner_record_reader *reader, const uint8_t *record)
{
    if (!reader->is_in_outage)
        tanner_record_deliver(reader->receiver, record, false);
    reader->is_in_outage = true;
}

/* A record that fails may have had a false prefix, so the search goes on from its second byte. */
static void read_records(tanner_record_reader *reader, bool is_at_end)
{
    while (reader->first < reader->end) {
        const uint8_t *const record = reader->bytes + reader->first;
        const size_t held = reader->end - reader->first;
        const bool is_marked = record[0] == PLAIN || record[0] == WITH_POSITION;
        const bool has_prefix = is_marked && held >= TANNER_RECORD_PREFIX &&
                                crc_of(&reader->waveform->crc16, record, 3) == get(record + 3, 2);
        const bool is_whole = has_prefix && held >= length_of(record);
        if (!is_at_end && (has_prefix ? !is_whole : is_marked && held < TANNER_RECORD_PREFIX))
            return;
        if (is_whole && tanner_record_is_intact(reader->waveform, record)) {
            tanner_record_deliver(reader->receiver, record, true);
            reader->is_in_outage = false;
            reader->first += length_of(record);
            continue;
        }
        if (record[0] != 0)
            lose(reader, is_whole ? record : NULL);
        reader->first++;
    }
    reader->first = reader->end = 0;
}

void tanner_record_reader_push(tanner_record_reader *reader, const uint8_t *bytes, size_t count)
{
    for (size_t taken; count > 0; bytes += taken, count -= taken) {
        if (reader->end == sizeof reader->bytes) {
            reader->end -= reader->first;
            memmove(reader->bytes, reader->bytes + reader->first, reader->end);
            reader->first = 0;
        }
        taken = tanner_min(count, sizeof reader->bytes - reader->end);
        memcpy(reader->bytes + reader->end, bytes, taken);
        reader->end += taken;
        read_records(reader, false);
    }
}

void tanner_record_reader_finish(tanner_record_reader *reader, bool was_cut)
{
    read_records(reader, true);
    if (was_cut)
        lose(reader, NULL);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* EN 302 307-1, 5.1 and annex D. Packets run on from frame to frame, and each has the CRC-8 of the
 * one before in place of its sync byte. */
#include "link/dvbs2/streams.h"

#include "base/memory.h"

#include <string.h>

#define HEADER 10
#define NO_PACKET_STARTS 0xFFFF
#define SYNC_BYTE 0x47
#define ERROR_INDICATOR 0x80

/* The bits of MATYPE-1. */
enum { TRANSPORT = 0xC0, SINGLE = 0x20, ISSY = 0x08, DELETES_NULLS = 0x04, ROLL_OFF = 0x03 };

void tanner_streams_init(tanner_streams *streams, tanner_baseband_settings settings)
{
    *streams = (tanner_streams){.settings = settings, .counts.stream = settings.stream};
    tanner_crc_init(&streams->crc, (tanner_crc_model){8, 0xD5, 0, 0, false});
}

void tanner_streams_gap(tanner_streams *streams)
{
    streams->counts.failed_packets += streams->filled > 0;
    streams->filled = 0;
    streams->is_aligned = streams->is_damaged = false;
}

static size_t word_at(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

static bool read_header(const tanner_streams *s, const uint8_t *frame, size_t size,
                        tanner_bbheader *header)
{
    const size_t upl = word_at(frame + 2), dfl = word_at(frame + 4), syncd = word_at(frame + 7);
    *header = (tanner_bbheader){frame[0], frame[0] & SINGLE ? 0 : frame[1], 0, dfl / 8, 0};
    if (tanner_crc_bytes(&s->crc, 0, frame, HEADER) != 0 || dfl > 8 * (size - HEADER))
        return false;
    if ((header->matype & TRANSPORT) != TRANSPORT || dfl == 0 || s->settings.gives_bbframes)
        return true;
    header->packet = upl / 8;
    header->lead = syncd == NO_PACKET_STARTS ? header->field : syncd / 8;
    const size_t issy = header->packet - TANNER_TS_PACKET - !!(header->matype & DELETES_NULLS);
    return (upl | dfl | (syncd == NO_PACKET_STARTS ? 0 : syncd)) % 8 == 0 &&
           (header->matype & ISSY ? issy == 2 || issy == 3 : issy == 0) &&
           header->lead <= header->field;
}

static void take_note(tanner_streams *s, const tanner_bbheader *header)
{
    static const double roll_offs[] = {0.35, 0.25, 0.20, 0};
    tanner_baseband_counts *const counts = &s->counts;
    counts->is_s2x |= (header->matype & ROLL_OFF) == ROLL_OFF;
    counts->roll_off = counts->is_s2x ? 0 : roll_offs[header->matype & ROLL_OFF];
    counts->generic_frames += (header->matype & TRANSPORT) != TRANSPORT;
    if (header->matype & SINGLE)
        return;
    counts->streams[header->identifier] = true;
    if (counts->stream == TANNER_DVBS2_ANY_STREAM && header->packet > 0)
        counts->stream = header->identifier;
}

static bool is_selected(const tanner_streams *s, const tanner_bbheader *header)
{
    return (header->matype & SINGLE) || s->counts.stream == TANNER_DVBS2_ANY_STREAM ||
           s->counts.stream == header->identifier;
}

static void give_nulls(tanner_streams *s, size_t count, tanner_baseband_sink *sink, void *user)
{
    uint8_t null[TANNER_TS_PACKET] = {SYNC_BYTE, 0x1F, 0xFF, 0x10};
    memset(null + 4, 0xFF, sizeof null - 4);
    for (size_t i = 0; i < count; i++)
        sink(user, null, sizeof null, true);
    s->counts.packets += count;
}

/* `crc` is NULL for a packet that ends with its frame. That one does not wait for its CRC, since
 * the BCH code is by far the stronger check. */
static void give_packet(tanner_streams *s, const uint8_t *crc, tanner_baseband_sink *sink,
                        void *user)
{
    const size_t length = s->last.packet;
    const bool ok =
        !s->is_damaged && (!crc || tanner_crc_bytes(&s->crc, 0, s->packet + 1, length - 1) == *crc);
    if (ok && (s->last.matype & DELETES_NULLS))
        give_nulls(s, s->packet[length - 1], sink, user);
    s->packet[0] = SYNC_BYTE;
    s->packet[1] |= ok ? 0 : ERROR_INDICATOR;
    ++*(ok ? &s->counts.packets : &s->counts.failed_packets);
    if (ok || !s->settings.drops_failed)
        sink(user, s->packet, TANNER_TS_PACKET, ok);
    s->filled = 0;
    s->is_damaged = false;
}

static void cut_packets(tanner_streams *s, const uint8_t *bytes, size_t count, bool is_good,
                        tanner_baseband_sink *sink, void *user)
{
    for (size_t done = 0; done < count;) {
        const size_t piece = tanner_min(count - done, s->last.packet - s->filled);
        memcpy(s->packet + s->filled, bytes + done, piece);
        s->filled += piece;
        s->is_damaged |= !is_good;
        done += piece;
        if (s->filled == s->last.packet)
            give_packet(s, done < count ? bytes + done : NULL, sink, user);
    }
}

/* Whether the field begins with just what the unfinished packet lacks. */
static bool goes_on(const tanner_streams *s, const tanner_bbheader *header)
{
    const size_t lacking = s->filled ? s->last.packet - s->filled : 0;
    return s->is_aligned && header->packet == s->last.packet &&
           header->lead == tanner_min(lacking, header->field);
}

static void take_field(tanner_streams *s, const tanner_bbheader *header, const uint8_t *field,
                       bool is_good, tanner_baseband_sink *sink, void *user)
{
    size_t skipped = 0;
    if (!goes_on(s, header)) {
        tanner_streams_gap(s);
        skipped = header->lead;
        s->is_aligned = header->lead < header->field;
    }
    if (is_good)
        s->last = *header;
    cut_packets(s, field + skipped, header->field - skipped, is_good, sink, user);
}

/* A failed frame's header may pass its CRC by chance, so it must also be like the last good one.
 * Without a header, a single stream that fills its frames is taken to go on as before. */
static void take_failed(tanner_streams *s, const tanner_bbheader *header, const uint8_t *frame,
                        size_t size, tanner_baseband_sink *sink, void *user)
{
    const tanner_bbheader *const last = &s->last;
    if (header && last->packet > 0 && header->packet == last->packet &&
        ((header->matype ^ last->matype) & ~ROLL_OFF) == 0) {
        if (header->identifier == last->identifier)
            take_field(s, header, frame + HEADER, false, sink, user);
    } else if (s->is_aligned && (last->matype & SINGLE) && size == s->last_size &&
               last->field == size - HEADER) {
        cut_packets(s, frame + HEADER, last->field, false, sink, user);
    } else {
        tanner_streams_gap(s);
    }
}

bool tanner_streams_push(tanner_streams *s, const uint8_t *frame, size_t size, bool is_decoded,
                         tanner_baseband_sink *sink, void *user)
{
    tanner_bbheader header;
    const bool has_header = read_header(s, frame, size, &header);
    const bool is_good = is_decoded && has_header;
    if (is_good)
        take_note(s, &header);

    if (is_good && !is_selected(s, &header)) {
        s->counts.other_frames++;
    } else if (s->settings.gives_bbframes) {
        if (is_good || (!s->settings.drops_failed && (!has_header || is_selected(s, &header))))
            sink(user, frame, size, is_good);
    } else if (!is_good) {
        take_failed(s, has_header ? &header : NULL, frame, size, sink, user);
    } else if (header.packet > 0) {
        s->last_size = size;
        take_field(s, &header, frame + HEADER, true, sink, user);
    }
    return is_good;
}

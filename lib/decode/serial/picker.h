/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dynamic schedule on a stream has two halves. stream.c decides which chunks get how much work,
 * and a *picker* ranks their nodes and spends it. Chunks count as in stream/stream.h. */
#ifndef TANNER_DECODE_SERIAL_PICKER_H
#define TANNER_DECODE_SERIAL_PICKER_H

#include "decode/serial/dynamic.h"
#include "decode/stream/stream.h"

typedef struct tanner_picker tanner_picker;

/* The first member of each picker. */
struct tanner_picker {
    tanner_stream *stream;
    /* Otherwise it spends only a budget's edges, and a pick is worth their mean number. */
    bool counts_picks;
    /* Lets the check nodes of these chunks be updated. Work that is done `aside`, on a few chunks,
     * leaves the ranking of the others as it is. */
    void (*select)(tanner_picker *picker, size_t first, size_t end, bool aside);
    /* Gives the nodes of these chunks their first residuals. */
    void (*seed)(tanner_picker *picker, size_t first, size_t end);
    /* Keeps the next picks away from a chunk. */
    void (*rest)(tanner_picker *picker, size_t chunk);
    /* As tanner_dynamic_run(), with picks from these chunks. It adds to the stream's `work`. */
    bool (*pick)(tanner_picker *picker, size_t first, size_t end, tanner_budget *budget);
    /* Drops all residuals, and with `restart` whatever else it knows of the stream. */
    void (*forget)(tanner_picker *picker, bool restart);
    /* As in tanner_stream_schedule. Either may be NULL, and then `holds` rules out a periodic code.
     */
    void (*release)(tanner_picker *picker);
    bool (*holds)(tanner_picker *picker, uint64_t chunk, size_t instants);
};

/* These allocate from the stream, once its window exists. */
tanner_picker *tanner_single_picker_create(tanner_stream *s, tanner_error *err);
tanner_picker *tanner_sweeping_picker_create(tanner_stream *s, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the searches for telemetry frames and for CLTUs share. Users need only tanner/ccsds.h. */
#ifndef TANNER_LINK_CCSDS_DECODER_H
#define TANNER_LINK_CCSDS_DECODER_H

#include "base/scrambler.h"
#include "link/modem/finder.h"
#include "link/modem/marker.h"

#include <tanner/ccsds.h>
#include <tanner/decode.h>

/* Telemetry frames are expected, and looked back for, over so many periods. */
#define TANNER_FLYWHEEL 4

/* Positions are the finder's, where a marker's worth of erasures stands before the input. */
typedef struct {
    uint64_t cursor;        /* The next position to search. */
    tanner_marker_hit last; /* Of the latest frame given out, or of the CLTU that is open. */
    bool has_last, last_is_good;
    size_t misses;       /* Markers expected behind the last frame, and not seen. */
    size_t failures;     /* Frames in a row. */
    uint64_t trials_end; /* Where `trials` stops counting. */
    size_t trials;
    uint64_t firm_position, firm_gap; /* Of the latest firm marker before a failed frame. */
    tanner_ccsds_frame cltu;          /* As far as it has come. */
} tanner_ccsds_progress;

struct tanner_ccsds_decoder {
    tanner_finder finder;
    tanner_decoder *decoder;
    size_t n, frame_bytes, period;
    bool is_telecommand, finds_randomizer;
    tanner_scrambler
        *randomizers[TANNER_RANDOMIZERS]; /* NULL for none, and for those not in use. */
    size_t randomizer;                    /* The one to try first. */
    float *llrs;
    uint8_t *bits, *bytes, *other_bytes;
    tanner_ccsds_progress at;
    tanner_ccsds_counts counts;
    tanner_ccsds_sink *sink;
    void *user;
};

/* Decodes the word that begins `offset` values behind the marker into `bytes`. */
tanner_ccsds_frame tanner_ccsds_decode_word(tanner_ccsds_decoder *decoder, tanner_marker_hit marker,
                                            size_t offset, size_t randomizer, uint8_t *bytes);

/* Counts a frame, and gives it to the sink. */
void tanner_ccsds_give(tanner_ccsds_decoder *decoder, const tanner_ccsds_frame *frame);

/* Each gives out all that the finder's values complete. */
void tanner_find_telemetry(tanner_ccsds_decoder *decoder);
void tanner_find_cltus(tanner_ccsds_decoder *decoder);

#endif

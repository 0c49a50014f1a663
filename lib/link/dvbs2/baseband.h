/* SPDX-License-Identifier: GPL-3.0-or-later */
/* DVB-S2 behind the symbols: from a FECFRAME to a BBFRAME or the packets of a transport stream. */
#ifndef TANNER_LINK_DVBS2_BASEBAND_H
#define TANNER_LINK_DVBS2_BASEBAND_H

#include "link/dvbs2/modcod.h"

#define TANNER_TS_PACKET 188
#define TANNER_LARGEST_BBFRAME 7274 /* Bytes. */
#define TANNER_DVBS2_ANY_STREAM (-1)

typedef struct {
    bool gives_bbframes; /* In place of packets. Generic streams come out only so. */
    /* Failed packets and BBFRAMEs are left out. Otherwise they are given as not `ok`, and a packet
     * has its transport error indicator set. */
    bool drops_failed;
    /* Of several streams, the one with this identifier, 0 to 255. TANNER_DVBS2_ANY_STREAM takes the
     * packets of the first transport stream to be seen, or the BBFRAMEs of all streams. */
    int stream;
} tanner_baseband_settings;

/* Counts since the object was created, and what the latest headers said. */
typedef struct {
    uint64_t iterations;
    uint64_t corrected_bits, bch_corrections; /* By the LDPC and the BCH code, in good frames. */
    uint64_t packets;                         /* Good ones, with the null packets put back. */
    uint64_t failed_packets;                  /* Those of frames without a header are unknown. */
    uint64_t generic_frames;                  /* Good frames that hold no transport stream. */
    uint64_t other_frames;                    /* Good frames of streams that are not selected. */
    bool streams[256];                        /* The identifiers seen, where there are several. */
    int stream;                               /* The one selected, or TANNER_DVBS2_ANY_STREAM. */
    double roll_off;                          /* As signalled; 0 while unknown, or with S2X. */
    bool is_s2x;                              /* A header has signalled the roll-offs of S2X. */
} tanner_baseband_counts;

/* Receives one packet, or one whole BBFRAME with its header and padding, until it returns. */
typedef void tanner_baseband_sink(void *user, const uint8_t *bytes, size_t count, bool ok);

typedef struct tanner_baseband tanner_baseband;

/* `options` are those of a block decoder, such as `rule` and `iterations`, and are copied. */
tanner_baseband *tanner_baseband_create(tanner_baseband_settings settings,
                                        const tanner_options *options, tanner_error *err);
void tanner_baseband_destroy(tanner_baseband *baseband);

/* Decodes modcod->symbols symbols, whose points have unit mean energy, and keeps the result.
 * `noise_power` is the mean of |noise|^2. The first frame of each MODCOD allocates its decoder.
 * It warns, without touching `err`, if the frame does not decode, and fails only for want of
 * memory. Nothing is counted or given out, so a receiver may try a frame in several ways. */
tanner_outcome tanner_baseband_try(tanner_baseband *baseband, const tanner_dvbs2_modcod *modcod,
                                   const float *symbols, double noise_power, tanner_error *err);

/* Returns better symbols, once the decoder's LLRs for their bits have been written. */
typedef const float *tanner_baseband_front(void *user);

/* Tries the same frame again in the iterative receivers' loop, for up to so many `rounds`. `priors`
 * has room for the frame's bits. The outcome is as above. */
tanner_outcome tanner_baseband_try_again(tanner_baseband *baseband, size_t rounds, float *priors,
                                         tanner_baseband_front *front, void *user,
                                         tanner_error *err);

/* Counts the frame that was tried last, and gives `sink` all that it completes. Returns whether
 * the frame is good. */
bool tanner_baseband_deliver(tanner_baseband *baseband, tanner_baseband_sink *sink, void *user);

/* Says that frames were lost, or that the input has ended, so that no packet is spliced. */
void tanner_baseband_gap(tanner_baseband *baseband);

const tanner_baseband_counts *tanner_baseband_counted(const tanner_baseband *baseband);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  DVB-S2 and CCSDS receivers.
 *
 *  These receivers take complex baseband samples. Link with libtanner-radio.
 *
 *  Each is a tanner_radio_receiver, so the functions of radio.h feed it, give its status and
 *  destroy it. The arguments `samples_per_symbol`, `frequency_offset`, `search_range` and `options`
 *  are as in tanner_radio_receiver_create(). Swapped I and Q are detected automatically. A frame is
 *  decoded once the start of the next frame has arrived, or when the input ends. */
#ifndef TANNER_STANDARDS_H
#define TANNER_STANDARDS_H

#include <tanner/radio.h>

/** The fewest samples per symbol. It lets an RTL-SDR at 2.4 MS/s receive 1.5 million symbols a
 *  second. */
#define TANNER_STANDARDS_MIN_SAMPLES 1.5
/** Selects no particular input stream. The receiver outputs the first transport stream that it
 *  sees, or the BBFRAMEs of all streams. */
#define TANNER_DVBS2_FIRST_STREAM (-1)
/** The highest index of a physical-layer scrambling sequence. */
#define TANNER_DVBS2_MAX_GOLD_CODE 262141

/** Flags that select the output of a DVB-S2 receiver. */
enum {
    /** Each packet is a whole baseband frame (BBFRAME), instead of a transport stream packet of 188
     *  bytes. */
    TANNER_DVBS2_BBFRAMES = 1
};

/** Creates a DVB-S2 receiver, or returns NULL on failure.
 *
 *  It takes any MODCOD, frame length and roll-off, with or without pilots, even if they change from
 *  frame to frame. It allocates for each new MODCOD that it meets. A transport stream packet that
 *  failed has its transport error indicator set.
 *  @param gold_code The index of the physical-layer scrambling sequence. Broadcasts use 0.
 *  @param stream The input stream identifier to select from a multistream signal, from 0 to 255, or
 *      TANNER_DVBS2_FIRST_STREAM.
 *  @param flags 0 or TANNER_DVBS2_BBFRAMES. */
TANNER_API tanner_radio_receiver *
tanner_dvbs2_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, uint32_t gold_code, int stream, unsigned flags,
                             const tanner_options *options, tanner_error *err);

/** The part of a receiver's status that is specific to DVB-S2. The library may add fields at the
 *  end. */
typedef struct {
    /** The MODCOD of the latest frame that was not a dummy frame, such as "QPSK 1/2". It is "" at
     *  first. */
    const char *modcod;
    /** Whether that frame is a short one, of 16,200 bits, and whether it has pilots. */
    bool is_short, has_pilots;
    double roll_off;          /**< The roll-off that the stream signals, or 0 until it is known. */
    uint64_t dummy_frames;    /**< The number of dummy frames. */
    uint64_t bch_corrections; /**< The number of bits that the BCH decoder corrected. */
    /** These count frames that decoded but gave no output. `generic_frames` held no transport
     *  stream although one was wanted, and `other_frames` belonged to streams that are not
     *  selected. */
    uint64_t generic_frames, other_frames;
    /** The identifier of the stream that is output, or TANNER_DVBS2_FIRST_STREAM. */
    int stream;
    /** For each of the 256 stream identifiers, whether it has been seen. */
    const bool *streams;
} tanner_dvbs2_status;

/** Returns the DVB-S2 status, or NULL for another kind of receiver. The receiver owns it, and keeps
 *  it up to date. */
TANNER_API const tanner_dvbs2_status *
tanner_dvbs2_receiver_status(const tanner_radio_receiver *receiver);

#define TANNER_CCSDS_USUAL_ROLL_OFF 0.35 /**< The default roll-off of a CCSDS signal. */

/** Creates a receiver of CCSDS telemetry, which outputs each transfer frame as a packet. Returns
 *  NULL on failure. The receiver allocates only here.
 *  @param code An AR4JA code or the C2 code, which must outlive the receiver.
 *  @param modulation "bpsk" or "qpsk", with a suppressed carrier.
 *  @param roll_off The roll-off of the root-raised-cosine pulse, from 0.1 to 1.
 *  @param randomizer As in tanner_ccsds_decoder_create(). "auto" detects it. */
TANNER_API tanner_radio_receiver *
tanner_ccsds_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, const tanner_code *code, const char *modulation,
                             double roll_off, const char *randomizer, const tanner_options *options,
                             tanner_error *err);

#endif

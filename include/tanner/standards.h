/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Receivers for the signals of standards. Link with libtanner-radio.
 *
 *  Each is a tanner_radio_receiver, so the functions of radio.h feed it and give its status, and
 * its first three and last two arguments are those of tanner_radio_receiver_create(). It finds
 * swapped I and Q by itself. A frame is decoded when the head of the next has come, or the input
 * ends. */
#ifndef TANNER_STANDARDS_H
#define TANNER_STANDARDS_H

#include <tanner/radio.h>

/** Samples in a symbol, at least. So 1.5 million symbols a second fit an RTL-SDR's 2.4 million. */
#define TANNER_STANDARDS_MIN_SAMPLES 1.5
#define TANNER_DVBS2_FIRST_STREAM (-1)
#define TANNER_DVBS2_MAX_GOLD_CODE 262141

/** What a DVB-S2 receiver gives, as a set of bits. */
enum {
    /** Each packet is a whole BBFRAME, and not 188 bytes of a transport stream. */
    TANNER_DVBS2_BBFRAMES = 1
};

/** Receives DVB-S2 with any MODCOD, frame length and roll-off, with or without pilots, also when
 *  they change from frame to frame. It allocates again for each MODCOD that it meets. A failed
 *  packet of a transport stream has its transport error indicator set.
 *  @param gold_code The number of the sequence that scrambles the symbols; broadcasts use 0.
 *  @param stream    Of several streams, the identifier of one, from 0 to 255; or
 *                   TANNER_DVBS2_FIRST_STREAM for the first transport stream, or all BBFRAMEs. */
TANNER_API tanner_radio_receiver *
tanner_dvbs2_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, uint32_t gold_code, int stream, unsigned flags,
                             const tanner_options *options, tanner_error *err);

/** What only DVB-S2 has to tell. The library may add fields at the end. */
typedef struct {
    const char *modcod; /**< Of the latest frame but a dummy, such as "QPSK 1/2"; at first "". */
    bool is_short, has_pilots;
    double roll_off; /**< As the stream signals it; 0 until then. */
    uint64_t dummy_frames;
    uint64_t bch_corrections; /**< Bits. */
    /** Good frames that gave nothing: those that hold no transport stream, where one is wanted, and
     *  those of other streams. */
    uint64_t generic_frames, other_frames;
    int stream;          /**< The one that is given, or TANNER_DVBS2_FIRST_STREAM. */
    const bool *streams; /**< For each of 256 identifiers, whether it has been seen. */
} tanner_dvbs2_status;

/** NULL for another kind of receiver. The receiver owns it, and keeps it up to date. */
TANNER_API const tanner_dvbs2_status *
tanner_dvbs2_receiver_status(const tanner_radio_receiver *receiver);

#define TANNER_CCSDS_USUAL_ROLL_OFF 0.35

/** Receives CCSDS telemetry, and gives each transfer frame as a packet. It allocates only here.
 *  @param code       An AR4JA code or C2, which must outlive the receiver.
 *  @param modulation "bpsk" or "qpsk", with no residual carrier.
 *  @param roll_off   Of the root-raised-cosine pulse, from 0.1 to 1.
 *  @param randomizer As in tanner_ccsds_decoder_create(); "auto" finds it. */
TANNER_API tanner_radio_receiver *
tanner_ccsds_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, const tanner_code *code, const char *modulation,
                             double roll_off, const char *randomizer, const tanner_options *options,
                             tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file The channel coding of CCSDS with LDPC codes: telemetry frames and telecommand CLTUs.
 *
 *  A decoder belongs to one thread at a time and allocates only when it is created. Its results do
 *  not depend on how the input is cut into calls. */
#ifndef TANNER_CCSDS_H
#define TANNER_CCSDS_H

#include <tanner/code.h>

#define TANNER_MAX_CLTU_BYTES 4096 /**< Of data in a CLTU. A transfer frame has at most 1024. */

/** Whether `code` is one of the built-in telecommand codes, whose words travel in CLTUs. */
TANNER_API bool tanner_ccsds_is_telecommand(const tanner_code *code);

/** The name of the marker before its frames: "ccsds-c2" for C2, and else "ccsds-ar4ja", which is
 *  also the start sequence of a CLTU. */
TANNER_API const char *tanner_ccsds_marker(const tanner_code *code);

/** Gives `sink` the bits of one CLTU: the start sequence, the randomised codewords of `count`
 *  bytes, the last of them filled with 0x55, and a tail. `tail` is "none", "ccsds" for the optional
 *  one of ccsds-tc-128, or bits as tanner_marker_bits() reads them. */
TANNER_API bool tanner_cltu_encode(const tanner_code *code, const uint8_t *bytes, size_t count,
                                   const char *tail, tanner_bit_sink *sink, void *user,
                                   tanner_error *err);

/** Finds the markers in LLRs of either sign, undoes the randomiser and decodes. */
typedef struct tanner_ccsds_decoder tanner_ccsds_decoder;

/** A telemetry transfer frame, or the data of a CLTU up to the first word that does not decode,
 *  with its fill. The library may add fields at the end. */
typedef struct {
    const uint8_t *bytes; /**< The best guess even when not `ok`. Zeros fill the last byte. */
    size_t count;
    bool ok;
    uint64_t position; /**< Of the first LLR behind the marker, in the input. */
    float correlation; /**< Of the marker: 1 without noise. */
    uint32_t iterations, corrected;
    unsigned quarter_turns; /**< Right angles by which the input is off; 2 is the wrong sign. */
    bool mirrored;          /**< I and Q are swapped, or the spectrum is inverted. */
} tanner_ccsds_frame;

/** Receives frames in order, each of which is valid until it returns. */
typedef void tanner_ccsds_sink(void *user, const tanner_ccsds_frame *frame);

/** What a decoder has seen since it was created. The library may add fields at the end. */
typedef struct {
    uint64_t frames, failed_frames;
    uint64_t iterations;     /**< Of those frames. */
    uint64_t corrected_bits; /**< In the good ones. */
    /** Telemetry frames that did not follow the one before directly and in the same orientation. */
    uint64_t slips;
    bool locked;            /**< A telemetry frame was found lately, and the next is expected. */
    const char *randomizer; /**< The one that was named or that last decoded, else "auto". */
    /** The LLRs from one marker to the next, if two gaps in a row were equal and the frames failed.
     *  Where that is not the marker and n, the code is the wrong one. Otherwise 0. */
    uint64_t failed_spacing;
} tanner_ccsds_counts;

/** `code` is a block code, and must outlive the decoder. With `qpsk` the LLRs come in pairs, I and
 *  Q, which may be turned and swapped, and a marker may begin on either.
 *  `randomizer` is "auto", or for telemetry "ccsds-255", "ccsds-131071" or "none".
 *  `options` are a block decoder's; soft symbols of unknown gain need `scale=auto`. */
TANNER_API tanner_ccsds_decoder *tanner_ccsds_decoder_create(const tanner_code *code, bool qpsk,
                                                             const char *randomizer,
                                                             const tanner_options *options,
                                                             tanner_error *err);
TANNER_API void tanner_ccsds_decoder_destroy(tanner_ccsds_decoder *decoder);

/** Takes any number of LLRs. A frame that decodes reaches `sink` with its last LLR, unless its
 *  marker is too weak to be seen. */
TANNER_API void tanner_ccsds_decoder_push(tanner_ccsds_decoder *decoder, const float *llrs,
                                          size_t count, tanner_ccsds_sink *sink, void *user);

/** Ends the input, so that positions count from 0 again. The counts and the randomiser stay.
 *  A frame that is more than half there is filled with erasures, with a warning. */
TANNER_API tanner_outcome tanner_ccsds_decoder_finish(tanner_ccsds_decoder *decoder,
                                                      tanner_ccsds_sink *sink, void *user,
                                                      tanner_error *err);

/** The decoder owns the counts, and keeps them up to date. */
TANNER_API const tanner_ccsds_counts *
tanner_ccsds_decoder_counts(const tanner_ccsds_decoder *decoder);

#endif

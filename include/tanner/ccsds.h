/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  CCSDS telemetry and telecommand.
 *
 *  This is the channel coding of CCSDS with LDPC codes: telemetry transfer frames behind their
 *  attached sync markers, and telecommands in communications link transmission units (CLTUs). It
 *  works on bits and LLRs. standards.h has a receiver of samples.
 *
 *  A decoder may be used by one thread at a time, and allocates only when it is created. Its
 *  results do not depend on how the input is divided among calls. */
#ifndef TANNER_CCSDS_H
#define TANNER_CCSDS_H

#include <tanner/code.h>

/** The most data bytes in a CLTU. A telecommand transfer frame has at most 1024. */
#define TANNER_MAX_CLTU_BYTES 4096

/** Returns whether `code` is one of the built-in telecommand codes, whose codewords travel in
 *  CLTUs. */
TANNER_API bool tanner_ccsds_is_telecommand(const tanner_code *code);

/** Returns the name of the sync marker that precedes the frames of `code`. It is "ccsds-c2" for the
 *  C2 code. Otherwise it is "ccsds-ar4ja", which is also the start sequence of a CLTU. */
TANNER_API const char *tanner_ccsds_marker(const tanner_code *code);

/** Encodes `count` bytes as one CLTU, and passes its bits to `sink`. The CLTU consists of the start
 *  sequence, the randomised codewords and a tail sequence. The last codeword's message is filled
 *  with the byte 0x55. Returns false on failure.
 *  @param tail "none", "ccsds" for the optional tail of ccsds-tc-128, or bits in any form that
 *      tanner_marker_bits() reads. */
TANNER_API bool tanner_cltu_encode(const tanner_code *code, const uint8_t *bytes, size_t count,
                                   const char *tail, tanner_bit_sink *sink, void *user,
                                   tanner_error *err);

/** Finds the sync markers in LLRs of either polarity, derandomises the codewords and decodes
 *  them. */
typedef struct tanner_ccsds_decoder tanner_ccsds_decoder;

/** A decoded telemetry transfer frame, or the data of a CLTU with its fill bytes, up to the first
 *  codeword that does not decode. The library may add fields at the end. */
typedef struct {
    /** The data, which is the best guess if `ok` is false. Zero bits fill an incomplete last
     *  byte. */
    const uint8_t *bytes;
    size_t count;      /**< The number of `bytes`. */
    bool ok;           /**< Whether the frame decoded. */
    uint64_t position; /**< The index in the input of the first LLR after the sync marker. */
    /** The normalised correlation of the sync marker, which is 1 without noise. */
    float correlation;
    /** The decoder's iterations, and the number of LLRs whose sign it changed. */
    uint32_t iterations, corrected;
    /** The phase ambiguity of the input, in multiples of 90 degrees. The value 2 means inverted
     *  polarity. */
    unsigned quarter_turns;
    /** Whether I and Q are swapped, which is the same as an inverted spectrum. */
    bool mirrored;
} tanner_ccsds_frame;

/** Receives the frames in order. Each is valid until the sink returns. */
typedef void tanner_ccsds_sink(void *user, const tanner_ccsds_frame *frame);

/** The statistics of a decoder since it was created. The library may add fields at the end. */
typedef struct {
    /** The number of frames that were found, and the number of them that did not decode. */
    uint64_t frames, failed_frames;
    uint64_t iterations; /**< The total of iterations over those frames. */
    /** The number of bits that were corrected in the frames that decoded. */
    uint64_t corrected_bits;
    /** The number of telemetry frames that did not follow the previous frame directly and with the
     *  same phase. */
    uint64_t slips;
    /** Whether a telemetry frame was found recently, so that the next is expected. */
    bool locked;
    /** The name of the randomiser that was given, or with which a frame last decoded. Until then it
     *  is "auto". */
    const char *randomizer;
    /** The number of LLRs from one sync marker to the next, if two successive spacings were equal
     *  and the frames failed. Otherwise it is 0. If it differs from the marker's length plus n, the
     *  signal uses another code. */
    uint64_t failed_spacing;
} tanner_ccsds_counts;

/** Creates a decoder, or returns NULL on failure.
 *  @param code A block code, which must outlive the decoder.
 *  @param qpsk Whether the LLRs come in pairs of I and Q. The decoder then resolves rotations by 90
 *      degrees and swapped I and Q, and a sync marker may begin on either.
 *  @param randomizer "auto" detects it. Telemetry also takes "ccsds-255", "ccsds-131071" or "none".
 *  @param options The options of a block decoder. Soft symbols of unknown gain need
 *      `scale=auto`. */
TANNER_API tanner_ccsds_decoder *tanner_ccsds_decoder_create(const tanner_code *code, bool qpsk,
                                                             const char *randomizer,
                                                             const tanner_options *options,
                                                             tanner_error *err);
/** Frees a decoder. NULL is allowed. */
TANNER_API void tanner_ccsds_decoder_destroy(tanner_ccsds_decoder *decoder);

/** Takes any number of LLRs. A frame that decodes reaches `sink` as soon as its last LLR is pushed,
 *  unless its sync marker is too weak to be detected. */
TANNER_API void tanner_ccsds_decoder_push(tanner_ccsds_decoder *decoder, const float *llrs,
                                          size_t count, tanner_ccsds_sink *sink, void *user);

/** Ends the input, so that positions count from 0 again. The statistics and the randomiser are
 *  kept. If more than half of a last frame has arrived, it is filled with erasures and decoded,
 *  with a warning. */
TANNER_API tanner_outcome tanner_ccsds_decoder_finish(tanner_ccsds_decoder *decoder,
                                                      tanner_ccsds_sink *sink, void *user,
                                                      tanner_error *err);

/** Returns the statistics. The decoder owns them, and keeps them up to date. */
TANNER_API const tanner_ccsds_counts *
tanner_ccsds_decoder_counts(const tanner_ccsds_decoder *decoder);

#endif

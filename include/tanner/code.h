/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Codes and encoders.
 *
 *  A code takes k message bits and sends n bits, per frame (a block code) or per time instant (a
 *  convolutional code). Buffers hold one bit per byte. Codes never change, so threads
 *  may share them; an encoder belongs to one thread at a time. */
#ifndef TANNER_CODE_H
#define TANNER_CODE_H

#include <tanner/base.h>

#define TANNER_MAX_PERIOD 65535 /**< Instants in the period of a time-varying code. */

typedef struct tanner_code tanner_code;

/** How to read a matrix, as a set of bits. */
enum {
    /** Takes the transpose of the matrix that would be read without this flag. A built-in code
     *  refuses it. */
    TANNER_READ_TRANSPOSE = 1,
    /** Gives H(D) no dummy columns: a row with fractions is multiplied by their denominators, and
     *  an entry keeps all its terms. That makes short cycles, and is there for comparison. A
     *  built-in code refuses it. */
    TANNER_READ_CLEAR_DENOMINATORS = 2,
};

/** The built-in name number `index`, family by family; NULL past the last. */
TANNER_API const char *tanner_builtin_name(size_t index);

/** Opens a built-in code (any letter case) or a file, whose content decides its format. */
TANNER_API tanner_code *tanner_code_open(const char *name_or_path, unsigned flags,
                                         tanner_error *err);

/** Reads what a code file would hold. `label` names the code and stands in error messages. */
TANNER_API tanner_code *tanner_code_parse(const char *text, size_t length, const char *label,
                                          unsigned flags, tanner_error *err);

/** What a code file does not say of itself. Zero and NULL leave a field to the file's content. */
typedef struct {
    unsigned flags; /**< TANNER_READ_ bits. */
    /** The file is a table of shifts, for circulants of this size. */
    size_t lifting;
    /** "checks" has the columns of a check in each row, and "pairs" the row and the column of a
     *  one. "generator" is a systematic generator matrix. "parity-check" is H, whatever it looks
     *  like. */
    const char *format;
    /** The variable that holds the matrix, in Octave's text or in a program's source. */
    const char *variable;
} tanner_reading;

/** As tanner_code_open() and tanner_code_parse(), for files that need more said of them. */
TANNER_API tanner_code *tanner_code_open_as(const char *name_or_path, const tanner_reading *how,
                                            tanner_error *err);
TANNER_API tanner_code *tanner_code_parse_as(const char *text, size_t length, const char *label,
                                             const tanner_reading *how, tanner_error *err);

/** Whether this is a regular file in one of NumPy's or MATLAB's binary formats. The library refuses
 *  those; the command and the Python package read them through NumPy and SciPy. */
TANNER_API bool tanner_file_needs_python(const char *path);

/** Makes a block code from the places of the ones in H, in any order. */
TANNER_API tanner_code *tanner_code_from_ones(size_t rows, size_t columns, const uint32_t *row,
                                              const uint32_t *column, size_t ones,
                                              tanner_error *err);

/** Makes a convolutional code from the terms of H(D), in any order. With a `period` above 1 the
 *  rows are the checks of that many instants, one instant after another. */
TANNER_API tanner_code *tanner_code_from_terms(size_t rows, size_t columns, size_t period,
                                               const uint32_t *row, const uint32_t *column,
                                               const uint32_t *delay, size_t terms,
                                               tanner_error *err);

/** Builds a time-varying (M, 3(2), 5) code of rate 1/2 and period M - 1, where M is `memory`. From
 *  M = 4 on it has no cycles of four. Seed 0 gives the built-in ones. */
TANNER_API tanner_code *tanner_code_periodic(size_t memory, uint64_t seed, tanner_error *err);

/** Turns a block code into a periodic code with the same degrees and no shorter cycles. */
TANNER_API tanner_code *tanner_code_unwrap(const tanner_code *code, tanner_error *err);

/** Makes a block code of `instants` instants of a convolutional code, and of the bits that then
 *  bring its encoder to rest. */
TANNER_API tanner_code *tanner_code_terminated(const tanner_code *code, size_t instants,
                                               tanner_error *err);

/** Makes a block code by closing `instants` instants of a convolutional code, a whole number of
 *  periods, into a ring. It is quasi-cyclic, and its bits go out column by column. */
TANNER_API tanner_code *tanner_code_tail_biting(const tanner_code *code, size_t instants,
                                                tanner_error *err);

/** Makes a new code with the same matrix and message, which sends all columns but these. */
TANNER_API tanner_code *tanner_code_with_punctured(const tanner_code *code, const uint32_t *columns,
                                                   size_t count, tanner_error *err);

/** Makes a new code with the same matrix, whose message stands in the given columns. They may
 *  be listed in any order; the message fills them in rising order, and the new code has a warning
 *  if that is not the list's. */
TANNER_API tanner_code *tanner_code_with_info(const tanner_code *code, const uint32_t *columns,
                                              size_t count, tanner_error *err);

/** Makes a new block code with the same matrix, whose message bit i stands in columns[i]. */
TANNER_API tanner_code *tanner_code_with_message_order(const tanner_code *code,
                                                       const uint32_t *columns, size_t count,
                                                       tanner_error *err);

/** Makes a new block code that sends only some parts of its word. `parts` is a pattern of
 *  ldpc-toolbox, with a 1 or 0 for each of several equal parts: "1,1,1,1,0" leaves out the last
 *  fifth of the columns. */
TANNER_API tanner_code *tanner_code_with_sent_parts(const tanner_code *code, const char *parts,
                                                    tanner_error *err);

TANNER_API void tanner_code_destroy(tanner_code *code);

/** Writes the code in the format of the path's ending. A failure leaves an older file whole.
 *  Warns when the format cannot hold something, such as punctured columns. */
TANNER_API tanner_outcome tanner_code_export(const tanner_code *code, const char *path,
                                             tanner_error *err);

/** Opens a code and exports it, without finding its rank, which can take long for a large matrix.
 *  A warning holds those of both steps. */
TANNER_API tanner_outcome tanner_code_convert(const char *name_or_path, const tanner_reading *how,
                                              const char *path, tanner_error *err);

TANNER_API const char *tanner_code_name(const tanner_code *code);
/** A doubtful choice made while reading, for the user to see; NULL if there was none. */
TANNER_API const char *tanner_code_warning(const tanner_code *code);
TANNER_API bool tanner_code_is_convolutional(const tanner_code *code);
TANNER_API size_t tanner_code_n(const tanner_code *code);
TANNER_API size_t tanner_code_k(const tanner_code *code);
/** Columns of H, with those that the code never sends. */
TANNER_API size_t tanner_code_columns(const tanner_code *code);
/** Rows of H, redundant ones too. Of a periodic code, those of a whole period, phase after phase.
 */
TANNER_API size_t tanner_code_checks(const tanner_code *code);
/** How many of the last columns were added to H(D) for its fractions and long sums. */
TANNER_API size_t tanner_code_dummies(const tanner_code *code);
/** Columns less k, except in ccsds-c2, whose standard leaves two dimensions unused. */
TANNER_API size_t tanner_code_rank(const tanner_code *code);
/** Ones of H, or terms of H(D). Of a periodic code, those of a whole period. */
TANNER_API size_t tanner_code_ones(const tanner_code *code);
/** The largest delay of H(D); 0 for a block code. */
TANNER_API size_t tanner_code_memory(const tanner_code *code);
/** The instants after which the checks of a time-varying code repeat; 1 for any other code. */
TANNER_API size_t tanner_code_period(const tanner_code *code);
/** Instants that end a terminated stream; 0 for a block code, and for a code with so much state
 *  that it only works with ending=open. */
TANNER_API size_t tanner_code_tail(const tanner_code *code);
/** The size of the circulants of a block code; 1 where it has no such structure. */
TANNER_API size_t tanner_code_circulant(const tanner_code *code);
/** The column of each of the k message bits. They rise, unless a message order was given. */
TANNER_API const uint32_t *tanner_code_info_columns(const tanner_code *code);
/** The n columns that are sent, rising. */
TANNER_API const uint32_t *tanner_code_sent_columns(const tanner_code *code);

/** Lists the ones of H, or the terms of H(D), sorted by row, column and delay. Each array
 *  receives tanner_code_ones() values, or is NULL. */
TANNER_API void tanner_code_list_ones(const tanner_code *code, uint32_t *row, uint32_t *column,
                                      uint32_t *delay);

/** Multiplies a block code's H by a word of tanner_code_columns() bits. `syndrome` receives
 *  tanner_code_checks() bits, which are zeros for a codeword. */
TANNER_API void tanner_code_syndrome(const tanner_code *code, const uint8_t *word,
                                     uint8_t *syndrome);

/** Writes 64 hexadecimal digits and a NUL: the SHA-256 of the lines "row column\n", or for H(D)
 *  "row column delay\n", in the order of tanner_code_list_ones(). A periodic code's begin with
 *  the line "period\n". */
TANNER_API void tanner_code_fingerprint(const tanner_code *code, char fingerprint[65]);

/** Finds the length of the shortest cycles and their number, which for a convolutional code is
 *  per period. Both are 0 for a graph without cycles. Fails for a graph too large to search. */
TANNER_API bool tanner_code_girth(const tanner_code *code, size_t *girth, uint64_t *cycles,
                                  tanner_error *err);

/** A one of H, or a term of H(D). */
typedef struct {
    uint32_t row, column, delay;
} tanner_one;

/** Also writes the ones on a shortest cycle, or the first `room` of them. From the first, the steps
 *  go along a column and along a row by turns. */
TANNER_API bool tanner_code_shortest_cycle(const tanner_code *code, size_t *girth, uint64_t *cycles,
                                           tanner_one *cycle, size_t room, tanner_error *err);

/** A systematic encoder for either kind of code. Its output does not depend on how the message
 *  is cut into calls, and it allocates only when it is created. */
typedef struct tanner_encoder tanner_encoder;

/** Receives encoded bits in order. They are valid until it returns. */
typedef void tanner_bit_sink(void *user, const uint8_t *bits, size_t count);

/** `code` must outlive the encoder; `options` need not. */
TANNER_API tanner_encoder *tanner_encoder_create(const tanner_code *code,
                                                 const tanner_options *options, tanner_error *err);
TANNER_API void tanner_encoder_destroy(tanner_encoder *encoder);

/** Takes any number of message bits and gives `sink` every frame or instant that they complete.
 *  A byte above 1 is a fault, since it mostly means packed bytes: its lowest bit is encoded, so
 *  that the stream keeps its place, and the call returns false. So it does if the option `crc`
 *  overwrites bits that were neither zeros nor that CRC. */
TANNER_API bool tanner_encoder_push(tanner_encoder *encoder, const uint8_t *bits, size_t count,
                                    tanner_bit_sink *sink, void *user, tanner_error *err);

/** Makes the next bit begin a frame or instant, and the puncture mask. One that this cuts short is
 *  filled with zeros, with a warning. */
TANNER_API tanner_outcome tanner_encoder_realign(tanner_encoder *encoder, tanner_bit_sink *sink,
                                                 void *user, tanner_error *err);

/** Ends the message with its padding and tail, and leaves the encoder as new.
 *  Warns if a partial frame or instant had to be filled with zeros. */
TANNER_API tanner_outcome tanner_encoder_finish(tanner_encoder *encoder, tanner_bit_sink *sink,
                                                void *user, tanner_error *err);

/** Where message bit `index` stands in the output, for moving tags. The first bit of a frame or
 *  instant maps to that frame's first output, and a bit that is not sent to the next that is. */
TANNER_API uint64_t tanner_encoder_output_index(const tanner_encoder *encoder, uint64_t index);

#endif

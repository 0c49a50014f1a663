/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Codes and encoders.
 *
 *  A *block code* is defined by a parity-check matrix H, and turns each frame of k message bits
 *  into n transmitted bits. A *convolutional* (spatially coupled) code is defined by a matrix H(D)
 *  of polynomials in the delay D, and turns k bits into n at each time step, or *instant*, of an
 *  endless stream. In the Tanner graph each column of the matrix is a variable node, and each row
 *  is a check node. A code may have *punctured* columns, which it never transmits.
 *
 *  Buffers hold one bit per byte. A code never changes, so threads may share it. An encoder may be
 *  used by one thread at a time. Every function that makes a code returns NULL on failure, and the
 *  caller frees the code with tanner_code_destroy(). */
#ifndef TANNER_CODE_H
#define TANNER_CODE_H

#include <tanner/base.h>

#define TANNER_MAX_PERIOD 65535 /**< The longest period of a time-varying code, in instants. */

/** An LDPC block code or convolutional code: its parity-check matrix, the columns that hold the
 *  message, and the columns that are transmitted. */
typedef struct tanner_code tanner_code;

/** Flags that change how a matrix is read. They are combined with bitwise OR. */
enum {
    /** Takes the transpose of the matrix that would be read without this flag. A built-in code
     *  refuses it. */
    TANNER_READ_TRANSPOSE = 1,
    /** Adds no dummy columns to H(D). Instead, a row with fractions is multiplied by their
     *  denominators, and an entry keeps all its terms. That makes short cycles in the Tanner graph,
     *  and is meant for comparison. A built-in code refuses this flag. */
    TANNER_READ_CLEAR_DENOMINATORS = 2,
};

/** Lists the names of the built-in codes, family by family. Returns NULL past the last. */
TANNER_API const char *tanner_builtin_name(size_t index);

/** Opens a built-in code, whose name may be in any letter case, or reads a code from a file. The
 *  file's format is recognised from its content. `flags` is 0, or a combination of the TANNER_READ_
 *  flags. */
TANNER_API tanner_code *tanner_code_open(const char *name_or_path, unsigned flags,
                                         tanner_error *err);

/** Reads a code from `length` bytes of `text`, in any format that a code file may have. `label`
 *  becomes the code's name, and appears in error messages. */
TANNER_API tanner_code *tanner_code_parse(const char *text, size_t length, const char *label,
                                          unsigned flags, tanner_error *err);

/** Hints for reading a code file whose content is ambiguous. A field that is 0 or NULL is deduced
 *  from the content. */
typedef struct {
    unsigned flags; /**< A combination of the TANNER_READ_ flags. */
    /** The lifting size (circulant size), if the file is a table of shifts for a quasi-cyclic
     *  code. */
    size_t lifting;
    /** What the file holds:
     *  - "checks": each line lists the columns of one parity check.
     *  - "pairs": each line has the row and the column of a one.
     *  - "generator": a systematic generator matrix.
     *  - "parity-check": the matrix H, whatever it looks like. */
    const char *format;
    /** The name of the variable that holds the matrix, in an Octave text file or in source code. */
    const char *variable;
} tanner_reading;

/** Works as tanner_code_open() does, with hints on how to read the file. */
TANNER_API tanner_code *tanner_code_open_as(const char *name_or_path, const tanner_reading *how,
                                            tanner_error *err);
/** Works as tanner_code_parse() does, with hints on how to read the text. */
TANNER_API tanner_code *tanner_code_parse_as(const char *text, size_t length, const char *label,
                                             const tanner_reading *how, tanner_error *err);

/** Returns whether `path` is a regular file in one of NumPy's or MATLAB's binary formats. The
 *  library refuses those, but the command and the Python package read them through NumPy and
 *  SciPy. */
TANNER_API bool tanner_file_needs_python(const char *path);

/** Makes a block code from the coordinates of the ones in H. The arrays `row` and `column` each
 *  have `ones` entries, in any order. */
TANNER_API tanner_code *tanner_code_from_ones(size_t rows, size_t columns, const uint32_t *row,
                                              const uint32_t *column, size_t ones,
                                              tanner_error *err);

/** Makes a convolutional code from the terms of H(D), in any order. Term i is D to the power
 *  `delay[i]`, in row `row[i]` and column `column[i]`.
 *
 *  `period` is 1 for a time-invariant code. For a time-varying code, the rows are the parity checks
 *  of `period` instants, one instant after another. */
TANNER_API tanner_code *tanner_code_from_terms(size_t rows, size_t columns, size_t period,
                                               const uint32_t *row, const uint32_t *column,
                                               const uint32_t *delay, size_t terms,
                                               tanner_error *err);

/** Builds a time-varying (M, 3(2), 5) convolutional code of rate 1/2 and period M - 1, where M is
 *  `memory`. If M is 4 or more, its Tanner graph has no cycles of length four. The `seed` 0 gives
 *  the built-in codes. */
TANNER_API tanner_code *tanner_code_periodic(size_t memory, uint64_t seed, tanner_error *err);

/** Unwraps a block code into a time-varying convolutional code, which has the same node degrees and
 *  no shorter cycles. */
TANNER_API tanner_code *tanner_code_unwrap(const tanner_code *code, tanner_error *err);

/** Makes a block code by terminating a convolutional code. A codeword has `instants` instants,
 *  followed by the bits that return the encoder to the zero state. */
TANNER_API tanner_code *tanner_code_terminated(const tanner_code *code, size_t instants,
                                               tanner_error *err);

/** Makes a tail-biting block code, by closing `instants` instants of a convolutional code into a
 *  ring. That must be a whole number of periods. The result is quasi-cyclic, and transmits its bits
 *  column by column. */
TANNER_API tanner_code *tanner_code_tail_biting(const tanner_code *code, size_t instants,
                                                tanner_error *err);

/** Makes a new code with the same matrix and message columns, which transmits all columns except
 *  the `count` that are listed in `columns`. */
TANNER_API tanner_code *tanner_code_with_punctured(const tanner_code *code, const uint32_t *columns,
                                                   size_t count, tanner_error *err);

/** Makes a new code with the same matrix, whose message bits are in the given information columns.
 *  The message fills them in ascending order. If they are listed in another order, the new code has
 *  a warning that says so. */
TANNER_API tanner_code *tanner_code_with_info(const tanner_code *code, const uint32_t *columns,
                                              size_t count, tanner_error *err);

/** Makes a new block code with the same matrix, whose message bit i is in column `columns[i]`. */
TANNER_API tanner_code *tanner_code_with_message_order(const tanner_code *code,
                                                       const uint32_t *columns, size_t count,
                                                       tanner_error *err);

/** Makes a new block code that transmits only some parts of its codeword. `parts` is a puncturing
 *  pattern in the form of ldpc-toolbox, with a 1 or a 0 for each of several equal parts. For
 *  example, "1,1,1,1,0" punctures the last fifth of the columns. */
TANNER_API tanner_code *tanner_code_with_sent_parts(const tanner_code *code, const char *parts,
                                                    tanner_error *err);

/** Frees a code, once nothing uses it any more. NULL is allowed. */
TANNER_API void tanner_code_destroy(tanner_code *code);

/** Writes the code to a file, in the format that the extension of `path` names. It warns if that
 *  format cannot hold some property, such as punctured columns. On failure, an existing file is
 *  left as it was. */
TANNER_API tanner_outcome tanner_code_export(const tanner_code *code, const char *path,
                                             tanner_error *err);

/** Opens a code and exports it to `path`. It does not compute the rank, which can take a long time
 *  for a large matrix. Its warning combines the warnings of both steps. */
TANNER_API tanner_outcome tanner_code_convert(const char *name_or_path, const tanner_reading *how,
                                              const char *path, tanner_error *err);

/** Returns the code's name, such as its built-in name or the label that it was parsed with. */
TANNER_API const char *tanner_code_name(const tanner_code *code);
/** Returns a warning for the user about a doubtful choice that was made in reading the code, or
 *  NULL if there was none. */
TANNER_API const char *tanner_code_warning(const tanner_code *code);
/** Returns true for a convolutional (spatially coupled) code, and false for a block code. */
TANNER_API bool tanner_code_is_convolutional(const tanner_code *code);
/** Returns n, the number of bits that are transmitted for each frame or instant. */
TANNER_API size_t tanner_code_n(const tanner_code *code);
/** Returns k, the number of message bits in each frame or instant. */
TANNER_API size_t tanner_code_k(const tanner_code *code);
/** Returns the number of columns of H (variable nodes), including the punctured ones. */
TANNER_API size_t tanner_code_columns(const tanner_code *code);
/** Returns the number of rows of H (check nodes), including redundant ones. For a time-varying code
 *  it counts the rows of a whole period, which are numbered instant by instant. */
TANNER_API size_t tanner_code_checks(const tanner_code *code);
/** Returns the number of dummy columns, which were added at the end of H(D) to replace its
 *  fractions and its entries with many terms. */
TANNER_API size_t tanner_code_dummies(const tanner_code *code);
/** Returns the rank of H. That is the number of columns minus k, except in ccsds-c2, whose standard
 *  leaves two dimensions unused. */
TANNER_API size_t tanner_code_rank(const tanner_code *code);
/** Returns the number of ones in H, or of terms in H(D), which are the edges of the Tanner graph.
 *  For a time-varying code it counts a whole period. */
TANNER_API size_t tanner_code_ones(const tanner_code *code);
/** Returns the memory of a convolutional code, which is the highest power of D in H(D). Returns 0
 *  for a block code. */
TANNER_API size_t tanner_code_memory(const tanner_code *code);
/** Returns the number of instants after which the parity checks of a time-varying code repeat.
 *  Returns 1 for any other code. */
TANNER_API size_t tanner_code_period(const tanner_code *code);
/** Returns the number of instants in the tail that ends a terminated stream. Returns 0 for a block
 *  code, and for a code whose encoder has so much state that it works only with `ending=open`. */
TANNER_API size_t tanner_code_tail(const tanner_code *code);
/** Returns the lifting size (circulant size) of a quasi-cyclic block code, or 1 if the code has no
 *  such structure. */
TANNER_API size_t tanner_code_circulant(const tanner_code *code);
/** Returns the column of each of the k message bits. They are in ascending order, unless the code
 *  was given a message order. */
TANNER_API const uint32_t *tanner_code_info_columns(const tanner_code *code);
/** Returns the n columns that are transmitted, in ascending order. */
TANNER_API const uint32_t *tanner_code_sent_columns(const tanner_code *code);

/** Lists the ones of H, or the terms of H(D), sorted by row, column and delay. Each array must have
 *  room for tanner_code_ones() values, or be NULL. */
TANNER_API void tanner_code_list_ones(const tanner_code *code, uint32_t *row, uint32_t *column,
                                      uint32_t *delay);

/** Computes the syndrome of a word, by multiplying it by a block code's H.
 *  @param word Holds tanner_code_columns() bits, including the punctured ones.
 *  @param syndrome Receives tanner_code_checks() bits, which are all 0 for a codeword. */
TANNER_API void tanner_code_syndrome(const tanner_code *code, const uint8_t *word,
                                     uint8_t *syndrome);

/** Writes a hash that identifies the matrix, as 64 hexadecimal digits and a NUL.
 *
 *  It is the SHA-256 of a text with one line for each entry of tanner_code_list_ones(), in that
 *  order. A line is "row column", or for H(D) "row column delay", and ends with a newline. For a
 *  time-varying code the text begins with a line that holds the period. */
TANNER_API void tanner_code_fingerprint(const tanner_code *code, char fingerprint[65]);

/** Finds the girth, which is the length of the shortest cycles in the Tanner graph, and the number
 *  of those `cycles`. For a convolutional code that number is for one period. Both are 0 if the
 *  graph has no cycles. Returns false if the graph is too large to search. */
TANNER_API bool tanner_code_girth(const tanner_code *code, size_t *girth, uint64_t *cycles,
                                  tanner_error *err);

/** An edge of the Tanner graph: a one in H, or a term of H(D). */
typedef struct {
    /** Its check node, its variable node, and its power of D, which is 0 in a block code. */
    uint32_t row, column, delay;
} tanner_one;

/** Works as tanner_code_girth() does, and also writes the edges of one shortest cycle to `cycle`,
 *  at most `room` of them. The first two edges share a column, the second and the third share a
 *  row, and so on in turn. */
TANNER_API bool tanner_code_shortest_cycle(const tanner_code *code, size_t *girth, uint64_t *cycles,
                                           tanner_one *cycle, size_t room, tanner_error *err);

/** A systematic encoder for either kind of code. Its output does not depend on how the message is
 *  divided among calls, and it allocates only when it is created. */
typedef struct tanner_encoder tanner_encoder;

/** Receives encoded bits in order, one per byte. They are valid until it returns. */
typedef void tanner_bit_sink(void *user, const uint8_t *bits, size_t count);

/** Creates an encoder, or returns NULL on failure. `code` must outlive the encoder, but `options`
 *  may be destroyed at once. */
TANNER_API tanner_encoder *tanner_encoder_create(const tanner_code *code,
                                                 const tanner_options *options, tanner_error *err);
/** Frees an encoder. NULL is allowed. */
TANNER_API void tanner_encoder_destroy(tanner_encoder *encoder);

/** Takes any number of message bits, and passes every frame or instant that they complete to
 *  `sink`.
 *
 *  It returns false if a byte is above 1, since that usually means that the bits were not unpacked.
 *  The lowest bit of such a byte is still encoded, so that the stream stays aligned. It also
 *  returns false if the option `crc` overwrites bits that were neither zeros nor that CRC. */
TANNER_API bool tanner_encoder_push(tanner_encoder *encoder, const uint8_t *bits, size_t count,
                                    tanner_bit_sink *sink, void *user, tanner_error *err);

/** Makes the next message bit begin a frame or instant, and restarts the puncture mask. An
 *  incomplete frame or instant is first filled with zeros and encoded, with a warning. */
TANNER_API tanner_outcome tanner_encoder_realign(tanner_encoder *encoder, tanner_bit_sink *sink,
                                                 void *user, tanner_error *err);

/** Ends the message with its padding and tail, and resets the encoder for a new message. It warns
 *  if an incomplete frame or instant had to be filled with zeros. */
TANNER_API tanner_outcome tanner_encoder_finish(tanner_encoder *encoder, tanner_bit_sink *sink,
                                                void *user, tanner_error *err);

/** Returns the index in the output that corresponds to message bit `index`, so that stream tags can
 *  be moved. The first bit of a frame or instant maps to its first output bit, and a punctured bit
 *  maps to the next bit that is transmitted. */
TANNER_API uint64_t tanner_encoder_output_index(const tanner_encoder *encoder, uint64_t index);

#endif

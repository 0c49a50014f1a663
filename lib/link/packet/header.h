/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The header of a packet. Its sizes are nested, each the beginning of the next, and it names its
 * own, so a receiver tries them all and needs to know nothing of the payload. */
#ifndef TANNER_LINK_PACKET_HEADER_H
#define TANNER_LINK_PACKET_HEADER_H

#include <tanner/matching.h>

#define TANNER_HEADER_SIZES 16
#define TANNER_LONGEST_HEADER 24576

typedef struct {
    uint32_t version, size_index, redundancy, number, length;
    uint16_t format; /* Added to the CRC, so damage makes it any number. */
} tanner_header;

static inline size_t tanner_header_size(size_t size_index)
{
    return (size_t)(size_index % 2 ? 192 : 144) << size_index / 2;
}

/* For a payload that fails below this Es/N0, a ratio. */
size_t tanner_header_size_index(double least_esn0);

typedef struct tanner_header_coder tanner_header_coder;

tanner_header_coder *tanner_header_coder_create(bool reads, tanner_error *err);
void tanner_header_coder_destroy(tanner_header_coder *coder);

/* Has a coder that reads follow the `osd` of these options. A failure changes nothing. */
bool tanner_header_coder_use_osd(tanner_header_coder *coder, const tanner_options *options,
                                 tanner_error *err);

/* Writes the bits, not yet whitened. */
void tanner_header_write(tanner_header_coder *coder, const tanner_header *header, uint8_t *bits);

typedef struct {
    tanner_header header;
    bool is_codeword;
} tanner_header_guess;

/* Decodes the beginning of `llrs` as a header of each size from `first` up to `end`, and returns a
 * guess for each. The values must be finite, and their signs freed of the whitening. Their
 * magnitude counts only if they are `true_llrs`. */
const tanner_header_guess *tanner_header_read(tanner_header_coder *coder, const float *llrs,
                                              size_t first, size_t end, bool true_llrs);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The inside of a matching, which each standard's rule fills in. */
#ifndef TANNER_LINK_MATCHING_MATCHING_H
#define TANNER_LINK_MATCHING_MATCHING_H

#include "link/codewords.h"
#include "link/matching/transport.h"

#include <tanner/matching.h>

struct tanner_matching {
    tanner_codewords words;
    tanner_code *own_code; /* Or NULL. */
    size_t n;
    uint32_t *positions;
    bool code_blocks; /* Each codeword has a message of its own, which may end in a CRC. */
    tanner_transport *transport; /* NULL unless the message is a bare transport block. */
};

/* With room for the positions. Refuses sizes beyond the limit. */
tanner_matching *tanner_matching_allocate(tanner_codewords words, uint64_t n, tanner_error *err);

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/outer.h"

#include "base/memory.h"

#include <string.h>

tanner_outer_path *tanner_outer_path_create(const tanner_code *inner, tanner_error *err)
{
    tanner_bch *const bch = tanner_bch_create(inner, err);
    tanner_outer_path *const outer =
        bch ? tanner_alloc(1, sizeof *outer + 2 * tanner_bch_n(bch), err) : NULL;
    if (!outer) {
        tanner_bch_destroy(bch);
        return NULL;
    }
    outer->bch = bch;
    outer->sent = outer->received + tanner_bch_n(bch);
    return outer;
}

void tanner_outer_path_destroy(tanner_outer_path *outer)
{
    if (outer)
        tanner_bch_destroy(outer->bch);
    tanner_free(outer);
}

void tanner_outer_path_send(tanner_outer_path *outer, const uint8_t *bits, size_t count,
                            tanner_bit_sink *sink, void *user)
{
    const size_t k = tanner_bch_k(outer->bch);
    for (size_t done = 0; done < count;) {
        const size_t piece = tanner_min(count - done, k - outer->filled);
        memcpy(outer->sent + outer->filled, bits + done, piece);
        done += piece;
        outer->filled = (outer->filled + piece) % k;
        if (outer->filled == 0) {
            tanner_bch_encode(outer->bch, outer->sent, outer->sent + k);
            sink(user, outer->sent, tanner_bch_n(outer->bch));
        }
    }
}

bool tanner_outer_path_receive(tanner_outer_path *outer, const uint8_t *word)
{
    memcpy(outer->received, word, tanner_bch_n(outer->bch));
    return tanner_bch_decode(outer->bch, outer->received) >= 0;
}

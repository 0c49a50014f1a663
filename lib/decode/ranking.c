/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/ranking.h"

#include "base/memory.h"

bool tanner_ranking_init(tanner_ranking *ranking, size_t slots, tanner_error *err)
{
    *ranking = (tanner_ranking){0};
    for (size_t entries = slots; entries > 1 || ranking->depth < 2; ranking->depth++) {
        entries = tanner_divide_up(entries, TANNER_GROUP);
        ranking->levels[ranking->depth] =
            tanner_alloc(entries * TANNER_GROUP, sizeof(int32_t), err);
        if (!ranking->levels[ranking->depth])
            return false;
    }
    return true;
}

void tanner_ranking_release(tanner_ranking *ranking)
{
    for (size_t level = 0; level < ranking->depth; level++)
        tanner_free(ranking->levels[level]);
}

void tanner_ranking_clear(tanner_ranking *ranking, size_t first, size_t count)
{
    for (size_t slot = first; slot < first + count; slot += TANNER_GROUP) {
        int32_t *const best = &ranking->levels[1][slot / TANNER_GROUP];
        if (*best > TANNER_INDEX_MASK)
            memset(ranking->levels[0] + slot, 0, TANNER_GROUP * sizeof(int32_t));
        *best = 0;
    }
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"

#include <tanner/packet.h>

struct tanner_harq_sender {
    size_t history, transmissions, slots;
    size_t first, count;
    uint16_t next_number;
    tanner_harq_step step;
    /* From `first` on, the latest transmissions of the `count` packets that await an answer, the
     * oldest first. The other entries name the free slots. */
    tanner_harq_step ring[];
};

tanner_harq_sender *tanner_harq_sender_create(size_t history, size_t transmissions,
                                              tanner_error *err)
{
    if (transmissions == 0 || transmissions > TANNER_MAX_TRANSMISSIONS) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "transmissions: found %zu; use 1 to %d",
                         transmissions, TANNER_MAX_TRANSMISSIONS);
        return NULL;
    }
    if (history > TANNER_MAX_HARQ_HISTORY) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "history: found %zu; use 0 to %d packets",
                         history, TANNER_MAX_HARQ_HISTORY);
        return NULL;
    }
    const size_t slots = history + 1;
    tanner_harq_sender *const s = tanner_alloc(1, sizeof *s + slots * sizeof *s->ring, err);
    if (!s)
        return NULL;
    *s = (tanner_harq_sender){.history = history, .transmissions = transmissions, .slots = slots};
    for (size_t slot = 0; slot < slots; slot++)
        s->ring[slot].slot = slot;
    return s;
}

void tanner_harq_sender_destroy(tanner_harq_sender *sender)
{
    tanner_free(sender);
}

static tanner_harq_step *entry(tanner_harq_sender *s, size_t index)
{
    return &s->ring[(s->first + index) % s->slots];
}

/* Its entry becomes the last of the free ones. */
static void drop_oldest(tanner_harq_sender *s)
{
    s->first = (s->first + 1) % s->slots;
    s->count--;
}

const tanner_harq_step *tanner_harq_sender_add(tanner_harq_sender *s)
{
    tanner_harq_step *const added = entry(s, s->count++);
    *added = (tanner_harq_step){TANNER_HARQ_SEND, added->slot, s->next_number++, 0};
    if (s->count > s->history)
        drop_oldest(s);
    return added;
}

const tanner_harq_step *tanner_harq_sender_feedback(tanner_harq_sender *s, bool ok, int32_t number)
{
    size_t index = 0;
    while (index < s->count && number >= 0 && entry(s, index)->number != number)
        index++;
    if (index == s->count)
        return NULL;
    s->step = *entry(s, index);
    for (; index > 0; index--)
        *entry(s, index) = *entry(s, index - 1);
    *entry(s, 0) = s->step;
    drop_oldest(s);
    if (ok || s->step.redundancy + 1 == s->transmissions) {
        s->step.action = ok ? TANNER_HARQ_DELIVERED : TANNER_HARQ_UNDELIVERED;
    } else {
        s->step.redundancy++;
        *entry(s, s->slots - 1) = *entry(s, s->count);
        *entry(s, s->count++) = s->step;
    }
    return &s->step;
}

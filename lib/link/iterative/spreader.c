/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/iterative/spreader.h"

#include "base/memory.h"
#include "base/random.h"
#include "link/iterative/limits.h"

#include <math.h>

static bool check(size_t length, size_t spreading, size_t user, tanner_error *err)
{
    if (!tanner_check_count("length", length, TANNER_MAX_FRAME, err) ||
        !tanner_check_count("spreading", spreading, TANNER_MAX_SPREADING, err))
        return false;
    if (user >= TANNER_MAX_USERS)
        return tanner_fail(err, "user: found %zu; use 0 to %d", user, TANNER_MAX_USERS - 1);
    return spreading <= TANNER_MAX_FRAME / length ||
           tanner_fail(err,
                       "spreading: found %zu; a frame has at most %d chips, so with %zu bits use "
                       "at most %zu",
                       spreading, TANNER_MAX_FRAME, length, TANNER_MAX_FRAME / length);
}

/* Both ends of a link must draw the same signature, so this is fixed for good. */
tanner_spreader *tanner_spreader_create(size_t length, size_t spreading, size_t user, uint32_t seed,
                                        tanner_error *err)
{
    tanner_spreader *const made =
        check(length, spreading, user, err) ? tanner_alloc(1, sizeof *made, err) : NULL;
    if (!made)
        return NULL;
    const size_t chips = length * spreading;
    tanner_random random = {.seed = (uint64_t)(user + 1) << 32 | seed, .label = 1};
    *made = (tanner_spreader){
        .length = length,
        .spreading = spreading,
        .amplitude = 1 / sqrtf((float)spreading),
        .interleaver = tanner_interleaver_create("random", chips, 0, random.seed, err),
        .flips = tanner_alloc(chips, 1, err),
    };
    if (!made->interleaver || !made->flips) {
        tanner_spreader_destroy(made);
        return NULL;
    }
    uint32_t words[4];
    for (size_t chip = 0; chip < chips; chip++) {
        if (chip % 128 == 0)
            tanner_random_next(&random, 1, words, 1);
        made->flips[chip] = words[chip / 32 % 4] >> chip % 32 & 1;
    }
    return made;
}

void tanner_spreader_destroy(tanner_spreader *spreader)
{
    if (!spreader)
        return;
    tanner_interleaver_destroy(spreader->interleaver);
    tanner_free(spreader->flips);
    tanner_free(spreader);
}

bool tanner_spread(const tanner_spreader *spreader, const uint8_t *bits, float *chips,
                   tanner_error *err)
{
    const size_t length = spreader->length;
    const uint32_t *time = tanner_interleaver_order(spreader->interleaver);
    const uint8_t *flip = spreader->flips;
    const float values[2] = {-spreader->amplitude, spreader->amplitude};
    for (size_t c = 0; c < spreader->spreading; c++, time += length, flip += length)
        for (size_t i = 0; i < length; i++)
            chips[time[i]] = values[(bits[i] ^ flip[i]) & 1];
    for (size_t i = 0; i < length; i++)
        if (bits[i] > 1)
            return tanner_fail(err,
                               "found the byte %d among the bits to spread; use 0 and 1, one bit "
                               "to a byte",
                               bits[i]);
    return true;
}

bool tanner_spreaders_init(tanner_spreaders *all, size_t length, size_t spreading, size_t users,
                           uint32_t seed, tanner_error *err)
{
    all->users = 0;
    if (!tanner_check_count("users", users, TANNER_MAX_USERS, err) ||
        !check(length, spreading, 0, err))
        return false;
    if (users > TANNER_MAX_CHIPS / ((uint64_t)length * spreading))
        return tanner_fail(err,
                           "%zu users with spreading %zu and %zu bits make more than %d chips; "
                           "use less of one of them",
                           users, spreading, length, TANNER_MAX_CHIPS);
    for (; all->users < users; all->users++) {
        all->of[all->users] = tanner_spreader_create(length, spreading, all->users, seed, err);
        if (!all->of[all->users])
            return false;
    }
    return true;
}

void tanner_spreaders_release(tanner_spreaders *all)
{
    while (all->users > 0)
        tanner_spreader_destroy(all->of[--all->users]);
}

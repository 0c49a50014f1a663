/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/multiuser_channel.h"

#include "kernels/modem/noise.h"

#include <math.h>

bool tanner_multiuser_channel_init(tanner_multiuser_channel *channel, size_t length,
                                   const tanner_multiuser *system, bool fades, tanner_error *err)
{
    *channel = (tanner_multiuser_channel){.count = length * system->spreading};
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels || !tanner_spreaders_init(&channel->spreaders, length, system->spreading,
                                           system->users, system->seed, err))
        return false;
    channel->kernels = tanner_noise(kernels);
    channel->chips =
        tanner_pool_alloc(&channel->pool, channel->count + TANNER_DRAW, sizeof(float), err);
    channel->spare =
        tanner_pool_alloc(&channel->pool, channel->count + TANNER_DRAW, sizeof(float), err);
    if (fades)
        channel->gains =
            tanner_pool_alloc(&channel->pool, channel->count * system->users, sizeof(float), err);
    return !channel->pool.failed;
}

void tanner_multiuser_channel_release(tanner_multiuser_channel *channel)
{
    tanner_spreaders_release(&channel->spreaders);
    tanner_pool_free(&channel->pool);
}

void tanner_multiuser_channel_seed(tanner_multiuser_channel *channel, tanner_random other)
{
    channel->noise = channel->fading = other;
    channel->noise.label ^= UINT64_C(1) << 63;
    channel->fading.label ^= UINT64_C(1) << 62;
}

void tanner_draw_many(float *values, size_t count, tanner_draw *draw, tanner_random *random)
{
    for (size_t done = 0; done < count; done += TANNER_DRAW)
        draw(random, values + done);
}

static void draw_gains(tanner_multiuser_channel *channel, size_t user)
{
    const size_t users = channel->spreaders.users;
    const tanner_spreader *const spreader = channel->spreaders.of[user];
    float *gain = channel->gains + user;
    tanner_draw_many(channel->spare, spreader->length, channel->kernels->exponential,
                     &channel->fading);
    for (size_t i = 0; i < spreader->length; i++) {
        const float magnitude = sqrtf(channel->spare[i]);
        for (size_t c = 0; c < spreader->spreading; c++, gain += users)
            *gain = magnitude;
    }
}

void tanner_multiuser_channel_send(tanner_multiuser_channel *channel, const uint8_t *bits,
                                   double noise_power)
{
    const size_t users = channel->spreaders.users;
    const float spread = (float)sqrt(noise_power);
    tanner_draw_many(channel->chips, channel->count, channel->kernels->normal, &channel->noise);
    for (size_t t = 0; t < channel->count; t++)
        channel->chips[t] *= spread;
    for (size_t user = 0; user < users; user++) {
        const tanner_spreader *const spreader = channel->spreaders.of[user];
        if (channel->gains)
            draw_gains(channel, user);
        tanner_spread(spreader, bits + user * spreader->length, channel->spare, NULL);
        for (size_t t = 0; t < channel->count; t++)
            channel->chips[t] +=
                channel->spare[t] * (channel->gains ? channel->gains[t * users + user] : 1);
    }
}

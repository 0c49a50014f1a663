/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/multiuser_channel.h"

#include "base/memory.h"
#include "kernels/modem/noise.h"

#include <math.h>

bool tanner_multiuser_channel_init(tanner_multiuser_channel *crowd, size_t length,
                                   const tanner_multiuser *system, bool fades, tanner_error *err)
{
    *crowd = (tanner_multiuser_channel){.count = length * system->spreading};
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels || !tanner_spreaders_init(&crowd->spreaders, length, system->spreading,
                                           system->users, system->seed, err))
        return false;
    crowd->kernels = tanner_noise(kernels);
    crowd->chips = tanner_alloc(crowd->count + TANNER_DRAW, sizeof(float), err);
    crowd->spare = tanner_alloc(crowd->count + TANNER_DRAW, sizeof(float), err);
    if (fades)
        crowd->gains = tanner_alloc(crowd->count * system->users, sizeof(float), err);
    return crowd->chips && crowd->spare && (crowd->gains || !fades);
}

void tanner_multiuser_channel_release(tanner_multiuser_channel *crowd)
{
    tanner_spreaders_release(&crowd->spreaders);
    tanner_free(crowd->chips);
    tanner_free(crowd->gains);
    tanner_free(crowd->spare);
}

void tanner_multiuser_channel_seed(tanner_multiuser_channel *crowd, tanner_random other)
{
    crowd->noise = crowd->fading = other;
    crowd->noise.label ^= UINT64_C(1) << 63;
    crowd->fading.label ^= UINT64_C(1) << 62;
}

static void fill(float *values, size_t count, tanner_draw *draw, tanner_random *random)
{
    for (size_t done = 0; done < count; done += TANNER_DRAW)
        draw(random, values + done);
}

static void draw_gains(tanner_multiuser_channel *crowd, size_t user)
{
    const size_t users = crowd->spreaders.users;
    const tanner_spreader *const spreader = crowd->spreaders.of[user];
    float *gain = crowd->gains + user;
    fill(crowd->spare, spreader->length, crowd->kernels->exponential, &crowd->fading);
    for (size_t i = 0; i < spreader->length; i++) {
        const float size = sqrtf(crowd->spare[i]);
        for (size_t c = 0; c < spreader->spreading; c++, gain += users)
            *gain = size;
    }
}

void tanner_multiuser_channel_send(tanner_multiuser_channel *crowd, const uint8_t *bits,
                                   double noise_power)
{
    const size_t users = crowd->spreaders.users;
    const float spread = (float)sqrt(noise_power);
    fill(crowd->chips, crowd->count, crowd->kernels->normal, &crowd->noise);
    for (size_t t = 0; t < crowd->count; t++)
        crowd->chips[t] *= spread;
    for (size_t user = 0; user < users; user++) {
        const tanner_spreader *const spreader = crowd->spreaders.of[user];
        if (crowd->gains)
            draw_gains(crowd, user);
        tanner_spread(spreader, bits + user * spreader->length, crowd->spare, NULL);
        for (size_t t = 0; t < crowd->count; t++)
            crowd->chips[t] +=
                crowd->spare[t] * (crowd->gains ? crowd->gains[t * users + user] : 1);
    }
}

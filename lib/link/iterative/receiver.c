/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts a stream into frames for a front end, and runs the loop when they fill its lanes. A symbol
 * that holds the end of one frame and the start of the next goes to both. */
#include "link/iterative/receiver.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

struct tanner_receiver {
    const tanner_code *code;
    tanner_front *front;
    tanner_loop *loop;
    size_t frames, waiting;
    double noise_power;
    float gains[TANNER_MAX_USERS];

    /* The frame that is coming in. */
    float *samples, *channel;
    size_t filled, skipped;
};

tanner_receiver *tanner_receiver_create(tanner_front *front, const tanner_code *code, size_t rounds,
                                        const tanner_options *options, tanner_error *err)
{
    tanner_receiver *const r = tanner_alloc(1, sizeof *r, err);
    if (!r) {
        front->destroy(front);
        return NULL;
    }
    *r = (tanner_receiver){.code = code, .front = front, .noise_power = 1};
    for (size_t user = 0; user < TANNER_MAX_USERS; user++)
        r->gains[user] = 1;
    if (tanner_receiver_update(r, rounds, options, err))
        r->frames = front->reserve(front, tanner_loop_frames(r->loop), err);
    if (r->frames > 0) {
        r->samples = tanner_alloc(tanner_front_units(front), front->width * sizeof(float), err);
        r->channel = tanner_alloc(tanner_front_units(front), front->users * sizeof(float), err);
    }
    if (r->samples && r->channel)
        return r;
    tanner_receiver_destroy(r);
    return NULL;
}

void tanner_receiver_destroy(tanner_receiver *receiver)
{
    if (!receiver)
        return;
    receiver->front->destroy(receiver->front);
    tanner_loop_destroy(receiver->loop);
    tanner_free(receiver->samples);
    tanner_free(receiver->channel);
    tanner_free(receiver);
}

bool tanner_receiver_update(tanner_receiver *receiver, size_t rounds, const tanner_options *options,
                            tanner_error *err)
{
    tanner_loop *const loop =
        tanner_loop_create(receiver->code, receiver->front->users, rounds, options, err);
    if (!loop)
        return false;
    tanner_loop_destroy(receiver->loop);
    receiver->loop = loop;
    return true;
}

const tanner_options *tanner_receiver_options(const tanner_receiver *receiver)
{
    return tanner_loop_options(receiver->loop);
}

size_t tanner_receiver_frames(const tanner_receiver *receiver)
{
    return receiver->frames;
}

bool tanner_receiver_set_noise_power(tanner_receiver *receiver, double noise_power,
                                     tanner_error *err)
{
    if (isnan(noise_power) && receiver->front->is_of_chips)
        return tanner_fail(err, "noise_power: a multi-user receiver does not estimate it; give the "
                                "mean square of the noise on a chip");
    if (noise_power < 0 || isinf(noise_power)) {
        char found[32];
        tanner_number_format(noise_power, found);
        return tanner_fail(err, "noise_power: found %s; use a finite number, at least 0", found);
    }
    receiver->noise_power = noise_power;
    return true;
}

bool tanner_receiver_set_gains(tanner_receiver *receiver, const float *gains, size_t count,
                               tanner_error *err)
{
    const size_t users = receiver->front->users;
    if (!receiver->front->is_of_chips)
        return tanner_fail(err, "gains: only a multi-user receiver has them; leave them out");
    if (count != users && count != 1)
        return tanner_fail(err, "gains: found %zu; give one for all users, or one for each of %zu",
                           count, users);
    for (size_t user = 0; user < count; user++)
        if (!isfinite(gains[user]))
            return tanner_fail(err, "gains: that of user %zu is not finite; use 0 for silence",
                               user);
    for (size_t user = 0; user < users; user++)
        receiver->gains[user] = gains[user % count];
    return true;
}

bool tanner_receiver_is_waiting(const tanner_receiver *receiver)
{
    return receiver->waiting > 0;
}

bool tanner_receiver_is_aligned(const tanner_receiver *receiver)
{
    return receiver->filled == 0;
}

void tanner_receiver_flush(tanner_receiver *receiver, tanner_loop_sink *sink, void *user)
{
    tanner_loop_run(receiver->loop, receiver->waiting, receiver->front->answer, receiver->front,
                    sink, user);
    receiver->waiting = 0;
}

static size_t units_needed(const tanner_receiver *r)
{
    return tanner_divide_up(r->skipped + r->front->frame_bits, r->front->unit_bits);
}

/* NULL samples are erasures. */
static void store(tanner_receiver *r, const float *samples, const float *channel, size_t count)
{
    const size_t width = r->front->width, users = r->front->users;
    float *const to = r->samples + r->filled * width, *const gains = r->channel + r->filled * users;
    if (samples)
        memcpy(to, samples, count * width * sizeof(float));
    for (size_t i = 0; !samples && i < count * width; i++)
        to[i] = NAN;
    if (channel)
        memcpy(gains, channel, count * users * sizeof(float));
    for (size_t i = 0; !channel && i < count; i++)
        for (size_t user = 0; user < users; user++)
            gains[i * users + user] = r->gains[user];
    r->filled += count;
}

static void end_frame(tanner_receiver *r, tanner_loop_sink *sink, void *user)
{
    tanner_front *const front = r->front;
    const tanner_received whole = {r->samples, r->channel, r->filled, r->skipped, r->noise_power};
    front->load(front, r->waiting++, &whole);
    r->skipped = (r->skipped + front->frame_bits) % front->unit_bits;
    r->filled = 0;
    if (r->skipped > 0) { /* The last unit begins the next frame too. */
        const size_t last = whole.units - 1;
        memmove(r->samples, r->samples + last * front->width, front->width * sizeof(float));
        memmove(r->channel, r->channel + last * front->users, front->users * sizeof(float));
        r->filled = 1;
    }
    if (r->waiting == r->frames)
        tanner_receiver_flush(r, sink, user);
}

void tanner_receiver_push(tanner_receiver *receiver, const float *samples, const float *channel,
                          size_t count, tanner_loop_sink *sink, void *user)
{
    const tanner_front *const front = receiver->front;
    for (size_t done = 0; done < count;) {
        const size_t piece = tanner_min(count - done, units_needed(receiver) - receiver->filled);
        store(receiver, samples + done * front->width,
              channel ? channel + done * front->users : NULL, piece);
        done += piece;
        if (receiver->filled == units_needed(receiver))
            end_frame(receiver, sink, user);
    }
}

tanner_outcome tanner_receiver_finish(tanner_receiver *receiver, tanner_loop_sink *sink, void *user,
                                      tanner_error *err)
{
    /* The rest of a frame's last symbol is only padding. */
    const size_t found = receiver->filled, needed = units_needed(receiver);
    const bool is_cut = found > (receiver->skipped > 0), is_kept = is_cut && 2 * found >= needed;
    if (is_kept) {
        store(receiver, NULL, NULL, needed - found);
        end_frame(receiver, sink, user);
    }
    tanner_receiver_flush(receiver, sink, user);
    receiver->filled = receiver->skipped = 0;
    if (!is_cut)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE, "a frame ended after %zu of its %zu %s, and was %s",
                     found, needed, receiver->front->is_of_chips ? "chips" : "symbols",
                     is_kept ? "filled with erasures" : "dropped");
    return TANNER_WARNING;
}

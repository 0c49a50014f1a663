/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/custom.h"

#include "base/memory.h"
#include "simulate/channel.h"

#include <string.h>

/* So many bits hide the cost of a call into an interpreter. */
#define CALL_BITS 65536

struct tanner_custom_path {
    tanner_custom_channel *send;
    tanner_custom_sink *sink;
    void *user, *receiver;
    tanner_channel_input input;
    size_t room, filled;
    bool failed;
    uint8_t *bits; /* They follow the LLRs. */
    float llrs[];
};

tanner_custom_path *tanner_custom_path_create(size_t row_bits, tanner_custom_channel *send,
                                              void *user, tanner_custom_sink *sink, void *receiver,
                                              tanner_error *err)
{
    const size_t room = tanner_round_up(CALL_BITS, row_bits);
    tanner_custom_path *const path =
        tanner_alloc(1, sizeof *path + room * (sizeof(float) + 1), err);
    if (!path)
        return NULL;
    *path = (tanner_custom_path){send, sink, user, receiver, .room = room};
    path->input.bits = path->bits = (uint8_t *)(path->llrs + room);
    path->input.row_bits = row_bits;
    return path;
}

void tanner_custom_path_start(tanner_custom_path *path, const tanner_channel *channel)
{
    const tanner_random source = tanner_channel_messages(channel);
    const uint64_t key[4] = {source.seed, source.label, source.stream, 0};
    memcpy(path->input.key, key, sizeof key);
    path->input.point = tanner_channel_point(channel);
    path->filled = 0;
    path->failed = false;
}

/* A stream may end inside a row, which zeros then fill. */
void tanner_custom_path_flush(tanner_custom_path *path)
{
    tanner_channel_input *const input = &path->input;
    input->rows = tanner_divide_up(path->filled, input->row_bits);
    memset(path->bits + path->filled, 0, input->rows * input->row_bits - path->filled);
    if (input->rows > 0 && !path->failed) {
        path->failed = !path->send(path->user, input, path->llrs);
        if (!path->failed)
            path->sink(path->receiver, path->llrs, path->filled);
    }
    input->key[3]++;
    path->filled = 0;
}

void tanner_custom_path_send(tanner_custom_path *path, const uint8_t *bits, size_t count)
{
    for (size_t done = 0; done < count;) {
        const size_t piece = tanner_min(count - done, path->room - path->filled);
        memcpy(path->bits + path->filled, bits + done, piece);
        path->filled += piece;
        done += piece;
        if (path->filled == path->room)
            tanner_custom_path_flush(path);
    }
}

bool tanner_custom_path_failed(const tanner_custom_path *path)
{
    return path->failed;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/modulation.h"

#include "base/error.h"
#include "simulate/channel.h"

#include <string.h>
#include <strings.h>

#define STREAM_BLOCK 3840 /* Bits that are interleaved where there is no frame. */
#define PIECE 512         /* Symbols at a time, which stay in the first cache. */

static bool begins(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* Unless bits are mixed, a code's structure decides which of them become a symbol's least reliable
 * bits. */
static const char *usual_interleaver(const tanner_constellation *constellation,
                                     const tanner_code *code, size_t length)
{
    const size_t bits = tanner_constellation_bits(constellation);
    if (!code || bits <= 2)
        return "none";
    if (!begins(tanner_constellation_kind(constellation), "dvbs2") ||
        (length != 16200 && length != 64800))
        return "random";
    if (bits == 3)
        return strstr(tanner_code_name(code), "-3/5") ? "dvbs2-8psk-3/5" : "dvbs2-8psk";
    return bits == 4 ? "dvbs2-16apsk" : "dvbs2-32apsk";
}

static bool choose_interleaver(tanner_modem_path *path, const char *kind, const tanner_code *code,
                               tanner_error *err)
{
    const size_t bits = tanner_constellation_bits(path->constellation);
    path->length = code && !tanner_code_is_convolutional(code) ? tanner_code_n(code) : STREAM_BLOCK;
    if (!kind || strcasecmp(kind, "auto") == 0)
        kind = usual_interleaver(path->constellation, code, path->length);
    path->description.interleaver = "none";
    if (strcasecmp(kind, "none") == 0)
        return true;
    const size_t columns = strcasecmp(kind, "block") == 0 ? bits : 0;
    path->interleaver = tanner_interleaver_create(kind, path->length, columns, 0, err);
    for (size_t i = 0; tanner_interleaver_name(i); i++)
        if (strcasecmp(kind, tanner_interleaver_name(i)) == 0)
            path->description.interleaver = tanner_interleaver_name(i);
    return path->interleaver != NULL;
}

static bool set_up(tanner_modem_path *path, const tanner_modulation *wanted,
                   const tanner_code *code, tanner_error *err)
{
    const char *const method = wanted->demapping ? wanted->demapping : "exact";
    path->constellation =
        tanner_constellation_open(wanted->constellation ? wanted->constellation : "bpsk", err);
    if (path->constellation)
        path->demapper = tanner_demapper_create(path->constellation, method, err);
    if (!path->demapper || !choose_interleaver(path, wanted->interleaver, code, err))
        return false;
    path->description.constellation = tanner_constellation_kind(path->constellation);
    path->description.demapping = strcmp(method, "exact") == 0 ? "exact" : "max-log";

    path->capacity = path->length;
    while (path->capacity % tanner_constellation_bits(path->constellation) != 0)
        path->capacity += path->length;
    path->bits = tanner_pool_alloc(&path->pool, path->capacity, 1, err);
    path->sent = tanner_pool_alloc(&path->pool, path->capacity, 1, err);
    path->received = tanner_pool_alloc(&path->pool, path->capacity, sizeof(float), err);
    path->llr = tanner_pool_alloc(&path->pool, path->capacity, sizeof(float), err);
    return !path->pool.failed;
}

tanner_modem_path *tanner_modem_path_create(const tanner_modulation *wanted,
                                            const tanner_code *code, tanner_error *err)
{
    tanner_modem_path *path = tanner_alloc(1, sizeof *path, err);
    if (path && set_up(path, wanted, code, err))
        return path;
    tanner_modem_path_destroy(path);
    return NULL;
}

void tanner_modem_path_destroy(tanner_modem_path *path)
{
    if (!path)
        return;
    tanner_demapper_destroy(path->demapper);
    tanner_constellation_destroy(path->constellation);
    tanner_interleaver_destroy(path->interleaver);
    tanner_pool_free(&path->pool);
    tanner_free(path);
}

static void cross(tanner_modem_path *path, tanner_channel *channel, const uint8_t *bits, float *llr)
{
    const size_t each = tanner_constellation_bits(path->constellation);
    float symbols[2 * PIECE], fading[PIECE];
    for (size_t done = 0; done < path->capacity; done += PIECE * each) {
        const size_t count = tanner_min((path->capacity - done) / each, PIECE);
        tanner_map(path->constellation, bits + done, count, symbols, NULL);
        const bool faded = tanner_channel_disturb(channel, symbols, count, fading);
        tanner_demap(path->demapper, symbols, count, tanner_channel_level(channel),
                     faded ? fading : NULL, NULL, llr + done);
    }
}

static void send_block(tanner_modem_path *path, tanner_channel *channel, tanner_llr_sink *sink,
                       void *user)
{
    if (path->interleaver) {
        for (size_t i = 0; i < path->capacity; i += path->length)
            tanner_interleave(path->interleaver, path->bits + i, path->sent + i);
        cross(path, channel, path->sent, path->received);
        for (size_t i = 0; i < path->capacity; i += path->length)
            tanner_deinterleave(path->interleaver, path->received + i, path->llr + i);
    } else {
        cross(path, channel, path->bits, path->llr);
    }
    sink(user, path->llr, path->filled);
    path->filled = 0;
}

void tanner_modem_path_send(tanner_modem_path *path, tanner_channel *channel, const uint8_t *bits,
                            size_t count, tanner_llr_sink *sink, void *user)
{
    for (size_t done = 0; done < count;) {
        const size_t piece = tanner_min(count - done, path->capacity - path->filled);
        memcpy(path->bits + path->filled, bits + done, piece);
        path->filled += piece;
        done += piece;
        if (path->filled == path->capacity)
            send_block(path, channel, sink, user);
    }
}

void tanner_modem_path_finish(tanner_modem_path *path, tanner_channel *channel,
                              tanner_llr_sink *sink, void *user)
{
    if (path->filled == 0)
        return;
    /* Zeros would pick the same few points for the bits that share their symbols. */
    memset(path->bits + path->filled, 0, path->capacity - path->filled);
    tanner_randomize(path->bits + path->filled, path->capacity - path->filled, 0);
    send_block(path, channel, sink, user);
}

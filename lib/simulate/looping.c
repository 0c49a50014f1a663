/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/looping.h"

#include "base/error.h"
#include "simulate/channel.h"

#include <string.h>

#define PIECE 512 /* Symbols at a time. */

static bool set_up_users(tanner_loop_path *path, const tanner_code *code,
                         const tanner_options *options, bool has_modem, tanner_error *err)
{
    tanner_looping *const it = &path->description;
    it->users = tanner_max(it->users, 1);
    it->spreading = tanner_max(it->spreading, 1);
    it->passes = it->passes ? it->passes : TANNER_USUAL_PASSES;
    const tanner_multiuser system = {it->users, it->spreading, it->passes, 0};
    const bool fades = strcmp(tanner_channel_kind(path->channel), "rayleigh") == 0;
    if (has_modem)
        return tanner_fail(err, "users send real chips, each through an interleaver of its own; "
                                "leave out the modulation and the interleaver");
    path->receiver = tanner_multiuser_receiver_create(code, &system, it->rounds, options, err);
    return path->receiver && tanner_multiuser_channel_init(&path->multiuser, tanner_code_n(code),
                                                           &system, fades, err);
}

static bool set_up_symbols(tanner_loop_path *path, const tanner_code *code,
                           const tanner_options *options, const tanner_modem_path *modem,
                           tanner_error *err)
{
    if (path->description.passes)
        return tanner_fail(err, "passes are those of a multi-user detector; give users too, or "
                                "leave them out");
    if (!modem)
        return tanner_fail(err, "rounds gain nothing on BPSK; give a modulation such as 16qam-sp, "
                                "or users, or leave them out");
    path->interleaver = modem->interleaver;
    path->constellation = modem->constellation;
    path->sent = tanner_alloc(tanner_code_n(code) + TANNER_MAX_SYMBOL_BITS, 1, err);
    if (path->sent)
        path->receiver = tanner_iterative_receiver_create(
            code, path->interleaver, path->constellation, modem->description.demapping,
            path->description.rounds, options, err);
    return path->receiver != NULL;
}

static bool set_up(tanner_loop_path *path, const tanner_code *code, const tanner_options *options,
                   const tanner_modem_path *modem, tanner_error *err)
{
    tanner_looping *const it = &path->description;
    const char *const kind = tanner_channel_kind(path->channel);
    if (!code)
        return tanner_fail(err, "uncoded bits have no decoder to loop with; name a block code");
    if (strcmp(kind, "awgn") != 0 && strcmp(kind, "rayleigh") != 0)
        return tanner_fail(
            err, "the %s channel has no front end to loop with; take awgn or rayleigh", kind);
    it->rounds = it->rounds ? it->rounds : TANNER_USUAL_ROUNDS;
    if (it->users || it->spreading ? !set_up_users(path, code, options, modem, err)
                                   : !set_up_symbols(path, code, options, modem, err))
        return false;
    path->capacity = tanner_max(it->users, 1) * tanner_code_n(code);
    path->bits = tanner_alloc(path->capacity, 1, err);
    return path->bits != NULL;
}

tanner_loop_path *tanner_loop_path_create(const tanner_looping *wanted, const tanner_code *code,
                                          const tanner_options *options, tanner_channel *channel,
                                          const tanner_modem_path *modem, tanner_error *err)
{
    tanner_loop_path *const path = tanner_alloc(1, sizeof *path, err);
    if (!path)
        return NULL;
    path->description = *wanted;
    path->channel = channel;
    if (set_up(path, code, options, modem, err))
        return path;
    tanner_loop_path_destroy(path);
    return NULL;
}

void tanner_loop_path_destroy(tanner_loop_path *path)
{
    if (!path)
        return;
    tanner_receiver_destroy(path->receiver);
    tanner_multiuser_channel_release(&path->multiuser);
    tanner_free(path->bits);
    tanner_free(path->sent);
    tanner_free(path);
}

/* A real chip meets half of the noise. */
static double noise_power(const tanner_loop_path *path)
{
    return tanner_channel_level(path->channel).noise_power / (path->constellation ? 1 : 2);
}

void tanner_loop_path_start(tanner_loop_path *path, tanner_loop_sink *sink, void *user)
{
    path->sink = sink;
    path->user = user;
    path->filled = path->left = 0;
    tanner_multiuser_channel_seed(&path->multiuser, tanner_channel_messages(path->channel));
    tanner_receiver_set_noise_power(path->receiver, noise_power(path), NULL);
}

/* Sends the whole symbols among the first `count` bits of `sent`. */
static void send_symbols(tanner_loop_path *path, size_t count)
{
    const size_t each = tanner_constellation_bits(path->constellation), whole = count / each;
    float symbols[2 * PIECE], fading[PIECE];
    for (size_t done = 0; done < whole; done += PIECE) {
        const size_t piece = tanner_min(whole - done, PIECE);
        tanner_map(path->constellation, path->sent + done * each, piece, symbols, NULL);
        const bool faded = tanner_channel_disturb(path->channel, symbols, piece, fading);
        tanner_receiver_push(path->receiver, symbols, faded ? fading : NULL, piece, path->sink,
                             path->user);
    }
    path->left = count % each;
    memmove(path->sent, path->sent + whole * each, path->left);
}

static void send_frame(tanner_loop_path *path)
{
    if (!path->constellation) {
        tanner_multiuser_channel_send(&path->multiuser, path->bits, noise_power(path));
        tanner_receiver_push(path->receiver, path->multiuser.chips, path->multiuser.gains,
                             path->multiuser.count, path->sink, path->user);
        return;
    }
    if (path->interleaver)
        tanner_interleave(path->interleaver, path->bits, path->sent + path->left);
    else
        memcpy(path->sent + path->left, path->bits, path->capacity);
    send_symbols(path, path->left + path->capacity);
}

void tanner_loop_path_send(tanner_loop_path *path, const uint8_t *bits, size_t count)
{
    while (count > 0) {
        const size_t piece = tanner_min(count, path->capacity - path->filled);
        memcpy(path->bits + path->filled, bits, piece);
        path->filled = (path->filled + piece) % path->capacity;
        bits += piece;
        count -= piece;
        if (path->filled == 0)
            send_frame(path);
    }
}

/* Whatever bits stand behind the last ones fill up their symbol. */
void tanner_loop_path_finish(tanner_loop_path *path)
{
    if (path->left > 0)
        send_symbols(path, tanner_constellation_bits(path->constellation));
    tanner_receiver_finish(path->receiver, path->sink, path->user, NULL);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The codes that a receiver can be told of by a header, and decoders for the latest few. */
#ifndef TANNER_RADIO_MODEM_CODE_CACHE_H
#define TANNER_RADIO_MODEM_CODE_CACHE_H

#include "radio/modem/payload.h"

#define TANNER_CACHED_CODES 4
#define TANNER_MOST_OWN_CODES 16

typedef struct {
    uint32_t id;
    const tanner_code *code;
    const char *name;    /* It lasts as long as the receiver. */
    tanner_code *opened; /* The same code, if it is the cache's to destroy. */
    tanner_payload *payload;
} tanner_cached_code;

/* It begins zeroed. */
typedef struct {
    tanner_cached_code cached[TANNER_CACHED_CODES]; /* The latest first. */
    tanner_cached_code own[TANNER_MOST_OWN_CODES];
    size_t own_count;
} tanner_code_cache;

void tanner_code_cache_free(tanner_code_cache *cache);
bool tanner_code_cache_add(tanner_code_cache *cache, const tanner_waveform *waveform,
                           const tanner_code *code, tanner_error *err);

/* The result is valid until the next call, and its decoder until another code is asked for. */
const tanner_cached_code *tanner_code_cache_find(tanner_code_cache *cache,
                                                 tanner_payload_context *context, uint32_t id,
                                                 tanner_error *err);

#endif

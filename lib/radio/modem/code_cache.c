/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/code_cache.h"

#include "base/error.h"

#include <string.h>

static void forget(tanner_cached_code *entry)
{
    if (entry->payload)
        entry->payload->destroy(entry->payload);
    tanner_code_destroy(entry->opened);
}

void tanner_code_cache_free(tanner_code_cache *cache)
{
    for (size_t i = 0; i < TANNER_CACHED_CODES; i++)
        forget(&cache->cached[i]);
}

static const tanner_cached_code *find_own(const tanner_code_cache *cache, uint32_t id)
{
    for (size_t i = 0; i < cache->own_count; i++)
        if (cache->own[i].id == id)
            return &cache->own[i];
    return NULL;
}

bool tanner_code_cache_add(tanner_code_cache *cache, const tanner_waveform *waveform,
                           const tanner_code *code, tanner_error *err)
{
    tanner_cached_code entry = {.code = code, .name = tanner_code_name(code)};
    bool is_builtin;
    if (!tanner_code_id(waveform, code, &entry.id, &is_builtin, err))
        return false;
    if (is_builtin || find_own(cache, entry.id))
        return true;
    if (cache->own_count == TANNER_MOST_OWN_CODES)
        return tanner_fail(err, "%s: a receiver takes at most %d codes that are not built in",
                           entry.name, TANNER_MOST_OWN_CODES);
    cache->own[cache->own_count++] = entry;
    return true;
}

/* The user's own codes come first, should one of them have the number of a built-in code. */
static bool open_code(const tanner_code_cache *cache, const tanner_waveform *waveform,
                      tanner_cached_code *entry, tanner_error *err)
{
    const tanner_cached_code *const own = find_own(cache, entry->id);
    if (own) {
        *entry = *own;
        return true;
    }
    for (size_t i = 0; (entry->name = tanner_builtin_name(i)) != NULL; i++)
        if (tanner_builtin_code_id(waveform, entry->name) == entry->id) {
            entry->code = entry->opened = tanner_code_open(entry->name, 0, err);
            return entry->code != NULL;
        }
    return tanner_fail(err,
                       "a signal uses code number %u, which is not built in; give the receiver the "
                       "transmitter's code",
                       entry->id);
}

const tanner_cached_code *tanner_code_cache_find(tanner_code_cache *cache,
                                                 tanner_payload_context *context, uint32_t id,
                                                 tanner_error *err)
{
    size_t index = 0;
    while (index + 1 < TANNER_CACHED_CODES &&
           !(cache->cached[index].payload && cache->cached[index].id == id))
        index++;
    tanner_cached_code entry = cache->cached[index];
    if (!entry.payload || entry.id != id) {
        entry = (tanner_cached_code){.id = id};
        if (open_code(cache, &context->waveform, &entry, err))
            entry.payload = tanner_code_is_convolutional(entry.code)
                                ? tanner_stream_payload_create(context, entry.code, err)
                                : tanner_burst_payload_create(context, entry.code, err);
        forget(entry.payload ? &cache->cached[index] : &entry);
        if (!entry.payload)
            return NULL;
    }
    memmove(cache->cached + 1, cache->cached, index * sizeof entry);
    cache->cached[0] = entry;
    return &cache->cached[0];
}

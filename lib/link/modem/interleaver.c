/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <tanner/modem.h>

#include <strings.h>

enum { BLOCK, RANDOM };

/* EN 302 307-1, 5.3.3: a column for each bit of a symbol. */
static const struct {
    const char *name;
    size_t columns;
    bool backwards;
} kinds[] = {
    [BLOCK] = {"block", 0, false}, [RANDOM] = {"random", 0, false}, {"dvbs2-8psk", 3, false},
    {"dvbs2-8psk-3/5", 3, true},   {"dvbs2-16apsk", 4, false},      {"dvbs2-32apsk", 5, false},
};

struct tanner_interleaver {
    size_t length;
    uint32_t order[];
};

const char *tanner_interleaver_name(size_t index)
{
    return index < sizeof kinds / sizeof kinds[0] ? kinds[index].name : NULL;
}

static bool find_kind(const char *name, size_t *kind, tanner_error *err)
{
    for (*kind = 0; tanner_interleaver_name(*kind); ++*kind)
        if (strcasecmp(name, kinds[*kind].name) == 0)
            return true;
    tanner_error_set(err, TANNER_ERROR_VALUE, "interleaver: '%.60s' is not one of", name);
    for (size_t i = 0; tanner_interleaver_name(i); i++)
        tanner_error_append(err, "%s %s", i ? "," : "", kinds[i].name);
    return false;
}

static bool check(size_t kind, size_t length, size_t columns, uint64_t seed, tanner_error *err)
{
    const char *const name = kinds[kind].name;
    if (length < 1 || length > TANNER_MAX_FRAME)
        return tanner_fail(err, "length: found %zu; an interleaver takes 1 to %d bits", length,
                           TANNER_MAX_FRAME);
    if (kind > RANDOM && length != 16200 && length != 64800)
        return tanner_fail(err, "length: found %zu; the interleaver %s takes 16200 or 64800 bits",
                           length, name);
    if (kind == BLOCK && (columns < 1 || length % columns != 0))
        return tanner_fail(err,
                           "columns: found %zu; a block interleaver needs a number that divides "
                           "its length, %zu",
                           columns, length);
    if ((kind != BLOCK && columns != 0) || (kind != RANDOM && seed != 0))
        return tanner_fail(err, "%s means nothing to the interleaver %s; leave it out",
                           kind != RANDOM && seed != 0 ? "seed" : "columns", name);
    return true;
}

/* Fisher and Yates. Both ends of a link must draw the same order, so this is fixed for good. */
static void shuffle(uint32_t *order, size_t length, uint64_t seed)
{
    tanner_random random = {.seed = seed};
    uint32_t words[4];
    for (size_t i = 0; i < length; i++) {
        if (i % 2 == 0)
            tanner_random_next(&random, 1, words, 1);
        const size_t other = ((uint64_t)words[i % 2] << 32 | words[2 + i % 2]) % (i + 1);
        order[i] = order[other];
        order[other] = (uint32_t)i;
    }
}

static void read_rows(uint32_t *order, size_t length, size_t columns, bool backwards)
{
    for (size_t i = 0; i < length; i++) {
        const size_t column = backwards ? columns - 1 - i % columns : i % columns;
        order[i] = (uint32_t)(column * (length / columns) + i / columns);
    }
}

tanner_interleaver *tanner_interleaver_create(const char *kind, size_t length, size_t columns,
                                              uint64_t seed, tanner_error *err)
{
    size_t found = 0;
    if (!find_kind(kind, &found, err) || !check(found, length, columns, seed, err))
        return NULL;
    tanner_interleaver *made = tanner_alloc(1, sizeof *made + length * sizeof(uint32_t), err);
    if (!made)
        return NULL;
    made->length = length;
    if (found == RANDOM)
        shuffle(made->order, length, seed);
    else
        read_rows(made->order, length, columns + kinds[found].columns, kinds[found].backwards);
    return made;
}

void tanner_interleaver_destroy(tanner_interleaver *interleaver)
{
    tanner_free(interleaver);
}

size_t tanner_interleaver_length(const tanner_interleaver *interleaver)
{
    return interleaver->length;
}

const uint32_t *tanner_interleaver_order(const tanner_interleaver *interleaver)
{
    return interleaver->order;
}

void tanner_interleave(const tanner_interleaver *interleaver, const uint8_t *bits, uint8_t *sent)
{
    for (size_t i = 0, length = interleaver->length; i < length; i++)
        sent[i] = bits[interleaver->order[i]];
}

void tanner_deinterleave(const tanner_interleaver *interleaver, const float *received, float *llrs)
{
    for (size_t i = 0; i < interleaver->length; i++)
        llrs[interleaver->order[i]] = received[i];
}

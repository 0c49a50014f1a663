/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ordered puncture patterns, and their file. */
#include <tanner/pattern.h>

#include "base/memory.h"
#include "base/number.h"
#include "code/files/disk.h"
#include "code/files/text.h"

#include <math.h>
#include <string.h>

#define FORMAT "tanner-pattern"
#define VERSION 1
#define RATE_TOLERANCE 0.01
#define POSITIONS_IN_LINE 12

struct tanner_puncture_order {
    size_t n, k, length, count;
    uint32_t *positions;
    uint8_t *listed; /* For each position. */
    char fingerprint[65];
};

void tanner_puncture_order_destroy(tanner_puncture_order *order)
{
    if (!order)
        return;
    tanner_free(order->positions);
    tanner_free(order->listed);
    tanner_free(order);
}

static tanner_puncture_order *begin(const tanner_code *code, size_t length, tanner_error *err)
{
    const size_t n = tanner_code_n(code);
    if (length == 0 || length > TANNER_MAX_ORDER_LENGTH || (length % n && n % length)) {
        tanner_error_set(
            err, TANNER_ERROR_VALUE,
            "a pattern of length %zu does not suit %.200s; use a multiple or a divisor "
            "of its n, %zu, up to %d",
            length, tanner_code_name(code), n, TANNER_MAX_ORDER_LENGTH);
        return NULL;
    }
    tanner_puncture_order *const order = tanner_alloc(1, sizeof *order, err);
    if (!order)
        return NULL;
    *order = (tanner_puncture_order){.n = n, .k = tanner_code_k(code), .length = length};
    tanner_code_fingerprint(code, order->fingerprint);
    order->positions = tanner_alloc(length, sizeof *order->positions, err);
    order->listed = tanner_alloc(length, 1, err);
    if (order->positions && order->listed)
        return order;
    tanner_puncture_order_destroy(order);
    return NULL;
}

static bool add(tanner_puncture_order *order, uint32_t position, tanner_error *err)
{
    if (position >= order->length)
        return tanner_fail(err, "position %u lies outside the pattern; use 0 to %zu", position,
                           order->length - 1);
    if (order->listed[position])
        return tanner_fail(err, "position %u is listed twice; keep one", position);
    if ((uint64_t)(order->length - order->count - 1) * order->n <
        (uint64_t)order->length * order->k)
        return tanner_fail(err, "the list goes beyond rate 1; use at most %zu positions",
                           order->count);
    order->listed[position] = 1;
    order->positions[order->count++] = position;
    return true;
}

tanner_puncture_order *tanner_puncture_order_create(const tanner_code *code, size_t length,
                                                    const uint32_t *positions, size_t count,
                                                    tanner_error *err)
{
    tanner_puncture_order *const order = begin(code, length, err);
    for (size_t i = 0; order && i < count; i++) {
        if (!add(order, positions[i], err)) {
            tanner_puncture_order_destroy(order);
            return NULL;
        }
    }
    return order;
}

/* Leaves only tokens, spaces and ends of lines. */
static void clean(char *text)
{
    for (bool in_comment = false; *text; text++) {
        if (*text == '\r' && text[1] != '\n')
            *text = '\n';
        in_comment = *text != '\n' && (in_comment || *text == '#');
        if (in_comment || strchr("\t\r\v\f,:", *text))
            *text = ' ';
    }
}

/* Moves past the next token if it is `key`. */
static bool take_key(tanner_cursor *cursor, const char *key)
{
    tanner_skip_to_token(cursor);
    tanner_cursor ahead = *cursor;
    tanner_token token;
    if (!tanner_take_token(&ahead, &token) || !tanner_token_is(token, key))
        return false;
    *cursor = ahead;
    return true;
}

static bool take_field(tanner_cursor *cursor, const char *key, const char *what, int64_t least,
                       int64_t most, int64_t *value)
{
    return (take_key(cursor, key) ||
            tanner_fail_here(cursor, "expected '%s' and %s here", key, what)) &&
           tanner_take_integer(cursor, what, least, most, value);
}

static bool read_head(tanner_cursor *cursor, const tanner_code *code, int64_t *length)
{
    int64_t version = 0;
    if (!take_key(cursor, FORMAT))
        return tanner_fail_here(cursor,
                                "this is no pattern file, which begins '%s %d'; 'tanner design "
                                "puncture' writes one",
                                FORMAT, VERSION);
    if (!tanner_take_integer(cursor, "the version", 1, INT32_MAX, &version))
        return false;
    if (version != VERSION)
        return tanner_fail_here(cursor, "the file has version %d; this library reads version %d",
                                (int)version, VERSION);
    if (take_key(cursor, "fingerprint")) {
        char own[65];
        tanner_token found;
        tanner_code_fingerprint(code, own);
        tanner_take_token(cursor, &found);
        if (!tanner_token_is(found, own))
            return tanner_fail_here(cursor,
                                    "the pattern was made for another code than %.200s, whose "
                                    "fingerprint begins %.12s; remove this line to use it anyway",
                                    tanner_code_name(code), own);
    }
    return take_field(cursor, "length", "the pattern's length", 1, TANNER_MAX_ORDER_LENGTH, length);
}

static bool read_positions(tanner_cursor *cursor, tanner_puncture_order *order)
{
    const int64_t last = (int64_t)order->length - 1;
    int64_t count = 0, position = 0;
    if (!take_field(cursor, "positions", "the number of positions", 0, last, &count))
        return false;
    while (count-- > 0) {
        if (!tanner_take_integer(cursor, "a position", 0, last, &position))
            return false;
        if (!add(order, (uint32_t)position, cursor->err))
            return tanner_error_locate(cursor->err, cursor->label, cursor->line);
    }
    /* Without this a file that was cut inside its last number would pass. */
    return (take_key(cursor, "end") ||
            tanner_fail_here(cursor,
                             "expected 'end' after %zu positions; the file is cut short, or their "
                             "number is wrong",
                             order->count)) &&
           tanner_expect_end(cursor, "the end");
}

static tanner_puncture_order *parse(tanner_cursor cursor, const tanner_code *code)
{
    int64_t length = 0;
    if (!read_head(&cursor, code, &length))
        return NULL;
    tanner_puncture_order *const order = begin(code, (size_t)length, cursor.err);
    if (!order)
        tanner_error_locate(cursor.err, cursor.label, cursor.line);
    else if (read_positions(&cursor, order))
        return order;
    tanner_puncture_order_destroy(order);
    return NULL;
}

tanner_puncture_order *tanner_puncture_order_open(const tanner_code *code, const char *path,
                                                  tanner_error *err)
{
    tanner_list bytes = {0};
    tanner_puncture_order *order = NULL;
    if (tanner_file_read(path, TANNER_MAX_TEXT, &bytes, err)) {
        clean(bytes.items);
        order = parse((tanner_cursor){bytes.items, path, 1, err}, code);
    }
    tanner_free(bytes.items);
    return order;
}

static bool print(FILE *file, const void *content, tanner_error *err)
{
    (void)err;
    const tanner_puncture_order *const order = content;
    fprintf(file, "%s %d\nfingerprint %s\nlength %zu\npositions %zu", FORMAT, VERSION,
            order->fingerprint, order->length, order->count);
    for (size_t i = 0; i < order->count; i++)
        fprintf(file, "%c%u", i % POSITIONS_IN_LINE ? ' ' : '\n', order->positions[i]);
    fputs("\nend\n", file);
    return true;
}

bool tanner_puncture_order_save(const tanner_puncture_order *order, const char *path,
                                tanner_error *err)
{
    return tanner_file_replace(path, print, order, err);
}

size_t tanner_puncture_order_length(const tanner_puncture_order *order)
{
    return order->length;
}

size_t tanner_puncture_order_count(const tanner_puncture_order *order)
{
    return order->count;
}

const uint32_t *tanner_puncture_order_positions(const tanner_puncture_order *order)
{
    return order->positions;
}

static double message_bits(const tanner_puncture_order *order)
{
    return (double)order->length * (double)order->k / (double)order->n;
}

double tanner_puncture_order_rate(const tanner_puncture_order *order, size_t count)
{
    return message_bits(order) / (double)(order->length - tanner_min(count, order->count));
}

static void append_rate(const tanner_puncture_order *order, const char *words, size_t count,
                        tanner_error *err)
{
    char text[32];
    tanner_number_round(tanner_puncture_order_rate(order, count), 4, text);
    tanner_error_append(err, "%s%s", words, text);
}

bool tanner_puncture_order_choose(const tanner_puncture_order *order, const char *rate,
                                  size_t *count, tanner_error *err)
{
    double wanted = 0;
    if (!tanner_rate_parse(rate, &wanted))
        return tanner_fail(err, "rate: found '%.60s'; use a fraction up to 1, such as 3/4 or 0.75",
                           rate);
    const double exact = (double)order->length - message_bits(order) / wanted;
    *count = (size_t)fmax(0, fmin(round(exact), (double)order->count));
    if (fabs(tanner_puncture_order_rate(order, *count) - wanted) <= RATE_TOLERANCE * wanted)
        return true;
    tanner_error_set(err, TANNER_ERROR_VALUE, "rate: the pattern has none near %.60s", rate);
    append_rate(order, "; its rates run from ", 0, err);
    append_rate(order, " to ", order->count, err);
    append_rate(order, ", and the nearest is ", *count, err);
    return false;
}

void tanner_puncture_order_mask(const tanner_puncture_order *order, size_t count, char *mask)
{
    memset(mask, '1', order->length);
    mask[order->length] = '\0';
    for (size_t i = 0; i < tanner_min(count, order->count); i++)
        mask[order->positions[i]] = '0';
}

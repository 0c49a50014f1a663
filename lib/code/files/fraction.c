/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/fraction.h"

#include "code/matrix/gf2.h"

#include <string.h>

#define DIGITS "0123456789"
/* Limits on the sparser factor of a product and on a bracket's exponent, which bound the work. */
#define MOST_TERMS 256
#define MOST_POWER 16

typedef struct {
    const char *at;
    tanner_token token;
    const tanner_cursor *cursor;
    const tanner_fraction *room_end;
} parser;

static void set_power(tanner_polynomial *a, size_t power)
{
    a->length = power + 1;
    memset(a->words, 0, tanner_words(a->length) * sizeof *a->words);
    tanner_flip(a->words, power);
}

static void copy(tanner_polynomial *to, const tanner_polynomial *from)
{
    to->length = from->length;
    memcpy(to->words, from->words, tanner_words(from->length) * sizeof *to->words);
}

static size_t weight(const tanner_polynomial *a)
{
    size_t terms = 0;
    for (size_t w = 0; w < tanner_words(a->length); w++)
        terms += __builtin_popcountll(a->words[w]);
    return terms;
}

size_t tanner_polynomial_next(const tanner_polynomial *a, size_t from)
{
    for (; from < a->length; from += 64 - from % 64)
        if (a->words[from / 64] >> from % 64)
            return from + __builtin_ctzll(a->words[from / 64] >> from % 64);
    return a->length;
}

bool tanner_polynomial_equal(const tanner_polynomial *a, const tanner_polynomial *b)
{
    return a->length == b->length &&
           memcmp(a->words, b->words, tanner_words(a->length) * sizeof *a->words) == 0;
}

/* sum += D^power * a. */
static void add(tanner_polynomial *sum, const tanner_polynomial *a, size_t power)
{
    if (a->length == 0)
        return;
    const size_t length = tanner_max(sum->length, a->length + power), turn = power % 64;
    for (size_t w = tanner_words(sum->length); w <= tanner_words(length); w++)
        sum->words[w] = 0;
    for (size_t w = 0; w < tanner_words(a->length); w++) {
        sum->words[power / 64 + w] ^= a->words[w] << turn;
        sum->words[power / 64 + w + 1] ^= turn ? a->words[w] >> (64 - turn) : 0;
    }
    for (sum->length = length; sum->length && !tanner_bit(sum->words, sum->length - 1);)
        sum->length--;
}

static bool refuse_delay(tanner_token token, const tanner_cursor *cursor)
{
    return tanner_fail_here(cursor, "the delay of %.*s is too long; use at most D^%d",
                            TANNER_SHOW(token), TANNER_MAX_DELAY);
}

bool tanner_polynomial_multiply(tanner_polynomial *a, const tanner_polynomial *b,
                                tanner_token token, const tanner_cursor *cursor)
{
    if (b->length == 1)
        return true;
    if (a->length + b->length > TANNER_MAX_DELAY + 2)
        return refuse_delay(token, cursor);
    tanner_polynomial old;
    copy(&old, a);
    const tanner_polynomial *const sparse = weight(&old) < weight(b) ? &old : b;
    if (weight(sparse) > MOST_TERMS)
        return tanner_fail_here(cursor, "'%.*s' multiplies sums of more than %d terms; use fewer",
                                TANNER_SHOW(token), MOST_TERMS);
    a->length = 0;
    for (size_t i = 0; (i = tanner_polynomial_next(sparse, i)) < sparse->length; i++)
        add(a, sparse == b ? &old : b, i);
    return true;
}

static bool multiply(const parser *p, tanner_polynomial *a, const tanner_polynomial *b)
{
    return tanner_polynomial_multiply(a, b, p->token, p->cursor);
}

static bool refuse(const parser *p)
{
    return tanner_fail_here(p->cursor,
                            "'%.*s' is not an entry of H(D); write 0, 1, D, a sum such as 1+D^194 "
                            "or a fraction such as 1/(1+D^20+D^76)",
                            TANNER_SHOW(p->token));
}

/* This needs no test for the token's end, as the character behind it is never asked for. */
static bool take(parser *p, char wanted)
{
    const bool found = *p->at == wanted;
    p->at += found;
    return found;
}

/* 194, ^194 or ^(194). A text copied from a page loses its raised type, hence the first. */
static bool read_exponent(parser *p, size_t *exponent)
{
    const bool raised = take(p, '^'), bracketed = raised && take(p, '(');
    const tanner_token digits = {p->at, strspn(p->at, DIGITS)};
    p->at += digits.length;
    *exponent = digits.length == 0;
    for (size_t i = 0; i < digits.length && *exponent <= TANNER_MAX_DELAY; i++)
        *exponent = 10 * *exponent + (size_t)(digits.start[i] - '0');
    if ((raised && digits.length == 0) || (bracketed && !take(p, ')')))
        return refuse(p);
    return *exponent <= TANNER_MAX_DELAY || refuse_delay(p->token, p->cursor);
}

/* Each of these three leaves its result in f[0] and works in the fractions after it. */
static bool read_sum(parser *p, tanner_fraction *f);

// NOLINTNEXTLINE(misc-no-recursion): the room bounds the depth.
static bool read_factor(parser *p, tanner_fraction *f)
{
    size_t exponent = 0;
    set_power(&f->numerator, 0);
    set_power(&f->denominator, 0);
    if (take(p, 'D') || take(p, 'd')) {
        if (!read_exponent(p, &exponent))
            return false;
        set_power(&f->numerator, exponent);
        return true;
    }
    if (take(p, '0')) {
        f->numerator.length = 0;
        return true;
    }
    if (take(p, '1'))
        return true;
    if (!take(p, '('))
        return refuse(p);
    if (f + 4 > p->room_end)
        return tanner_fail_here(p->cursor,
                                "'%.*s' nests its brackets too deeply; %d levels always fit",
                                TANNER_SHOW(p->token), (TANNER_FRACTION_ROOM - 3) / 3);
    if (!read_sum(p, f + 1))
        return false;
    if (!take(p, ')'))
        return refuse(p);
    if (!read_exponent(p, &exponent))
        return false;
    if (exponent > MOST_POWER)
        return tanner_fail_here(p->cursor, "'%.*s' raises a bracket above the power %d",
                                TANNER_SHOW(p->token), MOST_POWER);
    while (exponent-- > 0)
        if (!multiply(p, &f->numerator, &f[1].numerator) ||
            !multiply(p, &f->denominator, &f[1].denominator))
            return false;
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_product(parser *p, tanner_fraction *f)
{
    bool ok = read_factor(p, f);
    while (ok && *p->at && strchr("*/(Dd", *p->at)) {
        const bool divides = !take(p, '*') && take(p, '/');
        ok = read_factor(p, f + 1) &&
             multiply(p, &f->numerator, divides ? &f[1].denominator : &f[1].numerator) &&
             multiply(p, &f->denominator, divides ? &f[1].numerator : &f[1].denominator);
        if (ok && f->denominator.length == 0)
            return tanner_fail_here(p->cursor, "'%.*s' divides by zero", TANNER_SHOW(p->token));
    }
    return ok;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_sum(parser *p, tanner_fraction *f)
{
    if (!read_product(p, f))
        return false;
    tanner_fraction *const next = f + 1;
    while (take(p, '+') || take(p, '-')) {
        if (!read_product(p, next))
            return false;
        const bool alike = tanner_polynomial_equal(&f->denominator, &next->denominator);
        if (!alike && !(multiply(p, &f->numerator, &next->denominator) &&
                        multiply(p, &next->numerator, &f->denominator) &&
                        multiply(p, &f->denominator, &next->denominator)))
            return false;
        /* A lone power that cancels is more likely a slip than meant. */
        const size_t length = next->numerator.length;
        if (alike && weight(&next->numerator) == 1 && length <= f->numerator.length &&
            tanner_bit(f->numerator.words, length - 1))
            return tanner_fail_here(p->cursor, "'%.*s' has D^%zu twice; give each term once",
                                    TANNER_SHOW(p->token), length - 1);
        add(&f->numerator, &next->numerator, 0);
    }
    return true;
}

/* a /= D^power, by way of `spare`. */
static void lower(tanner_polynomial *a, size_t power, tanner_polynomial *spare)
{
    copy(spare, a);
    set_power(a, spare->length - 1 - power);
    for (size_t i = 0; (i = tanner_polynomial_next(spare, i)) < spare->length - 1; i++)
        tanner_flip(a->words, i - power);
}

bool tanner_fraction_read(tanner_fraction *room, tanner_token token, const tanner_cursor *cursor)
{
    parser p = {token.start, token, cursor, room + TANNER_FRACTION_ROOM};
    if (!read_sum(&p, room))
        return false;
    if (p.at != token.start + token.length)
        return refuse(&p);
    if (room->numerator.length == 0)
        set_power(&room->denominator, 0);
    const size_t lowest = tanner_polynomial_next(&room->denominator, 0);
    if (lowest == 0)
        return true;
    if (tanner_polynomial_next(&room->numerator, 0) < lowest)
        return tanner_fail_here(cursor,
                                "'%.*s' needs bits that are still to come; multiply its row by "
                                "D^%zu",
                                TANNER_SHOW(token), lowest);
    lower(&room->numerator, lowest, &room[1].numerator);
    lower(&room->denominator, lowest, &room[1].numerator);
    return true;
}

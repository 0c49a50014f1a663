/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/modem/constellation.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

#define LARGEST_POINT 1e15

static bool check_shape(size_t count, size_t samples, tanner_error *err)
{
    if (count < 2 || count > 1U << TANNER_MAX_SYMBOL_BITS || (count & (count - 1)) != 0)
        return tanner_fail(err, "constellation: found %zu points; use a power of two from 2 to %u",
                           count, 1U << TANNER_MAX_SYMBOL_BITS);
    return (samples >= 1 && samples <= TANNER_MAX_SYMBOL_SAMPLES) ||
           tanner_fail(err, "constellation: found %zu samples to a point; use 1 to %d", samples,
                       TANNER_MAX_SYMBOL_SAMPLES);
}

static bool copy_points(tanner_constellation *c, const float *points, const int *labels,
                        tanner_error *err)
{
    const size_t count = (size_t)1 << c->layout.bits, width = c->layout.width;
    bool taken[1 << TANNER_MAX_SYMBOL_BITS] = {false};
    for (size_t p = 0; p < count; p++, points += width) {
        const long label = labels ? labels[p] : (long)p;
        if (label < 0 || label >= (long)count || taken[label])
            return tanner_fail(err,
                               "constellation: point %zu has the label %ld; use each of 0 to %zu "
                               "once",
                               p, label, count - 1);
        taken[label] = true;
        for (size_t i = 0; i < width; i++) {
            if (!(fabsf(points[i]) <= LARGEST_POINT))
                return tanner_fail(err, "constellation: point %zu holds %g; use numbers up to 1e15",
                                   p, points[i]);
            c->points[label * width + i] = points[i];
            c->energy += 2.0 * points[i] * points[i] / (double)(count * width);
        }
    }
    if (c->energy < 1 / (LARGEST_POINT * LARGEST_POINT))
        return tanner_fail(err, "constellation: all the points are 0; use magnitudes above 1e-15");
    c->unit = exp2(round(log2(c->energy) / 2));
    return true;
}

/* Whether flipping a bit ever moves a point along an axis. */
static bool moves(const tanner_constellation *c, size_t index, size_t axis)
{
    const size_t mask = (size_t)1 << (c->layout.bits - 1 - index);
    for (size_t p = 0; p < (size_t)1 << c->layout.bits; p++)
        if (fabsf(c->points[2 * p + axis] - c->points[2 * (p ^ mask) + axis]) > 1e-7 * c->unit)
            return true;
    return false;
}

static bool split_into_axes(tanner_constellation *c)
{
    tanner_part axes[2] = {{.first = 0, .width = 1}, {.first = 1, .width = 1}};
    for (size_t index = 0; index < c->layout.bits; index++) {
        const bool is_quadrature = moves(c, index, 1);
        if (is_quadrature && moves(c, index, 0))
            return false;
        axes[is_quadrature].bit_indices[axes[is_quadrature].bits++] = (uint8_t)index;
    }
    for (size_t axis = 0; axis < 2; axis++)
        if (axes[axis].bits > 0)
            c->layout.parts[c->layout.part_count++] = axes[axis];
    return true;
}

static bool fill_part(const tanner_constellation *c, tanner_part *part, tanner_error *err)
{
    part->points = tanner_alloc(part->width << part->bits, sizeof(float), err);
    for (size_t p = 0; part->points && p < (size_t)1 << part->bits; p++) {
        size_t label = 0;
        for (size_t bit = 0; bit < part->bits; bit++)
            label |= (p >> (part->bits - 1 - bit) & 1)
                     << (c->layout.bits - 1 - part->bit_indices[bit]);
        for (size_t i = 0; i < part->width; i++)
            part->points[p * part->width + i] =
                (float)(c->points[label * c->layout.width + part->first + i] / c->unit);
    }
    return part->points != NULL;
}

static bool lay_out(tanner_constellation *c, tanner_error *err)
{
    tanner_layout *const layout = &c->layout;
    tanner_part *const parts = layout->parts;
    if (layout->width != 2 || !split_into_axes(c)) {
        parts[layout->part_count++] = (tanner_part){.width = layout->width, .bits = layout->bits};
        for (size_t bit = 0; bit < layout->bits; bit++)
            parts[0].bit_indices[bit] = (uint8_t)bit;
    }
    for (size_t p = 0; p < layout->part_count; p++)
        if (!fill_part(c, &parts[p], err))
            return false;
    layout->twin_axes =
        layout->part_count == 2 && parts[0].bits == parts[1].bits && parts[0].bit_indices[0] == 0;
    for (size_t p = 0; layout->twin_axes && p < (size_t)1 << parts[0].bits; p++)
        layout->twin_axes = parts[0].points[p] == parts[1].points[p];
    return true;
}

tanner_constellation *tanner_constellation_create(const float *points, size_t count, size_t samples,
                                                  const int *labels, tanner_error *err)
{
    tanner_constellation *c =
        check_shape(count, samples, err) ? tanner_alloc(1, sizeof *c, err) : NULL;
    if (!c)
        return NULL;
    c->name = "custom";
    c->layout.width = 2 * samples;
    c->layout.bits = (size_t)__builtin_ctzl(count);
    c->points = tanner_alloc(count * c->layout.width, sizeof(float), err);
    if (c->points && copy_points(c, points, labels, err) && lay_out(c, err))
        return c;
    tanner_constellation_destroy(c);
    return NULL;
}

void tanner_constellation_destroy(tanner_constellation *constellation)
{
    if (!constellation)
        return;
    for (size_t p = 0; p < constellation->layout.part_count; p++)
        tanner_free(constellation->layout.parts[p].points);
    tanner_free(constellation->points);
    tanner_free(constellation);
}

const char *tanner_constellation_kind(const tanner_constellation *constellation)
{
    return constellation->name;
}

size_t tanner_constellation_bits(const tanner_constellation *constellation)
{
    return constellation->layout.bits;
}

size_t tanner_constellation_samples(const tanner_constellation *constellation)
{
    return constellation->layout.width / 2;
}

const float *tanner_constellation_points(const tanner_constellation *constellation)
{
    return constellation->points;
}

double tanner_constellation_energy(const tanner_constellation *constellation)
{
    return constellation->energy;
}

double tanner_constellation_snr_db(const tanner_constellation *constellation, tanner_level level)
{
    return 10 * log10(level.gain * level.gain * constellation->energy / level.noise_power);
}

bool tanner_map(const tanner_constellation *constellation, const uint8_t *bits, size_t count,
                float *symbols, tanner_error *err)
{
    const size_t width = constellation->layout.width, each = constellation->layout.bits;
    const float *const points = constellation->points;
    unsigned seen = 0;
    for (size_t s = 0; s < count; s++, symbols += width) {
        size_t label = 0;
        for (size_t bit = 0; bit < each; bit++, bits++) {
            label = 2 * label + (*bits & 1);
            seen |= *bits;
        }
        if (width == 2)
            memcpy(symbols, points + 2 * label, 2 * sizeof(float));
        else
            memcpy(symbols, points + width * label, width * sizeof(float));
    }
    return seen <= 1 || tanner_fail(err, "found a byte above 1 among the bits; a mapper takes one "
                                         "bit to a byte, so unpack the bytes first");
}

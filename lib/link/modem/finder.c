/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A marker is judged by the cosine of its angle with the values, which ignores their magnitude. */
#include "link/modem/finder.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define LARGEST_MAGNITUDE 1e15F /* The squares of a marker's worth have a finite sum. */

/* Where Chernoff's bound on the chance that random bits agree so well is e^-11. */
static float usual_threshold(size_t marker)
{
    double cosine = 0.95;
    while ((double)marker * ((1 + cosine) * log1p(cosine) + (1 - cosine) * log1p(-cosine)) > 2 * 11)
        cosine -= 0.005;
    return (float)cosine;
}

bool tanner_finder_init(tanner_finder *f, const uint8_t *marker, size_t count, tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels)
        return false;
    for (size_t i = 0; i < count; i++)
        f->pattern[i] = marker[i] ? 1 : -1;
    f->marker = count;
    f->threshold = usual_threshold(count);
    f->kernels = tanner_modem(kernels);
    f->capacity = 2 * f->memory + TANNER_FINDER_CHUNK;
    f->held = tanner_alloc(f->capacity + TANNER_TILE, sizeof(float), err);
    return f->held != NULL;
}

void tanner_finder_add(tanner_finder *f, const float *restrict llrs, size_t count)
{
    if (f->end - f->first + count > f->capacity) {
        memmove(f->held, f->held + (f->end - f->memory - f->first), f->memory * sizeof(float));
        f->first = f->end - f->memory;
    }
    float *const restrict fresh = f->held + (f->end - f->first);
    f->end += count;
    if (!llrs) {
        memset(fresh, 0, count * sizeof *fresh);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const float value = llrs[i];
        fresh[i] = fabsf(value) <= LARGEST_MAGNITUDE ? value
                   : isnan(value)                    ? 0
                                                     : copysignf(LARGEST_MAGNITUDE, value);
    }
}

uint64_t tanner_finder_end(const tanner_finder *f)
{
    return f->ways > 1 ? f->end / 2 * 2 : f->end;
}

uint64_t tanner_finder_searchable(const tanner_finder *f)
{
    return tanner_finder_end(f) >= f->marker ? tanner_finder_end(f) - f->marker + 1 : 0;
}

void tanner_finder_read(const tanner_finder *f, uint64_t position, size_t count,
                        unsigned orientation, float *restrict out)
{
    const uint64_t end = tanner_finder_end(f);
    const size_t held = position >= end ? 0 : end - position < count ? end - position : count;
    const float *const restrict in = f->held + (position - f->first);
    const bool swaps = orientation & TANNER_QUARTER_TURN, is_odd = position % 2;
    const float i_sign = orientation & TANNER_HALF_TURN ? -1 : 1;
    const float q_sign = swaps != ((orientation & TANNER_MIRRORED) != 0) ? -i_sign : i_sign;
    const float first_sign = is_odd ? q_sign : i_sign, second_sign = is_odd ? i_sign : q_sign;
    const ptrdiff_t partner = !swaps ? 0 : is_odd ? -1 : 1;
    size_t i = 0;
    for (; i + 1 < held; i += 2) {
        out[i] = first_sign * (in + i)[partner];
        out[i + 1] = second_sign * (in + i + 1)[-partner];
    }
    if (i < held)
        out[i] = first_sign * (in + i)[partner];
    memset(out + held, 0, (count - held) * sizeof *out);
}

static unsigned orientation_of(size_t way)
{
    return (way & 1 ? TANNER_QUARTER_TURN : 0) | (way & 2 ? TANNER_MIRRORED : 0);
}

bool tanner_finder_search(const tanner_finder *f, uint64_t *cursor, uint64_t stop, float least,
                          tanner_marker_hit *found)
{
    float cosines[4][TANNER_TILE] = {0}, turned[TANNER_MAX_MARKER + TANNER_TILE];
    while (*cursor < stop) {
        f->kernels->correlate(cosines[0], f->held + (*cursor - f->first), f->pattern, f->marker);
        for (size_t way = 1; way < f->ways; way++) {
            tanner_finder_read(f, *cursor, f->marker + TANNER_TILE, orientation_of(way), turned);
            f->kernels->correlate(cosines[way], turned, f->pattern, f->marker);
        }
        for (size_t i = 0; i < TANNER_TILE && *cursor < stop; i += f->step) {
            size_t best = 0;
            for (size_t way = 1; way < f->ways; way++)
                best = fabsf(cosines[way][i]) > fabsf(cosines[best][i]) ? way : best;
            *cursor += f->step;
            if (fabsf(cosines[best][i]) >= least) {
                *found = (tanner_marker_hit){*cursor - f->step, fabsf(cosines[best][i]),
                                             orientation_of(best) |
                                                 (cosines[best][i] < 0 ? TANNER_HALF_TURN : 0)};
                return true;
            }
        }
    }
    return false;
}

tanner_marker_hit tanner_finder_look(const tanner_finder *f, uint64_t position)
{
    tanner_marker_hit found = {0};
    tanner_finder_search(f, &position, position + 1, 0, &found);
    return found;
}

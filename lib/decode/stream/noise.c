/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/noise.h"

#include "kernels/decode/progress.h"

/* A segment is judged once it has had so many sweeps. */
#define SWEEPS 8
#define NEIGHBOURS 2
/* Noise lies within so many standard deviations of a half, among at least so many checks. */
#define DEVIATIONS 3
#define LEAST_CHECKS 2048

/* The checks on a segment's bits must have been swept too. */
static size_t judged_age(const tanner_stream *s, const uint32_t *allowed)
{
    size_t age = 0;
    for (size_t sweeps = 0;
         age < s->segments && (sweeps < SWEEPS || age * s->step < s->window.span + s->step); age++)
        sweeps += allowed[age];
    return age;
}

/* Erasures have no parity, and silence is as hopeless as noise. */
static bool is_silent(const tanner_window *w, size_t first, size_t chunks)
{
    for (size_t plane = 0; plane < tanner_code_n(w->code); plane++)
        if (!tanner_is_erased(
                tanner_window_at(w, w->received, plane, (w->oldest + first) * TANNER_LANES),
                chunks * TANNER_LANES))
            return false;
    return true;
}

void tanner_noise_map_step(tanner_noise_map *map, tanner_stream *s, const uint32_t *allowed)
{
    const tanner_window *const w = &s->window;
    memmove(map->segments + 1, map->segments, sizeof map->segments - sizeof *map->segments);
    const size_t age = judged_age(s, allowed), front = s->front - w->oldest;
    if (age >= s->segments || front < (age + 1) * s->step)
        return;
    const size_t first = front - (age + 1) * s->step, end = first + s->step;
    const uint32_t checks = (uint32_t)(s->step * TANNER_LANES * w->row_count);
    uint32_t odd = 0;
    /* While all older segments decode there is no noise to save work on, and no need to count. */
    if (end <= tanner_stream_held(s) &&
        (first < NEIGHBOURS * s->step ||
         !tanner_stream_is_converged(s, first - NEIGHBOURS * s->step))) {
        for (size_t chunk = first; chunk < end; chunk++)
            odd += tanner_window_odd_inputs(w, w->oldest + chunk);
        odd = is_silent(w, first, s->step) ? checks / 2 : odd;
    }
    map->segments[age].checks = checks;
    map->segments[age].odd = odd;
}

bool tanner_noise_map_rests(const tanner_noise_map *map, size_t age)
{
    if (map->segments[age].checks == 0)
        return false;
    double checks = 0, lead = 0;
    for (size_t i = tanner_back(age, NEIGHBOURS); i <= age + NEIGHBOURS && i < TANNER_MOST_SEGMENTS;
         i++) {
        checks += map->segments[i].checks;
        lead += map->segments[i].checks - 2.0 * map->segments[i].odd;
    }
    return checks >= LEAST_CHECKS && (lead < 0 || lead * lead < DEVIATIONS * DEVIATIONS * checks);
}

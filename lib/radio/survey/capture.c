/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/survey/capture.h"

#include "base/memory.h"

#define LANES 16 /* Independent sums, which the compiler can put in a vector. */

static void measure(tanner_segment *segment)
{
    const float *const values = (const float *)segment->samples;
    const size_t count = 2 * segment->count / LANES * LANES;
    float sums[LANES] = {0}, squares[LANES] = {0};
    /* Against its first values, a constant input has exactly no power. */
    for (size_t first = 0; first < count; first += LANES)
        for (size_t i = 0; i < LANES; i++) {
            const float value = values[first + i] - values[i % 2];
            sums[i] += value;
            squares[i] += value * value;
        }
    double complex mean = 0;
    double power = 0;
    for (size_t i = 0; i < LANES; i += 2) {
        mean += (sums[i] + sums[i + 1] * I) * (2 / (double)count);
        power += ((double)squares[i] + squares[i + 1]) * (2 / (double)count);
    }
    segment->dc = segment->samples[0] + (tanner_iq)mean;
    segment->power = fmax(power - tanner_power((tanner_iq)mean), 0);
}

/* The weakest segment makes room for the next. */
static void keep(tanner_capture *capture)
{
    tanner_segment *const all = capture->segments;
    measure(&all[capture->filling]);
    if (capture->samples == TANNER_SEGMENT || all[capture->filling].power < capture->least_power)
        capture->least_power = all[capture->filling].power;
    for (size_t i = 0; i <= TANNER_KEPT_SEGMENTS && all[capture->filling].count > 0; i++)
        if (all[i].count == 0 || all[i].power < all[capture->filling].power)
            capture->filling = i;
    all[capture->filling].count = 0;
}

void tanner_capture_push(tanner_capture *capture, const float *samples, size_t count)
{
    while (count > 0) {
        tanner_segment *const segment = &capture->segments[capture->filling];
        const size_t taken = tanner_min(count, TANNER_SEGMENT - segment->count);
        float *const restrict values = (float *)(segment->samples + segment->count);
        unsigned bad = 0;
        for (size_t i = 0; i < 2 * taken; i++) {
            const bool is_good = fabsf(samples[i]) <= TANNER_LARGEST_SAMPLE;
            values[i] = is_good ? samples[i] : 0;
            bad += !is_good;
        }
        capture->bad_values += bad;
        capture->samples += taken;
        segment->count += taken;
        if (segment->count == TANNER_SEGMENT)
            keep(capture);
        samples += 2 * taken;
        count -= taken;
    }
}

tanner_selection tanner_capture_select(tanner_capture *capture)
{
    tanner_segment *const all = capture->segments;
    if (all[capture->filling].count >= TANNER_SHORTEST_SEGMENT)
        measure(&all[capture->filling]);
    double most = 0;
    for (size_t i = 0; i <= TANNER_KEPT_SEGMENTS; i++)
        if (all[i].count >= TANNER_SHORTEST_SEGMENT)
            most = fmax(most, all[i].power);
    const double least = capture->least_power;
    const double enough = most > 1.1 * least ? least + (most - least) / 4 : 0;
    tanner_selection selection = {.count = 0};
    for (size_t i = 0; i <= TANNER_KEPT_SEGMENTS; i++)
        if (all[i].count >= TANNER_SHORTEST_SEGMENT && all[i].power >= enough)
            selection.segments[selection.count++] = &all[i];
    return selection;
}

double tanner_selection_clipped(const tanner_selection *selection)
{
    float peak = 0;
    size_t all = 0, at_peak = 0, near_peak = 0;
    for (size_t s = 0; s < selection->count; s++)
        for (size_t i = 0; i < 2 * selection->segments[s]->count; i++)
            peak = fmaxf(peak, fabsf(((const float *)selection->segments[s]->samples)[i]));
    for (size_t s = 0; s < selection->count; s++)
        for (size_t i = 0; i < 2 * selection->segments[s]->count; i++, all++) {
            /* An integer's two limits differ by one step. */
            const float magnitude = fabsf(((const float *)selection->segments[s]->samples)[i]);
            at_peak += magnitude > 0.99F * peak;
            near_peak += magnitude > 0.75F * peak && magnitude <= 0.99F * peak;
        }
    /* Away from full scale, clipping shows as more values at the peak than just below it. With
     * none just below it, the values are only coarse. */
    const bool is_full_scale = peak > 0.98F && peak <= 1;
    const bool piles_up = near_peak > 0 && at_peak > near_peak;
    return (is_full_scale || piles_up) && at_peak > all / 100 ? (double)at_peak / (double)all : 0;
}

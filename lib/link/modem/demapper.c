/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "link/modem/constellation.h"

#include <math.h>
#include <string.h>

#define LEAST_SNR_DB (-15.0)
#define MOST_SNR_DB 65.0
#define HALVINGS 9
#define REFINEMENTS 2

struct tanner_demapper {
    const tanner_constellation *constellation;
    const tanner_modem_kernels *kernels;
    bool is_exact;
    float *metrics, *selected;
    int32_t *powers;
    /* Of a symbol, in the parts: an axis without bits may hold anything, and is not looked at. */
    double floats, energy;
    bool has_origin;
};

static void survey(tanner_demapper *demapper)
{
    const tanner_layout *layout = &demapper->constellation->layout;
    demapper->has_origin = true;
    for (const tanner_part *p = layout->parts; p < layout->parts + layout->part_count; p++) {
        bool has_origin = false;
        for (size_t label = 0; label < (size_t)1 << p->bits; label++) {
            double energy = 0;
            for (size_t i = label * p->width; i < (label + 1) * p->width; i++)
                energy += (double)p->points[i] * p->points[i];
            demapper->energy += energy / (1 << p->bits);
            has_origin |= energy == 0;
        }
        demapper->floats += (double)p->width;
        demapper->has_origin &= has_origin;
    }
}

tanner_demapper *tanner_demapper_create(const tanner_constellation *constellation,
                                        const char *demapping, tanner_error *err)
{
    const bool is_exact = strcmp(demapping, "exact") == 0;
    if (!is_exact && strcmp(demapping, "max-log") != 0) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "'%.60s' is no way to demap; use exact or max-log", demapping);
        return NULL;
    }
    const tanner_kernels *kernels = tanner_kernels_select(err);
    tanner_demapper *demapper = kernels ? tanner_alloc(1, sizeof *demapper, err) : NULL;
    if (!demapper)
        return NULL;
    const tanner_layout *layout = &constellation->layout;
    const size_t room = TANNER_TILE << tanner_max(layout->parts[0].bits, layout->parts[1].bits);
    *demapper = (tanner_demapper){
        .constellation = constellation,
        .kernels = tanner_modem(kernels),
        .is_exact = is_exact,
        .metrics = tanner_alloc(room, sizeof(float), err),
        .selected = tanner_alloc(TANNER_MAX_LEVEL_WINDOW * layout->width, sizeof(float), err),
        .powers = tanner_alloc(room, sizeof(int32_t), err),
    };
    survey(demapper);
    if (demapper->metrics && demapper->selected && demapper->powers)
        return demapper;
    tanner_demapper_destroy(demapper);
    return NULL;
}

void tanner_demapper_destroy(tanner_demapper *demapper)
{
    if (!demapper)
        return;
    tanner_free(demapper->metrics);
    tanner_free(demapper->selected);
    tanner_free(demapper->powers);
    tanner_free(demapper);
}

/* Here the gain is that on the points of the parts. */
static tanner_demap_job plan(const tanner_demapper *demapper, const float *symbols, size_t count,
                             tanner_level level)
{
    const double weight = level.gain * level.gain / fabs(level.noise_power);
    return (tanner_demap_job){
        .layout = &demapper->constellation->layout,
        .symbols = symbols,
        .count = count,
        .scale = (float)fmin(fmax(1 / level.gain, -1e38), 1e38),
        .weight = (float)fmin(fmax(weight, 0), 1e38), /* NaN becomes 0. */
        .metrics = demapper->metrics,
        .powers = demapper->powers,
    };
}

void tanner_demap(tanner_demapper *demapper, const float *symbols, size_t count, tanner_level level,
                  const float *fading, const float *priors, float *llrs)
{
    level.gain *= demapper->constellation->unit;
    tanner_demap_job job = plan(demapper, symbols, count, level);
    job.fading = fading;
    job.priors = priors;
    (demapper->is_exact ? demapper->kernels->exact : demapper->kernels->max_log)(&job, llrs);
}

void tanner_demapper_means(tanner_demapper *demapper, const float *symbols, size_t count,
                           tanner_level level, const float *priors, float *means)
{
    level.gain *= demapper->constellation->unit;
    tanner_demap_job job = plan(demapper, symbols, count, level);
    job.priors = priors;
    demapper->kernels->means(&job, (float)demapper->constellation->unit, means);
}

/* Copies the symbols that tell something, and returns their number and mean energy. */
static size_t select_symbols(tanner_demapper *demapper, const float *symbols, size_t count,
                             double *mean_energy)
{
    const tanner_layout *layout = &demapper->constellation->layout;
    const size_t width = layout->width, first = layout->parts[0].first;
    const size_t end = first + (size_t)demapper->floats;
    size_t kept = 0;
    double sum = 0;
    for (size_t s = count - tanner_min(count, TANNER_MAX_LEVEL_WINDOW); s < count; s++) {
        double energy = 0;
        for (size_t i = first; i < end; i++) {
            const float value = demapper->selected[kept * width + i] = symbols[s * width + i];
            energy += (double)value * value;
        }
        if (isfinite(energy) && (energy > 0 || demapper->has_origin)) {
            sum += energy;
            kept++;
        }
    }
    *mean_energy = kept ? sum / (double)kept : 0;
    return kept;
}

/* A step of expectation and maximisation. */
static tanner_level em_step(const tanner_demapper *demapper, size_t count, tanner_level level)
{
    const tanner_demap_job job = plan(demapper, demapper->selected, count, level);
    const tanner_moments m = demapper->kernels->moments(&job);
    const double growth = m.xx > 0 ? m.ex / m.xx : 0;
    const double noise = 2 * (m.ee - growth * m.ex) / (demapper->floats * (double)count);
    return (tanner_level){level.gain * (1 + growth), level.gain * level.gain * fmax(noise, 1e-12)};
}

static double snr_of(tanner_level level)
{
    return level.gain * level.gain / level.noise_power;
}

/* Those steps crawl where the points blur together. But wherever they come to rest, signal and
 * noise add up to the energy received, so it is enough to find the SNR that a step leaves alone. */
tanner_level tanner_demapper_estimate(tanner_demapper *demapper, const float *symbols, size_t count)
{
    double energy = 0, low = LEAST_SNR_DB, high = MOST_SNR_DB;
    count = select_symbols(demapper, symbols, count, &energy);
    tanner_level level = {0, 0};
    if (energy == 0)
        return level;
    for (int step = 0; step <= HALVINGS; step++) {
        const double middle = (low + high) / 2, noise = energy / (1 + tanner_from_db(middle));
        level =
            (tanner_level){sqrt((energy - noise) / demapper->energy), 2 * noise / demapper->floats};
        if (step < HALVINGS)
            *(snr_of(em_step(demapper, count, level)) > snr_of(level) ? &low : &high) = middle;
    }
    for (int step = 0; step < REFINEMENTS; step++)
        level = em_step(demapper, count, level);
    level.gain /= demapper->constellation->unit;
    return level;
}

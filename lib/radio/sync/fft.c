/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/fft.h"

#include "base/error.h"
#include "base/memory.h"

#include <fftw3.h>

bool tanner_fft_init(tanner_fft *fft, size_t size, tanner_error *err)
{
    *fft = (tanner_fft){.size = size,
                        .in = tanner_alloc(size, sizeof(tanner_iq), err),
                        .out = tanner_alloc(size, sizeof(tanner_iq), err)};
    if (!fft->in || !fft->out)
        return false;
    /* A measured plan would round differently from one run to the next. */
    fftwf_make_planner_thread_safe();
    fft->plan = fftwf_plan_dft_1d((int)size, fft->in, fft->out, FFTW_FORWARD, FFTW_ESTIMATE);
    return fft->plan || tanner_fail(err, "FFTW cannot plan a transform of %zu points", size);
}

void tanner_fft_free(tanner_fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    tanner_free(fft->in);
    tanner_free(fft->out);
}

void tanner_fft_run(const tanner_fft *fft)
{
    fftwf_execute(fft->plan);
}

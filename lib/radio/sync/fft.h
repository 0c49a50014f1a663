/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A forward FFT of one size with its two buffers, by FFTW. */
#ifndef TANNER_RADIO_SYNC_FFT_H
#define TANNER_RADIO_SYNC_FFT_H

#include "radio/sync/iq.h"

typedef struct {
    size_t size;
    tanner_iq *in, *out; /* `in` begins as zeros, and a transform leaves it as it is. */
    void *plan;
} tanner_fft;

/* A zeroed one may be freed too. */
bool tanner_fft_init(tanner_fft *fft, size_t size, tanner_error *err);
void tanner_fft_free(tanner_fft *fft);
void tanner_fft_run(const tanner_fft *fft);

/* The index of bin or sample `index`, which may be negative. */
static inline size_t tanner_fft_index(const tanner_fft *fft, long index)
{
    const long rest = index % (long)fft->size;
    return (size_t)(rest < 0 ? rest + (long)fft->size : rest);
}

#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/ccsds/decoder.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"
#include "link/codewords.h"

#include <strings.h>

const char *tanner_ccsds_marker(const tanner_code *code)
{
    return strncmp(tanner_code_name(code), "ccsds-c2", 8) == 0 ? "ccsds-c2" : "ccsds-ar4ja";
}

static bool make_randomizers(tanner_ccsds_decoder *d, const char *name, tanner_error *err)
{
    const bool is_auto = strcasecmp(name, "auto") == 0;
    if (d->is_telecommand) {
        if (!is_auto)
            return tanner_fail(
                err, "randomizer: found '%.60s', but a CLTU always has its own; leave it out",
                name);
        d->counts.randomizer = "telecommand";
        d->randomizers[0] = tanner_scrambler_create(tanner_lfsr_telecommand, err);
        return d->randomizers[0] != NULL;
    }
    if (!is_auto && !tanner_randomizer_find(name, &d->randomizer, err)) {
        tanner_error_append(err, ", or auto");
        return false;
    }
    d->finds_randomizer = is_auto;
    d->counts.randomizer = is_auto ? "auto" : tanner_randomizer_name(d->randomizer);
    for (size_t i = 0; i < TANNER_RANDOMIZERS; i++)
        if ((is_auto || i == d->randomizer) &&
            !tanner_randomizer_create(i, d->n, &d->randomizers[i], err))
            return false;
    return true;
}

/* The erasures let a frame be found whose marker was cut off. */
static void restart(tanner_ccsds_decoder *d)
{
    d->at = (tanner_ccsds_progress){0};
    d->counts.locked = false;
    d->finder.first = d->finder.end = 0;
    tanner_finder_add(&d->finder, NULL, d->finder.marker);
}

static bool set_up(tanner_ccsds_decoder *d, const tanner_code *code, bool qpsk,
                   const tanner_options *options, tanner_error *err)
{
    uint8_t marker[TANNER_MAX_MARKER];
    const size_t count = tanner_marker_bits(tanner_ccsds_marker(code), marker, err);
    d->frame_bytes = tanner_divide_up(tanner_code_k(code), 8);
    d->period = count + d->n;
    d->finder = (tanner_finder){
        .ways = qpsk ? 4 : 1, .step = 1, .memory = (TANNER_FLYWHEEL + 3) * d->period};
    tanner_options *const checked = tanner_standard_options(options, err);
    d->decoder = checked ? tanner_decoder_create(code, checked, err) : NULL;
    tanner_options_destroy(checked);
    if (!d->decoder || !tanner_finder_init(&d->finder, marker, count, err))
        return false;
    d->llrs = tanner_alloc(d->n, sizeof *d->llrs, err);
    d->bits = tanner_alloc(d->frame_bytes, 8, err);
    d->bytes = tanner_alloc(d->is_telecommand ? TANNER_MAX_CLTU_BYTES : d->frame_bytes, 1, err);
    d->other_bytes = tanner_alloc(d->frame_bytes, 1, err);
    restart(d);
    return d->llrs && d->bits && d->bytes && d->other_bytes;
}

tanner_ccsds_decoder *tanner_ccsds_decoder_create(const tanner_code *code, bool qpsk,
                                                  const char *randomizer,
                                                  const tanner_options *options, tanner_error *err)
{
    if (tanner_code_is_convolutional(code)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "%.200s has no frames; use a block code, such as ccsds-ar4ja-1024-1/2 or "
                         "ccsds-c2-8160",
                         tanner_code_name(code));
        return NULL;
    }
    tanner_ccsds_decoder *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->n = tanner_code_n(code);
    d->is_telecommand = tanner_ccsds_is_telecommand(code);
    if (make_randomizers(d, randomizer, err) && set_up(d, code, qpsk, options, err))
        return d;
    tanner_ccsds_decoder_destroy(d);
    return NULL;
}

void tanner_ccsds_decoder_destroy(tanner_ccsds_decoder *d)
{
    if (!d)
        return;
    for (size_t i = 0; i < TANNER_RANDOMIZERS; i++)
        tanner_free(d->randomizers[i]);
    tanner_decoder_destroy(d->decoder);
    tanner_free(d->finder.held);
    tanner_free(d->llrs);
    tanner_free(d->bits);
    tanner_free(d->bytes);
    tanner_free(d->other_bytes);
    tanner_free(d);
}

typedef struct {
    tanner_ccsds_frame frame;
    uint8_t *bits;
} decoded_word;

static void keep_word(void *user, const tanner_report *report)
{
    decoded_word *const word = user;
    memcpy(word->bits, report->bits, report->count);
    word->frame.ok = report->ok;
    word->frame.iterations = report->iterations;
    word->frame.corrected = report->corrected;
}

tanner_ccsds_frame tanner_ccsds_decode_word(tanner_ccsds_decoder *d, tanner_marker_hit marker,
                                            size_t offset, size_t randomizer, uint8_t *bytes)
{
    tanner_finder_read(&d->finder, marker.position + d->finder.marker + offset, d->n,
                       marker.orientation, d->llrs);
    if (d->randomizers[randomizer])
        tanner_scramble_llrs(d->randomizers[randomizer], 0, d->llrs, d->n);
    decoded_word word = {{.bytes = bytes,
                          .count = d->frame_bytes,
                          .position = marker.position,
                          .correlation = marker.correlation,
                          .quarter_turns = marker.orientation % TANNER_MIRRORED,
                          .mirrored = marker.orientation & TANNER_MIRRORED},
                         d->bits};
    /* Finishing forgets what scale=auto has measured, so that no false marker misleads it. */
    tanner_decoder_push(d->decoder, d->llrs, d->n, keep_word, &word);
    tanner_decoder_finish(d->decoder, keep_word, &word, NULL);
    tanner_pack_bits(d->bits, d->frame_bytes, bytes);
    return word.frame;
}

void tanner_ccsds_give(tanner_ccsds_decoder *d, const tanner_ccsds_frame *frame)
{
    d->counts.frames++;
    d->counts.failed_frames += !frame->ok;
    d->counts.iterations += frame->iterations;
    d->counts.corrected_bits += frame->ok ? frame->corrected : 0;
    d->sink(d->user, frame);
}

void tanner_ccsds_decoder_push(tanner_ccsds_decoder *d, const float *llrs, size_t count,
                               tanner_ccsds_sink *sink, void *user)
{
    d->sink = sink;
    d->user = user;
    for (size_t done = 0; done < count; done += TANNER_FINDER_CHUNK) {
        tanner_finder_add(&d->finder, llrs ? llrs + done : NULL,
                          tanner_min(count - done, TANNER_FINDER_CHUNK));
        (d->is_telecommand ? tanner_find_cltus : tanner_find_telemetry)(d);
    }
}

tanner_outcome tanner_ccsds_decoder_finish(tanner_ccsds_decoder *d, tanner_ccsds_sink *sink,
                                           void *user, tanner_error *err)
{
    const uint64_t end = d->finder.end;
    /* A CLTU ends at the first word that is all erasures. */
    tanner_ccsds_decoder_push(d, NULL, d->is_telecommand ? 3 * d->period : d->n / 2, sink, user);
    const uint64_t last_end = d->at.last.position + d->period;
    const bool is_cut = !d->is_telecommand && d->at.has_last && last_end > end;
    if (is_cut)
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input ends %zu values into a frame of %zu; the rest are erasures",
                         d->n - (size_t)(last_end - end), d->n);
    restart(d);
    return is_cut ? TANNER_WARNING : TANNER_DONE;
}

const tanner_ccsds_counts *tanner_ccsds_decoder_counts(const tanner_ccsds_decoder *d)
{
    return &d->counts;
}

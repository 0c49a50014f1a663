/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/diagnosis.h"

#include "base/error.h"
#include "base/memory.h"
#include "decode/stream/sync/weakness.h"

/* Fewer values may all have one sign by chance. */
#define LEAST_VALUES 64
/* Fewer values make a poor tally. */
#define FEW_VALUES (TANNER_SIGN_BLOCK / 8)
/* While the input varies, one block is tallied after so many values. */
#define TALLY_GAP (1 << 18)
/* Input that turns constant is told of after so many values, since a message may idle for a while.
 */
#define LONG_RUN (1 << 20)
/* A carrier decodes to a message that repeats after so many instants, or bits of a frame. */
#define IDLE_PERIOD 24
#define STREAM_ERRORS 48

void tanner_diagnosis_init(tanner_diagnosis *d, const tanner_code *code, bool is_hard,
                           tanner_pool *memory, tanner_error *err)
{
    *d = (tanner_diagnosis){.code = code, .is_hard = is_hard, .next_trial = 1};
    if (!tanner_code_is_convolutional(code))
        tanner_frame_sample_init(&d->sample, code, memory, err);
}

void tanner_diagnosis_forget(tanner_diagnosis *d)
{
    *d = (tanner_diagnosis){.code = d->code,
                            .is_hard = d->is_hard,
                            .checked_mask = d->checked_mask,
                            .next_trial = 1,
                            .sample = d->sample};
    d->sample.kept = 0;
    d->sample.wanted = d->sample.room;
}

static void tally_signs(tanner_diagnosis *d, const float *values, size_t count)
{
    for (size_t done = 0, piece = 0; done < count; done += piece) {
        piece =
            tanner_min(count - done, d->skipped ? d->skipped : TANNER_SIGN_BLOCK - d->signs.count);
        if (d->skipped) {
            d->skipped -= piece;
            continue;
        }
        tanner_sign_tally_add(&d->signs, values + done, piece);
        if (d->signs.count < TANNER_SIGN_BLOCK)
            continue;
        d->constant_run += TANNER_SIGN_BLOCK;
        if (!tanner_sign_tally_is_constant(&d->signs)) {
            d->has_varied = true;
            d->constant_run = 0;
            d->skipped = TALLY_GAP;
        }
        d->signs = (tanner_sign_tally){0};
    }
}

void tanner_diagnosis_see(tanner_diagnosis *d, const float *values, size_t count)
{
    if (d->told_of_values)
        return;
    d->values += count;
    const bool needs_positive = d->values - count < FEW_VALUES;
    for (size_t i = 0; i < count && (!d->negative || (needs_positive && !d->positive)); i++) {
        d->negative |= values[i] < 0;
        d->positive |= values[i] > 0;
        d->zero |= values[i] == 0;
        d->other_than_bits |= values[i] != 0 && values[i] != 1;
    }
    tally_signs(d, values, count);
}

size_t tanner_diagnosis_unwatched(const tanner_diagnosis *d)
{
    return d->told_of_values ? SIZE_MAX : (d->negative ? d->skipped : 0);
}

void tanner_diagnosis_pass_over(tanner_diagnosis *d, size_t count)
{
    d->values += count;
    d->skipped -= tanner_min(d->skipped, count);
}

static bool is_idle(const tanner_diagnosis *d, const tanner_report *report)
{
    const size_t unit = tanner_code_is_convolutional(d->code) ? tanner_code_k(d->code) : 1;
    const size_t lag = report->count >= 2 * unit * IDLE_PERIOD ? unit * IDLE_PERIOD : 1;
    /* A stream is ok even with the errors of a low-weight codeword, or of an open end. */
    const size_t tolerated = tanner_code_is_convolutional(d->code) ? STREAM_ERRORS : 0;
    size_t changes = 0;
    for (size_t i = lag; i < report->count && changes <= tolerated; i++)
        changes += report->bits[i] != report->bits[i - lag];
    return changes <= tolerated;
}

static void watch(void *diagnosis, const tanner_report *report)
{
    tanner_diagnosis *const d = diagnosis;
    d->reports++;
    if (!report->ok) {
        d->failures++;
        d->sample.wanted = d->told_of_sign ? 0 : d->sample.room;
    }
    if (!d->has_varied || d->constant_run > 0) {
        /* A short message among the zeros of its padding is no constant input. */
        const bool varies = report->ok && !is_idle(d, report);
        d->has_varied |= varies;
        d->idle_bits = varies ? 0 : d->idle_bits + report->count;
    }
    d->out.sink(d->out.user, report);
}

tanner_outlet tanner_diagnosis_open(tanner_diagnosis *d, tanner_outlet out)
{
    d->out = out;
    return (tanner_outlet){watch, d};
}

static bool is_constant(const tanner_diagnosis *d)
{
    if (d->has_varied)
        return d->constant_run >= LONG_RUN && d->idle_bits >= LONG_RUN / 8;
    if (d->values < FEW_VALUES && d->negative && !d->positive)
        return true;
    const bool has_rest = d->constant_run == 0 || d->signs.count >= FEW_VALUES;
    return !has_rest || tanner_sign_tally_is_constant(&d->signs);
}

/* Returns NULL if the values look like LLRs. */
static const char *judge_values(const tanner_diagnosis *d)
{
    if (d->values < LEAST_VALUES || (d->reports == 0 && !d->has_finished))
        return NULL;
    const bool is_unsigned = !d->is_hard && d->positive && !d->negative;
    if (is_unsigned && d->zero && !d->other_than_bits)
        return "the input holds only 0 and 1, so it seems to be bits, but an LLR of 0 is an "
               "erasure; give 8 for a 1 and -8 for a 0, or one bit to a byte with input=bits";
    if (is_unsigned)
        return "the input is never negative, so it is constant, or holds probabilities or unsigned "
               "values; give log-likelihood ratios, such as log(p / (1 - p)) for the probability p "
               "of a 1";
    if (is_constant(d))
        return "the input is constant apart from noise, as from a bare carrier, a stuck source or "
               "an idle message; it may decode as ok, but proves no link. Check the source, and "
               "scramble a message that idles";
    return NULL;
}

/* Trials grow rare as failures go on, so they add little to the time that those take. */
static bool is_inverted(tanner_diagnosis *d, const tanner_settings *settings,
                        const tanner_kernels *kernels)
{
    if (!d->sample.llrs || d->failures < d->next_trial)
        return false;
    d->next_trial = 2 * d->failures;
    return tanner_frame_sample_is_inverted(&d->sample, settings, kernels);
}

bool tanner_diagnosis_warning(tanner_diagnosis *d, const tanner_settings *settings,
                              const tanner_kernels *kernels, tanner_error *warning)
{
    if (!d->checked_mask) {
        d->checked_mask = true;
        const char *const mask = tanner_options_text(settings->options, TANNER_OPT_PUNCTURE);
        if (tanner_mask_check(d->code, mask, warning) != TANNER_DONE)
            return true;
        if (tanner_code_is_convolutional(d->code) &&
            tanner_options_choice(settings->options, TANNER_OPT_SYNC) &&
            tanner_sync_check_strength(d->code, mask, warning) != TANNER_DONE)
            return true;
    }
    /* Beside a syndrome the LLRs may be constant priors, and a trial would use up syndromes. */
    if (settings->syndromes.source)
        return false;
    const char *message = d->told_of_values ? NULL : judge_values(d);
    if (message) {
        d->told_of_values = true;
    } else if (!d->told_of_sign && is_inverted(d, settings, kernels)) {
        d->told_of_sign = true;
        message = "frames fail that decode with the other sign; positive means 1 here, and 0 with "
                  "the option invert (--invert in the command), so switch that";
    }
    if (message)
        tanner_error_set(warning, TANNER_ERROR_VALUE, "%s", message);
    return message;
}

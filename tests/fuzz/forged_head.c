/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "fuzz/forged_head.h"

#include "radio/modem/waveform.h"
#include "radio/sync/shaper.h"

void forge_head(const uint8_t *bytes, const char *name, double samples_per_symbol,
                tanner_radio_sample_sink *sink, void *user)
{
    tanner_pool pool = {0};
    tanner_waveform waveform = {0};
    tanner_shaper shaper;
    if (tanner_waveform_init(&waveform, NULL) &&
        tanner_shaper_init(&shaper, samples_per_symbol, TANNER_RADIO_ROLL_OFF,
                           TANNER_RADIO_AMPLITUDE, &pool, NULL)) {
        const tanner_frame_header header = {.version = bytes[0] >> 6,
                                            .modulation = bytes[0] >> 3 & 7,
                                            .flags = bytes[0] >> 1 & 3,
                                            .copy_choice = bytes[1] & 7,
                                            .code = bytes[0] & 1
                                                        ? (uint32_t)bytes[2] << 8 | bytes[3]
                                                        : tanner_builtin_code_id(&waveform, name),
                                            .length = (uint32_t)bytes[4] << 8 | bytes[5],
                                            .sequence = (uint32_t)(bytes[6] & 3) << 8 | bytes[7]};
        const size_t count = tanner_head_symbols(header.copy_choice);
        tanner_iq head[TANNER_LONGEST_HEAD], turns[TANNER_LONGEST_HEAD];
        tanner_make_head(&waveform, &header, head);
        tanner_write_turns(&waveform, turns, 0, count);
        for (size_t i = 0; i < count; i++)
            head[i] *= turns[i];
        tanner_shaper_begin(&shaper, count);
        tanner_shaper_push(&shaper, head, count, sink, user);
        tanner_shaper_end(&shaper, sink, user);
    }
    tanner_waveform_free(&waveform);
    tanner_pool_free(&pool);
}

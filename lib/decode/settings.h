/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A decoder's options, checked against each other and the code, with every "auto" worked out. */
#ifndef TANNER_DECODE_SETTINGS_H
#define TANNER_DECODE_SETTINGS_H

#include "base/message_crc.h"
#include "decode/rules/correction.h"

typedef struct tanner_frame_stage tanner_frame_stage;
typedef struct tanner_settings tanner_settings;

/* Where a decoder gets its syndromes. One without them has no source. */
typedef struct {
    const uint8_t *(*source)(void *user);
    void *user;
} tanner_syndromes;

struct tanner_settings {
    const tanner_engine_type *engine_type;
    /* For what is not listed here. They last as long as these settings are in force. */
    const tanner_options *options;
    const tanner_schedule *schedule;
    const tanner_rule *rule;
    tanner_output output; /* Never TANNER_OUTPUT_WORD, which is bits and `word`. */
    bool word;            /* Reports hold all the columns too. */
    bool in_float, early_stop, terminated, marked, known_bits;
    bool one_pick, in_turn; /* Of a serial schedule: picks=one, and with both one-in-turn. */
    /* No schedule was named and only decisions count, so the layered one may spare updates as it
     * sees fit. */
    bool shortcuts;
    bool may_widen; /* A running stream may go over from int8 to float. */
    bool converted; /* The input has been through tanner_check_processor_convert() already. */
    uint32_t iterations, window, threads;
    float scale, clamp;
    tanner_correction correction;
    tanner_crc_kind crc;
    size_t shortened; /* The first message bits of a mother code, which the CRC does not cover. */
    tanner_syndromes syndromes;
    /* Makes the stop test and the second stage of a frame decoder (block/stage.h), or is NULL. */
    tanner_frame_stage *(*make_stage)(const tanner_code *code, const tanner_settings *settings,
                                      tanner_error *err);
};

/* Fills in `settings`, and returns the same as new options. */
tanner_options *tanner_settings_resolve(tanner_settings *settings, const tanner_code *code,
                                        const tanner_options *options, tanner_error *err);

/* Refuses those of the `unused` options, a set of TANNER_OPTION_BIT, that are set. */
bool tanner_settings_refuse(const tanner_options *options, uint64_t unused, tanner_error *err);

#endif

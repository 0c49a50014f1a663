/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "distance". */
#include "code/code.h"
#include "design/analysis/model.h"
#include "design/distance/floor.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* The work of each part, at an effort of 1. */
#define CODEWORD_SECONDS 2
#define TRAPPING_SECONDS 1
#define FLOOR_SECONDS 4
#define MOST_SHOWN 8
/* The waterfall is taken to end where so many frames in a row decode, or all that time allows. */
#define CLEAN_FRAMES 1000
#define STEP_DB 0.25
#define MARGIN_DB 0.5
#define MOST_DB 20

static const tanner_option options[] = {
    {"effort", TANNER_OPTION_NUMBER, 0, "1", NULL, 0.001, 10000,
     "A factor on the work of the search, which takes about seven seconds at 1. A longer search "
     "finds more."},
    {"floor", TANNER_OPTION_SWITCH, 0, "on", NULL, 0, 0,
     "Estimate the error floor of BPSK in Gaussian noise, by importance sampling."},
    {"ebn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -10, MOST_DB,
     "The floor's Eb/N0 in dB. Auto is a little past the waterfall."},
    TANNER_SEED_OPTION,
    {0}};

#define DECODER_OPTIONS "schedule rule precision iterations factor offset clamp osd"
static const char *const decoder_options[] = {
    "schedule", "rule", "precision", "iterations", "factor", "offset", "clamp", "osd", NULL};

typedef struct {
    tanner_design *design;
    tanner_error *err;
    const char *stage;
    bool stopped;
    tanner_pool pool;
    tanner_weight_spectrum words;
    const tanner_trapping_sets *traps;
    tanner_noisy_frames frames;
} study;

static bool go_on(void *user, double done)
{
    study *const s = user;
    s->stopped = !tanner_task_go_on(s->design, s->stage, done, s->err);
    return !s->stopped;
}

static uint64_t steps_of(const study *s, double seconds)
{
    return (uint64_t)(seconds * tanner_task_number(s->design, "effort", 1) *
                      (double)TANNER_STEPS_PER_SECOND);
}

static tanner_search_limits begin_stage(study *s, const char *stage, double seconds)
{
    s->stage = stage;
    return (tanner_search_limits){steps_of(s, seconds), tanner_task_count(s->design, "seed", 0), 0,
                                  go_on, s};
}

/* Adds a row to the file. With a `key`, its columns are a result too. */
static void put_set(const study *s, const char *key, const tanner_lifted_node *nodes, size_t size,
                    size_t failing, size_t copies)
{
    const tanner_lifted *const graph = &s->words.graph;
    double *const list = key ? tanner_put_list(s->design, key, size) : NULL;
    size_t weight = 0;
    for (size_t i = 0; i < size; i++)
        weight += graph->sent[nodes[i].block];
    tanner_put_file(s->design, "%zu,%zu,%zu,%zu,", size, failing, weight, copies);
    for (size_t i = 0; i < size; i++) {
        const size_t column = tanner_lifted_column(graph, nodes[i]);
        tanner_put_file(s->design, "%zu%c", column, i + 1 < size ? ' ' : '\n');
        if (list)
            list[i] = (double)column;
    }
}

static void put_codewords(const study *s)
{
    const tanner_weight_spectrum *const found = &s->words;
    char text[40 * MOST_SHOWN] = "none found";
    for (size_t i = 0, shown = 0, length = 0; i < found->count; i++) {
        const tanner_word *const word = found->words + i;
        if (shown < MOST_SHOWN && (i == 0 || word->weight != word[-1].weight))
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%u:%" PRIu64,
                                       shown++ ? "," : "", word->weight,
                                       tanner_weight_spectrum_count(found, word->weight));
        put_set(s, i ? NULL : "codeword", word->ones, word->count, 0, word->copies);
    }
    if (found->count > 0)
        tanner_put_count(s->design, "lowest_weight", found->words[0].weight);
    else
        tanner_put_text(s->design, "lowest_weight", text);
    tanner_put_text(s->design, "codewords", text);
}

static void put_trapping_sets(const study *s)
{
    const tanner_trapping_sets *const found = s->traps;
    char text[40 * MOST_SHOWN] = "none found";
    size_t shown = 0, length = 0;
    const size_t last =
        tanner_trapping_rank(TANNER_LARGEST_TRAPPING_SET, TANNER_MOST_FAILING_CHECKS);
    for (size_t rank = 0; rank <= last; rank++)
        for (size_t a = 1; a <= TANNER_LARGEST_TRAPPING_SET; a++)
            for (size_t b = 1; b <= TANNER_MOST_FAILING_CHECKS; b++)
                if (shown < MOST_SHOWN && tanner_trapping_rank(a, b) == rank && found->found[a][b])
                    length += (size_t)snprintf(text + length, sizeof text - length,
                                               "%s(%zu,%zu):%" PRIu64, shown++ ? " " : "", a, b,
                                               found->found[a][b]);
    tanner_put_text(s->design, "trapping_sets", text);
    for (const tanner_trapping_set *set = found->sets; set < found->sets + found->count; set++)
        put_set(s, set == found->sets ? "trapping_set" : NULL, set->nodes, set->size, set->failing,
                set->copies);
}

static void put_rate(tanner_design *design, const char *key, double rate)
{
    if (rate > 1e-290)
        tanner_put_number(design, key, rate, 1 - (int)floor(log10(rate)));
}

/* The message bits in all the copies of a word. `message` counts them in each block. */
static double message_ones(const tanner_word *word, const double *message)
{
    double ones = 0;
    for (size_t i = 0; i < word->count; i++)
        ones += message[word->ones[i].block];
    return ones * word->copies;
}

/* Adds up the chances that each codeword is nearer to what is received than the sent one is. */
static bool put_union(study *s, double ebn0_db)
{
    const tanner_lifted *const graph = &s->words.graph;
    const tanner_code *const code = graph->code;
    double *const message =
        tanner_pool_alloc(&s->pool, graph->rows.columns, sizeof *message, s->err);
    if (!message)
        return false;
    const size_t period = code->graph.period, columns = tanner_code_columns(code);
    for (size_t i = 0; i < code->k * period; i++)
        message[tanner_lifted_node_of(graph, i / code->k * columns + code->info[i % code->k])
                    .block] += code->memory ? 1 : 1.0 / graph->z;
    const double esn0 = tanner_from_db(ebn0_db) * (double)code->k / (double)code->n;
    double frames = 0, bits = 0;
    for (size_t i = 0; i < s->words.count; i++) {
        const tanner_word *const word = s->words.words + i;
        const double chance = tanner_gaussian_tail(sqrt(2 * esn0 * word->weight));
        const double ones = message_ones(word, message);
        frames += ones > 0 ? chance * word->copies : 0;
        bits += chance * ones;
    }
    if (!code->memory)
        put_rate(s->design, "codeword_fer", fmin(frames, 1));
    put_rate(s->design, "codeword_ber", fmin(bits / (double)(code->k * period), 0.5));
    return true;
}

/* The periods that the longest set of a convolutional code reaches over. */
static size_t longest_span(const study *s)
{
    size_t span = 0;
    for (size_t w = 0; w < s->words.count; w++)
        for (size_t i = 0; i < s->words.words[w].count; i++)
            span = tanner_max(span, s->words.words[w].ones[i].offset);
    for (size_t t = 0; t < s->traps->count; t++)
        for (size_t i = 0; i < s->traps->sets[t].size; i++)
            span = tanner_max(span, s->traps->sets[t].nodes[i].offset);
    return span + 1;
}

/* Decodes plain frames until one batch has a failure, and returns the share that failed there. */
static double try_channel(study *s, double ebn0_db)
{
    tanner_noisy_frames *const frames = &s->frames;
    const uint64_t until = frames->steps + steps_of(s, FLOOR_SECONDS / 40.0);
    size_t failures = 0;
    tanner_noisy_frames_set(frames, ebn0_db);
    for (size_t done = 0;
         !failures && done < CLEAN_FRAMES && (!done || frames->steps < until) && go_on(s, 0);
         done += frames->count) {
        tanner_noisy_frames_send(frames);
        failures = tanner_noisy_frames_decode(frames, NULL, NULL);
    }
    return (double)failures / (double)frames->count;
}

static double choose_ebn0(study *s)
{
    double ebn0_db = tanner_task_number(s->design, "ebn0", NAN);
    s->stage = "finding the waterfall";
    if (isnan(ebn0_db)) {
        const double limit = tanner_channel_limit(s->frames.channel, TANNER_AXIS_EBN0);
        ebn0_db = isnan(limit) ? 0 : STEP_DB * ceil(limit / STEP_DB + 1);
        while (ebn0_db + MARGIN_DB < MOST_DB && try_channel(s, ebn0_db) > 0)
            ebn0_db += STEP_DB;
        return ebn0_db + MARGIN_DB;
    }
    if (try_channel(s, ebn0_db) > 0.05)
        tanner_put_warning(s->design, "this Eb/N0 lies in the waterfall, which an estimate of the "
                                      "floor leaves out; use a higher one, or simulate it");
    return ebn0_db;
}

static bool put_floor(study *s)
{
    tanner_design *const design = s->design;
    if (!tanner_noisy_frames_init(&s->frames, &s->words.graph, longest_span(s), design->decoder,
                                  tanner_task_count(design, "seed", 0), s->err)) {
        tanner_error_append(s->err, " (in the estimate of the floor, which floor=off leaves out)");
        return false;
    }
    const double ebn0_db = choose_ebn0(s);
    tanner_noisy_frames_set(&s->frames, ebn0_db);
    tanner_floor found;
    if (s->stopped || !tanner_estimate_floor(design, &s->frames, &s->words, s->traps,
                                             steps_of(s, FLOOR_SECONDS), &found, s->err))
        return false;
    tanner_put_number(design, "ebn0_db", ebn0_db, 3);
    if (!design->code->memory)
        put_rate(design, "floor_fer", found.fer);
    put_rate(design, "floor_ber", found.ber);
    if (found.fer > 0)
        tanner_put_number(design, "floor_spread", found.spread, 2);
    else
        tanner_put_warning(design, "nothing was found that makes the decoder fail, so there is no "
                                   "estimate of the floor; use more effort");
    return put_union(s, ebn0_db);
}

static bool examine(study *s)
{
    tanner_design *const design = s->design;
    const bool with_floor = tanner_task_choice(design, "floor");
    if (!with_floor &&
        !tanner_task_refuse(design, "ebn0 " DECODER_OPTIONS, "without the floor", s->err))
        return false;
    if (design->code->memory &&
        !tanner_task_refuse(design, "osd", "to a convolutional code", s->err))
        return false;
    tanner_search_limits limits = begin_stage(s, "searching for codewords", CODEWORD_SECONDS);
    if (!tanner_weight_spectrum_search(&s->words, design->code, &limits, s->err) || s->stopped)
        return false;
    limits = begin_stage(s, "searching for trapping sets", TRAPPING_SECONDS);
    s->traps = tanner_find_trapping_sets(&s->words.graph, &limits, &s->pool, s->err);
    if (!s->traps || s->stopped)
        return false;
    tanner_put_file(design, "# tanner-distance 1\nsize,failing_checks,weight,copies,columns\n");
    put_codewords(s);
    put_trapping_sets(s);
    tanner_put_text(design, "bounds",
                    s->words.exact
                        ? "the codewords are exact; the counts of trapping sets are lower bounds"
                        : "lowest_weight is an upper bound; all counts are lower bounds");
    return !with_floor || put_floor(s);
}

static bool run(tanner_design *design, tanner_error *err)
{
    study s = {.design = design, .err = err};
    const bool ok = examine(&s);
    tanner_noisy_frames_free(&s.frames);
    tanner_weight_spectrum_free(&s.words);
    tanner_pool_free(&s.pool);
    return ok;
}

const tanner_task tanner_distance_task = {
    {"distance", "Search for low-weight codewords and trapping sets, and estimate the floor.",
     "CODE", "Write a table of the codewords and trapping sets.", NULL},
    options,
    decoder_options,
    run};

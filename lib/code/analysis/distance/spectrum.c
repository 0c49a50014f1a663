/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Three methods share the steps, since each finds what the others miss. Permanents give the words
 * that the protograph forces on every lifting. Growing sets finds the words that unlucky shifts
 * make, at any length. Information sets find any word of a short code. */
#include "code/analysis/distance/spectrum.h"

#include "code/analysis/distance/growth.h"
#include "code/analysis/distance/information_sets.h"
#include "code/analysis/low_weight.h"
#include "code/code.h"

/* The search for permanents counts in longer steps than ours. */
#define PERMANENT_STEP 15
#define MOST_PERMANENT_STEPS (TANNER_STEPS_PER_SECOND / 2)
/* The piece of a convolutional code that is searched as a block is this many memories long. */
#define PIECE_MEMORIES 8
#define LARGEST_PIECE 6000

/* A matrix of circulants is H(D) with time running backwards, and closed into a ring. */
static void search_permanents(tanner_word_search *search, uint64_t steps)
{
    const tanner_lifted *const graph = search->graph;
    const tanner_code *const code = graph->code;
    if (graph->z == 1 || code->graph.period > 1 ||
        tanner_max(graph->rows.rows, graph->rows.columns) > TANNER_MAX_STREAM_COLUMNS)
        return;
    steps = steps < MOST_PERMANENT_STEPS ? steps : MOST_PERMANENT_STEPS;
    const size_t effort = (size_t)(steps / PERMANENT_STEP);
    tanner_low_weight_words *const found =
        code->memory
            ? tanner_code_low_weight_words(code, effort, search->err)
            : tanner_graph_low_weight_words(&graph->rows, graph->sent, effort, search->err);
    search->failed |= !found;
    search->spent += steps;
    for (size_t w = 0; found && w < found->count; w++) {
        tanner_lifted_node ones[TANNER_MOST_CODEWORD_ONES];
        for (size_t i = 0; i < found->words[w].count; i++) {
            const tanner_term bit = found->words[w].bits[i];
            const uint32_t time = bit.shift % graph->z;
            ones[i] = (tanner_lifted_node){
                bit.column, code->memory ? time : tanner_lifted_subtract(graph, 0, time)};
        }
        tanner_search_offer(search, ones, found->words[w].count);
    }
    tanner_free(found);
}

static bool search_as_block(tanner_word_search *search)
{
    const tanner_code *const code = search->graph->code;
    const size_t columns = tanner_code_columns(code);
    const size_t instants = tanner_min(PIECE_MEMORIES * (code->memory + 8) + code->graph.period,
                                       LARGEST_PIECE / columns);
    if (!tanner_search_goes_on(search) ||
        (code->memory ? instants < 2 * code->memory : columns > TANNER_MOST_DENSE_COLUMNS))
        return false;
    tanner_graph plain = {0};
    search->failed = code->memory
                         ? !tanner_graph_unroll(&plain, &code->graph, 0, instants, 0, search->err)
                         : !tanner_graph_expand(&plain, &code->graph, search->err);
    const bool exact = !search->failed && tanner_search_information_sets(search, &plain);
    tanner_graph_free(&plain);
    return exact && !code->memory && search->seen_count < TANNER_MOST_WORDS;
}

bool tanner_weight_spectrum_search(tanner_weight_spectrum *spectrum, const tanner_code *code,
                                   const tanner_search_limits *limits, tanner_error *err)
{
    *spectrum = (tanner_weight_spectrum){0};
    if (!tanner_lifted_init(&spectrum->graph, code, err))
        return false;
    tanner_word_search search;
    if (tanner_search_begin(&search, &spectrum->graph, limits, err)) {
        search.until = limits->steps / 16;
        tanner_grow_codewords(&search);
        if (!search.ended)
            search_permanents(&search, limits->steps / 16);
        search.until = code->memory ? limits->steps / 2 : limits->steps / 4 * 3;
        /* The end of DVB's staircase would break the symmetry that the words are kept by. */
        if (spectrum->graph.rows.gap_term == TANNER_NO_GAP)
            spectrum->exact = search_as_block(&search);
        search.until = limits->steps;
        if (!spectrum->exact)
            tanner_grow_codewords(&search);
    }
    tanner_search_end(&search, spectrum);
    return !search.failed;
}

void tanner_weight_spectrum_free(tanner_weight_spectrum *spectrum)
{
    for (size_t i = 0; i < spectrum->count; i++)
        tanner_free(spectrum->words[i].ones);
    tanner_free(spectrum->words);
    tanner_lifted_free(&spectrum->graph);
}

uint64_t tanner_weight_spectrum_count(const tanner_weight_spectrum *spectrum, size_t weight)
{
    uint64_t count = 0;
    for (size_t i = 0; i < spectrum->count; i++)
        count += spectrum->words[i].weight == weight ? spectrum->words[i].copies : 0;
    return count;
}

bool tanner_code_lowest_weight(const tanner_code *code, const tanner_search_limits *limits,
                               tanner_lowest_weight *lowest, tanner_error *err)
{
    tanner_weight_spectrum spectrum;
    const bool ok = tanner_weight_spectrum_search(&spectrum, code, limits, err);
    lowest->weight = spectrum.count ? spectrum.words[0].weight : 0;
    lowest->count = tanner_weight_spectrum_count(&spectrum, lowest->weight);
    tanner_weight_spectrum_free(&spectrum);
    return ok;
}

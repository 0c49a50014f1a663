/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/analysis/distance/search.h"

#include "code/code.h"

#include <stdlib.h>
#include <string.h>

#define MOST_WORDS TANNER_MOST_WORDS
#define SLOTS (2 * MOST_WORDS)
#define REPORT_STEPS 20000000

bool tanner_search_begin(tanner_word_search *search, const tanner_lifted *graph,
                         const tanner_search_limits *limits, tanner_error *err)
{
    *search = (tanner_word_search){.graph = graph,
                                   .limits = limits,
                                   .err = err,
                                   .random.seed = limits->seed,
                                   .until = limits->steps,
                                   .lowest = SIZE_MAX,
                                   .ceiling = UINT32_MAX,
                                   .seen = tanner_alloc(SLOTS, sizeof *search->seen, err)};
    search->failed = !search->seen;
    return !search->failed;
}

bool tanner_search_goes_on(tanner_word_search *search)
{
    const tanner_search_limits *const limits = search->limits;
    if (limits->go_on && !search->ended && search->spent - search->reported > REPORT_STEPS) {
        const double done = (double)search->spent / (double)limits->steps;
        search->reported = search->spent;
        search->ended = !limits->go_on(limits->user, done < 1 ? done : 1);
    }
    return !search->ended && !search->failed && search->spent < search->until;
}

/* Returns false if the hash is there already. */
static bool remember(tanner_word_search *search, uint64_t hash)
{
    size_t slot = (size_t)(hash >> 32) % SLOTS;
    for (; search->seen[slot]; slot = (slot + 1) % SLOTS)
        if (search->seen[slot] == hash)
            return false;
    search->seen[slot] = hash;
    search->seen_count++;
    return true;
}

static void drop_above_ceiling(tanner_word_search *search)
{
    tanner_word *const words = search->words.items;
    size_t kept = 0;
    for (size_t i = 0; i < search->words.count; i++) {
        if (words[i].weight <= search->ceiling)
            words[kept++] = words[i];
        else
            tanner_free(words[i].ones);
    }
    search->words.count = kept;
}

/* Gives up the heaviest words, until the table is no more than half as full. Where all have one
 * weight, it stays full. */
static void make_room(tanner_word_search *search)
{
    const tanner_word *const words = search->words.items;
    drop_above_ceiling(search);
    while (search->words.count > MOST_WORDS / 2 && search->ceiling > search->lowest) {
        search->ceiling--;
        drop_above_ceiling(search);
    }
    memset(search->seen, 0, SLOTS * sizeof *search->seen);
    search->seen_count = 0;
    for (size_t i = 0; i < search->words.count; i++)
        remember(search, tanner_orbit_of(search->graph, words[i].ones, words[i].count).hash);
    search->spent += 100 * MOST_WORDS;
}

/* From twice the lowest weight on, a stream has endless sums of two separate words. */
static size_t ceiling_above(const tanner_word_search *search, size_t lowest)
{
    const size_t ceiling = lowest + tanner_max(4, lowest / 4);
    return search->graph->code->memory ? tanner_min(ceiling, tanner_max(2 * lowest, 1) - 1)
                                       : ceiling;
}

/* `copies` is 0 for all the shifts. */
static void keep(tanner_word_search *search, tanner_lifted_node *ones, size_t count, size_t copies)
{
    size_t weight = 0;
    for (size_t i = 0; i < count; i++)
        weight += search->graph->sent[ones[i].block];
    if (count == 0 || weight > search->ceiling)
        return;
    const bool lower = weight < search->lowest;
    if (lower) {
        search->lowest = weight;
        search->ceiling = tanner_min(search->ceiling, ceiling_above(search, weight));
        search->ended |= weight < search->limits->reject_below;
    }
    if (search->seen_count >= MOST_WORDS && (lower || search->ceiling > search->lowest))
        make_room(search);
    const tanner_orbit orbit = tanner_orbit_of(search->graph, ones, count);
    if (search->seen_count >= MOST_WORDS || !remember(search, orbit.hash))
        return;
    tanner_lifted_rewind(search->graph, ones, count);
    const tanner_word word = {(uint32_t)weight, (uint32_t)count,
                              copies ? (uint32_t)copies : orbit.size,
                              tanner_alloc(count, sizeof *ones, search->err)};
    if (word.ones && tanner_list_add(&search->words, &word, sizeof word, search->err)) {
        memcpy(word.ones, ones, count * sizeof *ones);
    } else {
        tanner_free(word.ones);
        search->failed = true;
    }
}

/* The variable node at the end of DVB's staircase, which lacks an edge of its circulant. */
static tanner_lifted_node staircase_end(const tanner_lifted *graph)
{
    const tanner_term term = graph->rows.terms[graph->rows.gap_term];
    return (tanner_lifted_node){term.column,
                                tanner_lifted_add(graph, graph->rows.gap_check, term.shift)};
}

static void shift(const tanner_lifted *graph, tanner_lifted_node *nodes, size_t count, uint32_t by)
{
    for (size_t i = 0; i < count; i++)
        nodes[i].offset = tanner_lifted_add(graph, nodes[i].offset, by);
}

void tanner_search_offer(tanner_word_search *search, tanner_lifted_node *ones, size_t count)
{
    const tanner_lifted *const graph = search->graph;
    search->spent += 40 * count;
    count = tanner_nodes_sum(ones, count);
    if (graph->rows.gap_term == TANNER_NO_GAP) {
        keep(search, ones, count, 0);
        return;
    }
    /* The shifts that reach the end of the staircase are not codewords. */
    const tanner_lifted_node end = staircase_end(graph);
    size_t lost = 0;
    for (size_t i = 0; i < count; i++)
        lost += ones[i].block == end.block;
    if (count == 0 || lost == graph->z)
        return;
    while (tanner_find_node(ones, count, end) < count)
        shift(graph, ones, count, 1);
    keep(search, ones, count,
         (uint64_t)(graph->z - lost) * tanner_orbit_of(graph, ones, count).size / graph->z);
}

void tanner_search_offer_open(tanner_word_search *search, tanner_lifted_node *ones, size_t count,
                              tanner_lifted_node failing)
{
    const tanner_graph *const rows = &search->graph->rows;
    if (rows->gap_term < rows->row_start[failing.block] ||
        rows->gap_term >= rows->row_start[failing.block + 1])
        return;
    shift(search->graph, ones, count,
          tanner_lifted_subtract(search->graph, rows->gap_check, failing.offset));
    if (tanner_find_node(ones, count, staircase_end(search->graph)) < count)
        keep(search, ones, tanner_nodes_sum(ones, count), 1);
}

/* Different words never tie, so that any qsort() gives the same order. */
static int by_weight(const void *left, const void *right)
{
    const tanner_word *const a = left, *const b = right;
    if (a->weight != b->weight)
        return a->weight < b->weight ? -1 : 1;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    return memcmp(a->ones, b->ones, a->count * sizeof *a->ones);
}

void tanner_search_end(tanner_word_search *search, tanner_weight_spectrum *spectrum)
{
    drop_above_ceiling(search);
    tanner_weight_spectrum unwanted = {0};
    tanner_weight_spectrum *const heir = spectrum ? spectrum : &unwanted;
    heir->words = search->words.items;
    heir->count = search->words.count;
    if (heir->count > 0)
        qsort(heir->words, heir->count, sizeof *heir->words, by_weight);
    tanner_weight_spectrum_free(&unwanted);
    tanner_free(search->seen);
}

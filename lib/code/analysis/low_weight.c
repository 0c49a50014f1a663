/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two searches, for the two kinds of low-weight codeword.
 *
 * Take columns that together touch one row fewer than their number. Giving each the determinant of
 * the others makes a codeword, whatever the delays, and over GF(2) a determinant is a permanent:
 * a term for each way to match the rows with the columns. Random hill climbing looks for such sets
 * with few terms.
 *
 * Unlucky delays make codewords of their own, and a tree search finds those of very low weight. */
#include "code/analysis/low_weight.h"

#include "base/memory.h"
#include "base/random.h"
#include "code/code.h"

#include <stdlib.h>
#include <string.h>

#define MOST TANNER_MAX_STREAM_COLUMNS
#define NONE UINT32_MAX
#define MOST_MATCHINGS 1024
/* The most steps for one set of columns, and the steps that are charged for drawing it. */
#define SET_STEPS 10000
#define DRAW_STEPS 300
/* A climb starts afresh after this many useless changes for each column. */
#define PATIENCE 2
#define DEEPEST 32
#define MOST_FAILING 256

typedef struct {
    const tanner_graph *graph;
    tanner_graph columns;
    const uint8_t *sent;
    tanner_low_weight_words *found;
    int64_t steps; /* The steps that are left. */
    tanner_random random;

    tanner_term bits[MOST_MATCHINGS];
    size_t count;

    /* The set: its rows in the order met, and for each column its last row there. */
    uint32_t rows[MOST], row_count, set[MOST], last_row[MOST];
    uint32_t row_of[MOST]; /* A matching; NONE outside the set. */
    uint8_t marked[MOST];
    int64_t give_up; /* When `steps` falls to this. */

    uint64_t failing[MOST_FAILING]; /* Checks of the tree search, as instant * MOST + row. */
    size_t failing_count, largest_degree;
} search;

static const tanner_term *row_begin(const tanner_graph *graph, size_t row)
{
    return graph->terms + graph->row_start[row];
}

static const tanner_term *row_end(const tanner_graph *graph, size_t row)
{
    return row_begin(graph, row + 1);
}

static int by_time(const void *left, const void *right)
{
    const tanner_term *const a = left, *const b = right;
    if (a->shift != b->shift)
        return a->shift < b->shift ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

static void insert(tanner_low_weight_words *found, const tanner_codeword *word)
{
    size_t index = 0;
    for (; index < found->count && found->words[index].weight <= word->weight; index++)
        if (found->words[index].count == word->count &&
            memcmp(found->words[index].bits, word->bits, word->count * sizeof *word->bits) == 0)
            return;
    if (index == TANNER_MOST_LOW_WEIGHT_WORDS)
        return;
    found->count = tanner_min(found->count + 1, TANNER_MOST_LOW_WEIGHT_WORDS);
    memmove(found->words + index + 1, found->words + index,
            (found->count - index - 1) * sizeof *word);
    found->words[index] = *word;
}

/* Keeps the sum of some bits, which it sorts. */
static void keep(search *s, tanner_term *bits, size_t count)
{
    tanner_codeword word = {0};
    qsort(bits, count, sizeof *bits, by_time);
    s->steps -= (int64_t)(8 * count);
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && by_time(bits + i, bits + i + 1) == 0)
            i++;
        else if (word.count == TANNER_MOST_CODEWORD_ONES)
            return;
        else
            word.bits[word.count++] = bits[i];
    }
    for (size_t i = word.count; i-- > 0;) {
        word.bits[i].shift -= word.bits[0].shift;
        word.weight += s->sent[word.bits[i].column];
    }
    if (word.count > 0)
        insert(s->found, &word);
}

/* Matches a row, along an augmenting path if need be. Returns the column that this brings into the
 * set, which is the free column of the highest priority. */
static uint32_t match(search *s, const uint32_t *priority, uint32_t row)
{
    uint32_t best = NONE;
    for (const tanner_term *term = row_begin(s->graph, row); term < row_end(s->graph, row); term++)
        if (s->row_of[term->column] == NONE &&
            (best == NONE || priority[term->column] > priority[best]))
            best = term->column;
    s->steps -= (int64_t)tanner_graph_weight(s->graph, row);
    if (best != NONE) {
        s->row_of[best] = row;
        return best;
    }
    for (const tanner_term *term = row_begin(s->graph, row); term < row_end(s->graph, row);
         term++) {
        if (s->marked[term->column] || term->column == s->set[0])
            continue;
        s->marked[term->column] = true;
        const uint32_t added = match(s, priority, s->row_of[term->column]);
        if (added != NONE) {
            s->row_of[term->column] = row;
            return added;
        }
    }
    return NONE;
}

/* Grows the set from the column of the highest priority, until each row that the set touches has a
 * column of its own and that first column is left over. */
static bool grow_set(search *s, const uint32_t *priority)
{
    uint32_t index_of[MOST], first = 0;
    memset(index_of, 0xff, sizeof index_of);
    memset(s->row_of, 0xff, sizeof s->row_of);
    for (uint32_t column = 1; column < s->graph->columns; column++)
        first = priority[column] > priority[first] ? column : first;
    s->set[0] = first;
    s->row_of[first] = s->row_count = 0;
    for (size_t i = 0; i <= s->row_count; i++) {
        if (i > 0) {
            memset(s->marked, 0, sizeof s->marked);
            const uint32_t added = match(s, priority, s->rows[i - 1]);
            if (added == NONE)
                return false;
            s->set[i] = added;
        }
        uint32_t last = 0;
        for (const tanner_term *term = row_begin(&s->columns, s->set[i]);
             term < row_end(&s->columns, s->set[i]); term++) {
            if (index_of[term->column] == NONE) {
                index_of[term->column] = s->row_count;
                s->rows[s->row_count++] = term->column;
            }
            last = (uint32_t)tanner_max(last, index_of[term->column]);
        }
        s->last_row[s->set[i]] = last;
    }
    return true;
}

/* Lists the matchings of the rows from `depth` on. Each leaves one column over, and adds a 1 there.
 * `left_over` is that column once it has no rows to come. Returns false if there are too many. */
static bool list_matchings(search *s, size_t depth, uint32_t delay, uint32_t left_over)
{
    if (depth == s->row_count) {
        if (s->count == MOST_MATCHINGS)
            return false;
        s->bits[s->count++] = (tanner_term){left_over == NONE ? s->set[0] : left_over, delay};
        return true;
    }
    s->steps -= (int64_t)tanner_graph_weight(s->graph, s->rows[depth]);
    uint32_t ending[2] = {NONE, NONE}, endings = 0;
    for (const tanner_term *term = row_begin(s->graph, s->rows[depth]);
         term < row_end(s->graph, s->rows[depth]); term++) {
        const uint32_t c = term->column;
        if (s->row_of[c] == NONE || s->marked[c] || s->last_row[c] != depth || c == ending[0])
            continue;
        if (++endings > 2)
            return s->steps > s->give_up;
        ending[1] = ending[0];
        ending[0] = c;
    }
    for (const tanner_term *term = row_begin(s->graph, s->rows[depth]);
         term < row_end(s->graph, s->rows[depth]); term++) {
        const uint32_t c = term->column, lost = endings - (c == ending[0] || c == ending[1]);
        if (s->row_of[c] == NONE || s->marked[c] || lost + (left_over != NONE) > 1)
            continue;
        s->marked[c] = true;
        const bool within = list_matchings(s, depth + 1, delay + term->shift,
                                           lost ? ending[c == ending[0]] : left_over);
        s->marked[c] = false;
        if (!within)
            return false;
    }
    return s->steps > s->give_up;
}

/* Keeps the codeword of the set that `priority` leads to, and returns a cost to minimise. */
static size_t try_set(search *s, const uint32_t *priority)
{
    s->steps -= DRAW_STEPS;
    if (!grow_set(s, priority))
        return SIZE_MAX;
    memset(s->marked, 0, sizeof s->marked);
    s->count = 0;
    s->give_up = s->steps - SET_STEPS;
    if (!list_matchings(s, 0, 0, NONE))
        return MOST_MATCHINGS + s->row_count;
    keep(s, s->bits, s->count);
    return s->count;
}

/* Gives a column a random priority, and returns a random column. */
static size_t draw_priority(search *s, uint32_t *priority, size_t column)
{
    uint32_t draw[4];
    tanner_random_next(&s->random, 1, draw, 1);
    priority[column] = draw[0];
    return draw[1] % s->graph->columns;
}

static void search_permanents(search *s)
{
    const size_t columns = s->graph->columns;
    uint32_t priority[MOST], changed[MOST];
    for (size_t cost = 0, column = 0, idle = SIZE_MAX; s->steps > 0; idle++) {
        if (idle > PATIENCE * columns) {
            for (size_t each = 0; each < columns; each++)
                draw_priority(s, priority, each);
            cost = SIZE_MAX;
            idle = 0;
        }
        memcpy(changed, priority, columns * sizeof *priority);
        const size_t next = draw_priority(s, changed, column);
        column = draw_priority(s, changed, next);
        const size_t now = try_set(s, changed);
        idle = now < cost ? 0 : idle;
        if (now <= cost) {
            cost = now;
            memcpy(priority, changed, columns * sizeof *priority);
        }
    }
}

static void toggle(search *s, tanner_term bit)
{
    for (const tanner_term *term = row_begin(&s->columns, bit.column);
         term < row_end(&s->columns, bit.column); term++) {
        const uint64_t check = (uint64_t)(bit.shift + term->shift) * MOST + term->column;
        size_t i = 0;
        while (i < s->failing_count && s->failing[i] != check)
            i++;
        s->steps -= 1 + (int64_t)i / 16;
        if (i < s->failing_count)
            s->failing[i] = s->failing[--s->failing_count];
        else
            s->failing[s->failing_count++] = check;
    }
}

static bool may_join(const search *s, tanner_term bit)
{
    for (size_t i = 1; i < s->count; i++)
        if (by_time(&bit, s->bits + i) == 0)
            return false;
    return by_time(&bit, s->bits) > 0;
}

/* Adds a bit, and then in turn each bit that could satisfy the earliest failing check. The first
 * bit of a codeword stays its earliest. */
static void extend(search *s, tanner_term bit, size_t max_weight)
{
    s->bits[s->count++] = bit;
    toggle(s, bit);
    if (s->failing_count == 0) {
        keep(s, memcpy(s->bits + DEEPEST, s->bits, s->count * sizeof bit), s->count);
    } else if (s->steps > 0 && s->failing_count <= (max_weight - s->count) * s->largest_degree &&
               s->failing_count + s->largest_degree <= MOST_FAILING) {
        uint64_t earliest = UINT64_MAX;
        for (size_t i = 0; i < s->failing_count; i++)
            earliest = s->failing[i] < earliest ? s->failing[i] : earliest;
        const uint32_t instant = (uint32_t)(earliest / MOST);
        for (const tanner_term *term = row_begin(s->graph, earliest % MOST);
             term < row_end(s->graph, earliest % MOST); term++) {
            const tanner_term next = {term->column, instant - term->shift};
            if (term->shift <= instant && may_join(s, next))
                extend(s, next, max_weight);
        }
    }
    toggle(s, bit);
    s->count--;
}

static void search_tree(search *s)
{
    s->largest_degree = tanner_graph_largest_weight(&s->columns);
    s->count = 0;
    if (s->largest_degree > MOST_FAILING)
        return;
    for (size_t max_weight = 2; max_weight <= DEEPEST && s->steps > 0; max_weight++)
        for (uint32_t column = 0; column < s->graph->columns; column++)
            extend(s, (tanner_term){column, 0}, max_weight);
}

tanner_low_weight_words *tanner_graph_low_weight_words(const tanner_graph *graph,
                                                       const uint8_t *sent, size_t effort,
                                                       tanner_error *err)
{
    search *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return NULL;
    tanner_low_weight_words *const found = tanner_graph_transpose(&s->columns, graph, err)
                                               ? tanner_alloc(1, sizeof *found, err)
                                               : NULL;
    if (found) {
        s->graph = graph;
        s->sent = sent;
        s->found = found;
        s->steps = (int64_t)effort;
        search_permanents(s);
        s->steps = (int64_t)effort / 2;
        search_tree(s);
    }
    tanner_graph_free(&s->columns);
    tanner_free(s);
    return found;
}

tanner_low_weight_words *tanner_code_low_weight_words(const tanner_code *code, size_t effort,
                                                      tanner_error *err)
{
    uint8_t sent[MOST] = {0};
    for (size_t i = 0; i < code->n; i++)
        sent[code->sent[i]] = 1;
    /* Dependent rows would hide most codewords. */
    return tanner_graph_low_weight_words(
        code->rank < code->graph.rows ? &code->recursion.graph : &code->graph, sent, effort, err);
}

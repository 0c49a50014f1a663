/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/measure/contest.h"

#include "code/analysis/low_weight.h"
#include "design/choice.h"
#include "design/measure/check.h"
#include "design/measure/selection.h"

#define MOST_SIMULATED_BITS 200000
/* Steps of the search for codewords. */
#define STEPS_PER_ONE 12000
#define MOST_STEPS (TANNER_STEPS_PER_SECOND / 5)
#define STEPS_PER_PERMANENT_STEP 8
/* Floors, at the Eb/N0 where the code will work. A lower one than the first is no merit, and a
 * higher one than the second is a fault. A stream's are bit error rates, and lower by a factor. */
#define HARMLESS_FLOOR 1e-9
#define HARMFUL_FLOOR 3e-5
#define STREAM_FACTOR 0.03
/* A draft whose floor is so many times that of the best is not worth simulating. */
#define FAR_BEHIND 100
/* The drafts of a short code differ only at low error rates, which take more work than usual. */
#define SHORT_CODE_EFFORT 2.5
#define LONG_CODE_ONES 24000

double tanner_task_effort(const tanner_design *design, size_t bits)
{
    return tanner_task_number(design, "effort", bits <= MOST_SIMULATED_BITS);
}

typedef struct {
    const tanner_design *design;
    tanner_error *err;
    bool stopped;
} watch;

static bool go_on(void *user, double done)
{
    watch *const w = user;
    w->stopped = !tanner_task_go_on(w->design, "searching for codewords", done, w->err);
    return !w->stopped;
}

static bool search(tanner_design *design, const tanner_code *code, tanner_lowest_weight *lowest,
                   tanner_error *err)
{
    const uint64_t ones = (uint64_t)tanner_code_ones(code) * (tanner_code_memory(code) + 1);
    watch progress = {design, err, false};
    const tanner_search_limits limits = {
        .steps = STEPS_PER_ONE * ones < MOST_STEPS ? STEPS_PER_ONE * ones : MOST_STEPS,
        .go_on = go_on,
        .user = &progress};
    if (!tanner_code_lowest_weight(code, &limits, lowest, err) || progress.stopped)
        return false;
    if (!tanner_code_is_convolutional(code) || tanner_code_period(code) > 1)
        return true;
    /* A stream's floor comes from long, thin codewords, so the search that finds them gets more
     * work. */
    tanner_low_weight_words *const found =
        tanner_code_low_weight_words(code, limits.steps / STEPS_PER_PERMANENT_STEP, err);
    if (!found)
        return false;
    if (found->count && (!lowest->weight || found->words[0].weight < lowest->weight))
        *lowest = (tanner_lowest_weight){found->words[0].weight, 1};
    tanner_free(found);
    return true;
}

/* The union bound, over the lowest-weight codewords that were found. */
static double floor_of(const tanner_entrant *entrant, tanner_price price)
{
    const double weight = (double)entrant->lowest.weight;
    const double esn0 = price.rate * tanner_from_db(tanner_working_db(price));
    const double events = (double)entrant->lowest.count * erfc(sqrt(weight * esn0)) / 2;
    return tanner_code_is_convolutional(entrant->code)
               ? events * weight / (double)tanner_code_n(entrant->code)
               : events;
}

static double in_frames(const tanner_entrant *entrant)
{
    return entrant->floor / (tanner_code_is_convolutional(entrant->code) ? STREAM_FACTOR : 1);
}

static size_t girth_that_counts(const tanner_contest *contest, const tanner_entrant *entrant)
{
    return entrant->girth ? tanner_min(entrant->girth, contest->girth) : contest->girth;
}

enum { SOUND, GIRTH, FLOOR, FEW_CYCLES, KEY_LENGTH };

static void rank(const tanner_contest *contest, const tanner_entrant *entrant, double *key)
{
    key[SOUND] = in_frames(entrant) <= HARMFUL_FLOOR || tanner_task_given(contest->design, "girth");
    key[GIRTH] = (double)girth_that_counts(contest, entrant);
    key[FLOOR] = -fmax(in_frames(entrant), HARMLESS_FLOOR);
    key[FEW_CYCLES] = entrant->girth > contest->girth ? 0 : -(double)entrant->cycles;
}

static int compare(const tanner_contest *contest, const tanner_entrant *a, const tanner_entrant *b,
                   size_t length)
{
    double keys[2][KEY_LENGTH];
    rank(contest, a, keys[0]);
    rank(contest, b, keys[1]);
    return tanner_compare_keys(keys[0], keys[1], length);
}

bool tanner_contest_enter(tanner_contest *contest, tanner_code *code, size_t tag, tanner_error *err)
{
    tanner_entrant entrant = {.code = code, .tag = tag};
    tanner_price price;
    if (!tanner_task_go_on(contest->design, "counting cycles", 0, err) ||
        !tanner_code_girth(code, &entrant.girth, &entrant.cycles, err) ||
        !search(contest->design, code, &entrant.lowest, err) ||
        !tanner_price_of(code, &price, err)) {
        tanner_code_destroy(code);
        return false;
    }
    entrant.floor = floor_of(&entrant, price);
    size_t index = contest->count++;
    for (; index > 0 && compare(contest, &entrant, &contest->best[index - 1], KEY_LENGTH) > 0;
         index--)
        contest->best[index] = contest->best[index - 1];
    contest->best[index] = entrant;
    if (contest->count > contest->finalists)
        tanner_code_destroy(contest->best[--contest->count].code);
    return true;
}

bool tanner_contest_is_sound(const tanner_contest *contest)
{
    return contest->count > 0 && in_frames(contest->best) <= HARMFUL_FLOOR;
}

static bool simulate(const tanner_contest *contest, size_t *winner, tanner_error *err)
{
    const tanner_code *const first = contest->best->code;
    tanner_candidate candidates[TANNER_MOST_FINALISTS] = {0};
    size_t count = 0;
    const double highest = FAR_BEHIND * fmax(in_frames(contest->best), HARMLESS_FLOOR);
    for (; count < contest->count && in_frames(&contest->best[count]) <= highest &&
           compare(contest, &contest->best[count], contest->best, FLOOR) == 0;
         count++)
        candidates[count].code = contest->best[count].code;
    tanner_price price;
    if (!tanner_price_of(first, &price, err))
        return false;
    const double boost = tanner_code_is_convolutional(first)
                             ? 1
                             : sqrt(LONG_CODE_ONES / (double)tanner_code_ones(first));
    const double tiny = fmin((double)price.latency / 256, 1);
    double ebn0_db = tanner_waterfall_db(price);
    return tanner_select_by_simulation(
        contest->design, candidates, count,
        contest->effort * fmin(fmax(boost, 1), SHORT_CODE_EFFORT) * tiny, &ebn0_db, winner, err);
}

bool tanner_contest_decide(tanner_contest *contest, tanner_error *err)
{
    size_t winner = 0;
    if (contest->effort > 0 && !simulate(contest, &winner, err))
        return false;
    const tanner_entrant won = contest->best[winner];
    contest->best[winner] = contest->best[0];
    contest->best[0] = won;
    contest->design->made = won.code;
    return true;
}

static void put_weight(tanner_design *design, tanner_lowest_weight lowest)
{
    if (lowest.weight)
        tanner_put_count(design, "lowest_weight", lowest.weight);
    else
        tanner_put_text(design, "lowest_weight", "none found");
}

bool tanner_contest_report(const tanner_contest *contest, bool warns, tanner_error *err)
{
    put_weight(contest->design, contest->best->lowest);
    if (warns && !tanner_contest_is_sound(contest))
        tanner_put_warning(contest->design,
                           "codewords of weight %zu will cause an error floor that the decoder "
                           "cannot notice; try more effort, a longer code or higher degrees",
                           contest->best->lowest.weight);
    return contest->effort == 0 ||
           tanner_check_design(contest->design, contest->effort, warns, err);
}

void tanner_contest_free(tanner_contest *contest)
{
    for (size_t i = 0; i < contest->count; i++)
        if (contest->best[i].code != contest->design->made)
            tanner_code_destroy(contest->best[i].code);
}

bool tanner_put_lowest_weight(tanner_design *design, tanner_error *err)
{
    tanner_lowest_weight lowest;
    if (!search(design, design->made, &lowest, err))
        return false;
    put_weight(design, lowest);
    return true;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The decoder's side of an iterative receiver.
 *
 * A front end's value is one more message to its bit, from a check of degree 1. So the kernel that
 * replaces a check's messages also replaces these, and where a posterior saturates it keeps only as
 * much of the new value as the posterior took (see kernels/checks.h).
 *
 * Word w of a batch is user w % users of frame w / users. The words fill one bank of lanes after
 * another, and all keep in step. */
#include "base/error.h"
#include "base/memory.h"
#include "decode/block/frame_checks.h"
#include "decode/block/frame_io.h"
#include "decode/engine.h"
#include "kernels/bytes/bytes.h"
#include "link/iterative/limits.h"

#include <string.h>

/* Unless they are set, iterations are so many in all, but no fewer in a round than the second. */
#define USUAL_ITERATIONS 50
#define LEAST_ITERATIONS 5

#define OBEYED                                                                                     \
    (TANNER_OPTION_BIT(SCHEDULE) | TANNER_OPTION_BIT(RULE) | TANNER_OPTION_BIT(PRECISION) |        \
     TANNER_OPTION_BIT(ITERATIONS) | TANNER_OPTION_BIT(EARLY_STOP) | TANNER_OPTION_BIT(FACTOR) |   \
     TANNER_OPTION_BIT(OFFSET) | TANNER_OPTION_BIT(CLAMP))

typedef struct {
    tanner_frame_io io;
    void *posteriors, *messages;
    void *taken;         /* The share of the front end in each posterior. */
    uint64_t busy, good; /* Sets of its words. */
} bank;

struct tanner_loop {
    const tanner_code *code;
    size_t n, k, users, rounds, frames;
    tanner_options *options;
    tanner_settings settings;
    tanner_frame_plan plan;
    tanner_cnp *cnp;
    bank *banks;
    size_t bank_count;

    tanner_layer front_layer; /* An edge for every value at home. */
    uint32_t *front_table;
    void *offered, *zeros, *fresh; /* On that layer. */

    float *priors, *soft;       /* Of a frame. */
    float *columns, *spare;     /* Of a word. */
    bool is_busy[TANNER_LANES]; /* For each frame. */
    tanner_loop_report *reports;
    uint8_t *bits;
};

typedef struct {
    bank *bank;
    size_t slot;
    uint64_t bit;
} seat;

static seat seat_of(const tanner_loop *loop, size_t frame, size_t user)
{
    const size_t word = frame * loop->users + user, slots = loop->plan.lanes.frames;
    return (seat){&loop->banks[word / slots], word % slots, UINT64_C(1) << word % slots};
}

static const void *fetch(seat word)
{
    return tanner_frame_io_fetch(&word.bank->io, word.bank->posteriors, &word.bit).values[0];
}

static void export_priors(tanner_loop *loop, seat word, float *priors)
{
    const tanner_runs *const sent = tanner_code_sent_runs(loop->code);
    const bool sends_all = loop->n == word.bank->io.length;
    tanner_frame_io_export(&word.bank->io, fetch(word), word.slot, true,
                           sends_all ? priors : loop->columns, loop->spare);
    for (const tanner_run *run = sent->runs; !sends_all && run < sent->runs + sent->count; run++) {
        memcpy(priors, loop->columns + run->start, run->length * sizeof *priors);
        priors += run->length;
    }
}

static void ask_front_end(tanner_loop *loop, size_t frame, size_t first, bool has_priors,
                          tanner_front_end *front_end, void *front)
{
    for (size_t user = 0; has_priors && user < loop->users; user++)
        export_priors(loop, seat_of(loop, frame, user), loop->priors + user * loop->n);
    front_end(front, first + frame, has_priors ? loop->priors : NULL, loop->soft);
    for (size_t user = 0; user < loop->users; user++) {
        const seat word = seat_of(loop, frame, user);
        tanner_frame_io_receive(&word.bank->io, word.slot, loop->soft + user * loop->n);
    }
}

/* Gathering against no message turns stored values into the form that a rule gives. */
static void replace_channel(tanner_loop *loop, bank *b)
{
    const tanner_arithmetic *const arithmetic = loop->cnp->arithmetic;
    tanner_frame_io_place(&b->io, loop->offered, b->busy);
    arithmetic->gather(loop->fresh, loop->offered, loop->zeros, &loop->front_layer);
    arithmetic->apply(b->posteriors, b->taken, loop->fresh, &loop->front_layer, 0);
}

/* Ends the frame if all its words are good, or if this was the last iteration. */
static bool retire(tanner_loop *loop, size_t frame, uint32_t iterations, bool is_last)
{
    for (size_t user = 0; !is_last && user < loop->users; user++) {
        const seat word = seat_of(loop, frame, user);
        if (!(word.bank->good & word.bit))
            return false;
    }
    for (size_t user = 0; user < loop->users; user++) {
        const seat word = seat_of(loop, frame, user);
        tanner_frame_io *const io = &word.bank->io;
        const void *const values = fetch(word);
        const bool ok = (word.bank->good & word.bit) && !tanner_frame_io_undecided(io, values);
        if (!ok && !is_last)
            return false;
        uint8_t *const bits = loop->bits + (frame * loop->users + user) * (loop->k + TANNER_SLACK);
        tanner_frame_io_decide(io, values, bits);
        loop->reports[frame * loop->users + user] = (tanner_loop_report){
            .bits = bits,
            .count = loop->k,
            .user = user,
            .ok = ok,
            .rounds = (uint32_t)tanner_divide_up(iterations, loop->settings.iterations),
            .iterations = iterations,
            .corrected = (uint32_t)tanner_frame_io_corrected(io, values, word.slot),
        };
    }
    return true;
}

static void set_busy(tanner_loop *loop, size_t frame, bool is_busy)
{
    loop->is_busy[frame] = is_busy;
    for (size_t user = 0; user < loop->users; user++) {
        const seat word = seat_of(loop, frame, user);
        word.bank->busy = is_busy ? word.bank->busy | word.bit : word.bank->busy & ~word.bit;
    }
}

static void iterate(tanner_loop *loop, bank *b, uint32_t done, bool is_last)
{
    const tanner_frame_plan *const plan = &loop->plan;
    const size_t size = loop->cnp->arithmetic->size;
    if (done == 0) {
        memset(b->posteriors, 0, plan->posteriors * size);
        memset(b->messages, 0, plan->messages * size);
        memset(b->taken, 0, loop->front_layer.lanes * size);
    }
    if (done % loop->settings.iterations == 0)
        replace_channel(loop, b);
    tanner_frames_iterate(plan, loop->cnp, b->posteriors, b->messages, 0);
    b->good = tanner_frames_satisfied(plan, loop->cnp, b->posteriors,
                                      loop->settings.early_stop || is_last ? b->busy : 0);
}

static void run_batch(tanner_loop *loop, size_t first, size_t frames, tanner_front_end *front_end,
                      void *front)
{
    const size_t each = loop->settings.iterations;
    for (size_t frame = 0; frame < frames; frame++)
        set_busy(loop, frame, true);
    for (uint32_t done = 0, left = frames; left > 0; done++) {
        const bool is_last = done + 1 == loop->rounds * each;
        for (size_t frame = 0; done % each == 0 && frame < frames; frame++)
            if (loop->is_busy[frame])
                ask_front_end(loop, frame, first, done > 0, front_end, front);
        tanner_cnp_set_iteration(loop->cnp, done);
        for (bank *b = loop->banks; b < loop->banks + loop->bank_count; b++)
            if (b->busy)
                iterate(loop, b, done, is_last);
        for (size_t frame = 0; frame < frames; frame++) {
            if (loop->is_busy[frame] && retire(loop, frame, done + 1, is_last)) {
                set_busy(loop, frame, false);
                left--;
            }
        }
    }
}

void tanner_loop_run(tanner_loop *loop, size_t frames, tanner_front_end *front_end, void *front,
                     tanner_loop_sink *sink, void *user)
{
    for (size_t first = 0; first < frames; first += loop->frames) {
        const size_t count = tanner_min(frames - first, loop->frames);
        run_batch(loop, first, count, front_end, front);
        for (size_t word = 0; word < count * loop->users; word++)
            sink(user, &loop->reports[word]);
    }
}

static bool check_options(const tanner_code *code, const tanner_options *options, tanner_error *err)
{
    if (tanner_code_is_convolutional(code))
        return tanner_fail(err,
                           "%s is a convolutional code, and an iterative receiver works on "
                           "frames; use a block code, such as a tail-biting form of this one",
                           tanner_code_name(code));
    for (int id = 0; id < TANNER_OPT_COUNT; id++)
        if (!(OBEYED >> id & 1) && tanner_options_has(options, id))
            return tanner_fail(err,
                               "%s=%.60s: an iterative receiver takes only schedule, rule, "
                               "precision, iterations, early_stop, factor, offset and clamp",
                               tanner_option_at(id)->name, tanner_options_text(options, id));
    if (tanner_options_choice(options, TANNER_OPT_SCHEDULE) > TANNER_FLOODING)
        return tanner_fail(err, "schedule=%s: an iterative receiver takes layered or flooding",
                           tanner_options_text(options, TANNER_OPT_SCHEDULE));
    return tanner_options_choice(options, TANNER_OPT_RULE) < TANNER_BINARY ||
           tanner_fail(err,
                       "rule=%s gives no soft values for a front end; use sum-product, "
                       "approx-min-star or a min-sum rule",
                       tanner_options_text(options, TANNER_OPT_RULE));
}

static bool settle(tanner_loop *loop, const tanner_options *options, tanner_error *err)
{
    const size_t usual =
        tanner_max(tanner_divide_up(USUAL_ITERATIONS, loop->rounds), LEAST_ITERATIONS);
    tanner_options *const wanted = tanner_options_copy(options, err);
    if (wanted && tanner_options_settle(wanted, TANNER_OPT_ITERATIONS, (double)usual, err))
        loop->options = tanner_settings_resolve(&loop->settings, loop->code, wanted, err);
    tanner_options_destroy(wanted);
    return loop->options != NULL;
}

static bool make_banks(tanner_loop *loop, const tanner_kernels *kernels, tanner_error *err)
{
    const tanner_frame_plan *const plan = &loop->plan;
    const size_t size = loop->cnp->arithmetic->size;
    const size_t count = tanner_divide_up(loop->frames * loop->users, plan->lanes.frames);
    loop->banks = tanner_alloc(count, sizeof *loop->banks, err);
    while (loop->banks && loop->bank_count < count) {
        bank *const b = &loop->banks[loop->bank_count++];
        b->posteriors = tanner_alloc(plan->posteriors, size, err);
        b->messages = tanner_alloc(plan->messages, size, err);
        b->taken = tanner_alloc(loop->front_layer.lanes, size, err);
        if (!b->posteriors || !b->messages || !b->taken ||
            !tanner_frame_io_init(&b->io, loop->code, plan, loop->cnp, tanner_bytes(kernels), err))
            return false;
    }
    return loop->banks != NULL;
}

static bool make_front_layer(tanner_loop *loop, tanner_error *err)
{
    const size_t values = loop->plan.lanes.columns * loop->plan.lanes.stride;
    const size_t size = loop->cnp->arithmetic->size, chunks = values / TANNER_LANES;
    uint32_t *const table = loop->front_table = tanner_alloc(chunks, sizeof *table, err);
    for (size_t chunk = 0; table && chunk < chunks; chunk++)
        table[chunk] = chunk * TANNER_LANES;
    loop->front_layer =
        (tanner_layer){.degree = 1, .lanes = values, .look = table, .from = table, .to = table};
    loop->offered = tanner_alloc(values, size, err);
    loop->zeros = tanner_alloc(values, size, err);
    loop->fresh = tanner_alloc(values, size, err);
    return table && loop->offered && loop->zeros && loop->fresh;
}

static bool allocate(tanner_loop *loop, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(loop->code);
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    const size_t slots = tanner_frames_in_lanes(graph, TANNER_LANES),
                 columns = tanner_code_columns(loop->code);
    if (!kernels || !tanner_frame_plan_build(&loop->plan, graph, slots,
                                             loop->settings.schedule == TANNER_FLOODING, err))
        return false;
    loop->frames = tanner_max(slots / loop->users, 1);
    loop->cnp = tanner_cnp_create(&loop->settings, kernels, loop->plan.room, err);
    if (!loop->cnp || !make_front_layer(loop, err) || !make_banks(loop, kernels, err))
        return false;
    loop->priors = tanner_alloc(loop->users * loop->n, sizeof(float), err);
    loop->soft = tanner_alloc(loop->users * loop->n, sizeof(float), err);
    loop->columns = tanner_alloc(columns, sizeof(float), err);
    loop->spare = tanner_alloc(columns, sizeof(float), err);
    loop->reports = tanner_alloc(loop->frames * loop->users, sizeof *loop->reports, err);
    loop->bits = tanner_alloc(loop->frames * loop->users, loop->k + TANNER_SLACK, err);
    return loop->priors && loop->soft && loop->columns && loop->spare && loop->reports &&
           loop->bits;
}

tanner_loop *tanner_loop_create(const tanner_code *code, size_t users, size_t rounds,
                                const tanner_options *options, tanner_error *err)
{
    if (!tanner_check_count("users", users, TANNER_MAX_USERS, err) ||
        !tanner_check_count("rounds", rounds, TANNER_MAX_ROUNDS, err) ||
        !check_options(code, options, err))
        return NULL;
    tanner_loop *const loop = tanner_alloc(1, sizeof *loop, err);
    if (!loop)
        return NULL;
    loop->code = code;
    loop->n = tanner_code_n(code);
    loop->k = tanner_code_k(code);
    loop->users = users;
    loop->rounds = rounds;
    if (settle(loop, options, err) && allocate(loop, err))
        return loop;
    tanner_loop_destroy(loop);
    return NULL;
}

void tanner_loop_destroy(tanner_loop *loop)
{
    if (!loop)
        return;
    for (size_t b = 0; b < loop->bank_count; b++) {
        tanner_frame_io_release(&loop->banks[b].io);
        tanner_free(loop->banks[b].posteriors);
        tanner_free(loop->banks[b].messages);
        tanner_free(loop->banks[b].taken);
    }
    void *const arrays[] = {loop->banks, loop->front_table, loop->offered, loop->zeros,
                            loop->fresh, loop->priors,      loop->soft,    loop->columns,
                            loop->spare, loop->reports,     loop->bits};
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++)
        tanner_free(arrays[i]);
    tanner_cnp_destroy(loop->cnp);
    tanner_frame_plan_release(&loop->plan);
    tanner_options_destroy(loop->options);
    tanner_free(loop);
}

size_t tanner_loop_frames(const tanner_loop *loop)
{
    return loop->frames;
}

const tanner_options *tanner_loop_options(const tanner_loop *loop)
{
    return loop->options;
}

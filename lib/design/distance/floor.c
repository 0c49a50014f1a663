/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/distance/floor.h"

#include <math.h>
#include <string.h>

#define MOST_FOUND 1024 /* Targets of each kind from the searches. */
#define MOST_TARGETS 3072
#define LARGEST_TARGET 256
#define LARGEST_LEARNT 64
/* The mixture changes after each round. The first rounds only teach it. */
#define ROUNDS 24
#define TEACHING_ROUNDS 8
/* The push is tuned so that this share of the frames fails. */
#define WANTED_FAILURES 0.15
/* Along the push the noise is this much wider, since sets differ in how far they must go. */
#define WIDENING 1.3

/* The sent nodes of a codeword or trapping set, toward any shift of which noise is pushed. */
typedef struct {
    tanner_lifted_node *nodes;
    uint32_t size;
    uint64_t hash;
    double prior, share, below; /* `below` adds up the shares of the earlier targets. */
    double trials, hits;        /* These fade from round to round. */
    double credit;              /* Its part of the weight of all failures. */
} target;

typedef struct {
    uint32_t target, shift;
} choice;

typedef struct {
    uint32_t target;
    double density;
} term;

typedef struct {
    tanner_noisy_frames *frames;
    tanner_pool pool;
    tanner_error *err;
    tanner_random random;
    target *targets;
    size_t count, mixed; /* The targets from `mixed` on wait for the next round. */
    double push;         /* Its length, in standard deviations of the noise. */
    choice choices[TANNER_MOST_NOISY_FRAMES];

    /* For weighing a failure: its noise, twice over for each block so that shifts need not wrap,
     * and the sums of that over each shift of a target. */
    float *noise, *sums;
    term terms[MOST_TARGETS];

    double sum, squares, bits;
    tanner_floor *result;
} sampler;

static target *add_target(sampler *s, const tanner_lifted_node *nodes, size_t count, double prior)
{
    const tanner_lifted *const graph = &s->frames->graph;
    tanner_lifted_node sent[LARGEST_TARGET];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        if (size == LARGEST_TARGET)
            return NULL;
        sent[size] = nodes[i];
        size += graph->sent[nodes[i].block];
    }
    if (size == 0)
        return NULL;
    const uint64_t hash = tanner_orbit_of(graph, sent, size).hash;
    s->frames->steps += s->count;
    for (size_t i = 0; i < s->count; i++)
        if (s->targets[i].hash == hash)
            return s->targets + i;
    tanner_lifted_node *const copy =
        s->count < MOST_TARGETS ? tanner_pool_alloc(&s->pool, size, sizeof *copy, s->err) : NULL;
    if (!copy)
        return NULL;
    s->targets[s->count] =
        (target){memcpy(copy, sent, size * sizeof *sent), (uint32_t)size, hash, .prior = prior};
    return s->targets + s->count++;
}

static double prior_of(size_t rank, size_t copies)
{
    return (double)copies * exp(-(double)rank / 4);
}

/* Makes the priors of the targets from `first` on add up to 1. */
static void scale_priors(sampler *s, size_t first)
{
    double sum = 0;
    for (size_t i = first; i < s->count; i++)
        sum += s->targets[i].prior;
    for (size_t i = first; i < s->count; i++)
        s->targets[i].prior /= sum;
}

/* A rank says little of whether codewords or trapping sets matter more, so each kind starts with
 * half of the frames. Few frames can try only a few targets. */
static void add_found(sampler *s, const tanner_weight_spectrum *words,
                      const tanner_trapping_sets *traps, size_t most)
{
    for (size_t i = 0; i < tanner_min(words->count, most); i++) {
        const tanner_word *const word = words->words + i;
        add_target(s, word->ones, word->count, prior_of(word->weight, word->copies));
    }
    scale_priors(s, 0);
    const size_t first = s->count;
    for (size_t i = 0; i < tanner_min(traps->count, most); i++) {
        const tanner_trapping_set *const set = traps->sets + i;
        add_target(s, set->nodes, set->size,
                   prior_of(tanner_trapping_rank(set->size, set->failing), set->copies));
    }
    scale_priors(s, first);
}

static double hit_rate(const target *t)
{
    return t->hits / (t->trials + 2);
}

/* The shares follow the priors, the rates of failure and the weights of the failures, in parts. */
static void mix(sampler *s)
{
    double priors = 0, rates = 0, credits = 0, all = 0;
    for (const target *t = s->targets; t < s->targets + s->count; t++) {
        priors += t->prior;
        rates += pow(hit_rate(t), 2);
        credits += sqrt(t->credit);
    }
    for (target *t = s->targets; t < s->targets + s->count; t++) {
        t->share = 0.2 * t->prior / priors + (rates > 0 ? 0.3 * pow(hit_rate(t), 2) / rates : 0) +
                   (credits > 0 ? 0.5 * sqrt(t->credit) / credits : 0);
        all += t->share;
        t->trials *= 0.8;
        t->hits *= 0.8;
    }
    double below = 0;
    for (target *t = s->targets; t < s->targets + s->count; t++) {
        t->share /= all;
        t->below = below;
        below += t->share;
    }
    s->mixed = s->count;
}

static choice choose(sampler *s)
{
    uint32_t draw[4];
    tanner_random_next(&s->random, 1, draw, 1);
    size_t low = 0;
    for (size_t high = s->mixed; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(s->targets[middle].below <= ldexp(draw[0], -32) ? &low : &high) = middle;
    }
    return (choice){(uint32_t)low, draw[1] % s->frames->graph.z};
}

static size_t position_of(const sampler *s, tanner_lifted_node node, uint32_t shift)
{
    const tanner_lifted *const graph = &s->frames->graph;
    return s->frames
        ->positions[(size_t)node.block * graph->z + tanner_lifted_add(graph, node.offset, shift)];
}

/* How far the noise of a frame goes toward a target, in standard deviations. */
static double advance_toward(const sampler *s, const float *llrs, choice toward)
{
    const target *const t = s->targets + toward.target;
    float right = 0;
    for (size_t i = 0; i < t->size; i++) {
        const size_t position = position_of(s, t->nodes[i], toward.shift);
        right += llrs[position] * (float)(2 * s->frames->sent[position] - 1);
    }
    const double mean = (double)s->frames->mean * t->size;
    return (mean - right) / sqrt(2 * mean);
}

static void push_frame(sampler *s, float *llrs, choice toward)
{
    target *const t = s->targets + toward.target;
    const double more = s->push + (WIDENING - 1) * advance_toward(s, llrs, toward);
    const float change = (float)(more * sqrt(2.0 * s->frames->mean / t->size));
    for (size_t i = 0; i < t->size; i++) {
        const size_t position = position_of(s, t->nodes[i], toward.shift);
        llrs[position] += s->frames->sent[position] ? -change : change;
    }
    t->trials++;
}

/* The logarithm of how much likelier a push makes the advance `x` than the channel does. */
static float log_ratio(float x, float push)
{
    const float off = (x - push) * (float)(1 / WIDENING);
    return (x * x - off * off) / 2;
}

/* A target's part of the mixture's density, over that of the channel. */
static double density_of(sampler *s, const target *t)
{
    const size_t z = s->frames->graph.z;
    float *restrict const sums = memset(s->sums, 0, z * sizeof *s->sums);
    for (const tanner_lifted_node *node = t->nodes; node < t->nodes + t->size; node++) {
        const float *restrict const noise = s->noise + 2 * z * node->block + node->offset;
        for (size_t shift = 0; shift < z; shift++)
            sums[shift] += noise[shift];
    }
    const float scale = 1 / sqrtf((float)t->size), push = (float)s->push;
    const float least = push / (float)(1 + WIDENING) / scale;
    double density = 0;
    for (size_t shift = 0; shift < z; shift++) {
        if (sums[shift] > least) {
            density += exp((double)fminf(log_ratio(sums[shift] * scale, push), 690));
            s->frames->steps += 15;
        }
    }
    s->frames->steps += 10 + z + t->size * (2 + z / 10);
    return density / WIDENING * t->share / (double)z;
}

/* Lays out a frame's noise by nodes, in standard deviations toward the wrong bit. */
static void lay_out(sampler *s, const float *llrs)
{
    const tanner_noisy_frames *const frames = s->frames;
    const size_t z = frames->graph.z;
    const float scale = 1 / sqrtf(2 * frames->mean);
    for (size_t block = 0; block < frames->graph.rows.columns; block++) {
        for (size_t offset = 0; frames->graph.sent[block] && offset < z; offset++) {
            const size_t position = frames->positions[block * z + offset];
            const float right = llrs[position] * (float)(2 * frames->sent[position] - 1);
            float *const noise = s->noise + 2 * z * block + offset;
            noise[0] = noise[z] = (frames->mean - right) * scale;
        }
    }
    s->frames->steps += 2 * frames->n;
}

/* Returns the weight of a failure, and credits it to the targets that could have led to it. The
 * shifts that make it less likely than the channel does are left out, and 1 is a bound on them. */
static double weigh(sampler *s, const float *llrs)
{
    lay_out(s, llrs);
    double density = 1;
    size_t count = 0;
    for (uint32_t index = 0; index < s->mixed; index++) {
        s->terms[count] = (term){index, density_of(s, s->targets + index)};
        density += s->terms[count].density;
        count += s->terms[count].density > 0;
    }
    for (size_t i = 0; i < count; i++)
        s->targets[s->terms[i].target].credit += s->terms[i].density / density / density;
    return 1 / density;
}

/* Makes a target of the wrong bits, if they are few. */
static void learn(sampler *s, const uint8_t *word, double weight)
{
    const tanner_noisy_frames *const frames = s->frames;
    const uint32_t *const columns = tanner_code_sent_columns(frames->code);
    tanner_lifted_node wrong[LARGEST_LEARNT];
    size_t count = 0;
    for (size_t i = 0; i < frames->n; i++) {
        if (word[columns[i]] == frames->sent[i])
            continue;
        if (count == LARGEST_LEARNT)
            return;
        wrong[count++] = tanner_noisy_frames_node(frames, columns[i]);
    }
    /* The list would fill up with sets that hardly matter. */
    if (weight * (double)s->result->failures < s->sum)
        return;
    target *const t = add_target(s, wrong, count, 0);
    if (t && t >= s->targets + s->mixed)
        t->credit += weight / 4;
}

static void take_failure(void *user, size_t frame, size_t wrong_bits, const uint8_t *word)
{
    sampler *const s = user;
    const double weight = weigh(s, s->frames->llrs + frame * s->frames->n);
    s->targets[s->choices[frame].target].hits++;
    s->sum += weight;
    s->squares += weight * weight;
    s->bits += weight * (double)wrong_bits;
    s->result->failures++;
    learn(s, word, weight);
}

static void run_batch(sampler *s, bool teaching)
{
    tanner_noisy_frames *const frames = s->frames;
    tanner_noisy_frames_send(frames);
    for (size_t frame = 0; frame < frames->count; frame++) {
        s->choices[frame] = choose(s);
        push_frame(s, frames->llrs + frame * frames->n, s->choices[frame]);
    }
    const double failed =
        (double)tanner_noisy_frames_decode(frames, take_failure, s) / (double)frames->count;
    s->result->frames += frames->count;
    s->push = fmin(fmax(s->push + (teaching ? 1.5 : 0.2) * (WANTED_FAILURES - failed), 0), 35);
}

static bool sample(sampler *s, const tanner_design *design, uint64_t steps)
{
    tanner_noisy_frames *const frames = s->frames;
    const uint64_t start = frames->steps;
    s->push = sqrt(fmin((double)frames->mean / 2 * s->targets[0].size, 900));
    for (size_t round = 0; round < ROUNDS; round++) {
        mix(s);
        if (round == TEACHING_ROUNDS) {
            *s->result = (tanner_floor){0};
            s->sum = s->squares = s->bits = 0;
        }
        do {
            const double done = fmin((double)(frames->steps - start) / (double)steps, 1);
            if (s->pool.failed || !tanner_task_go_on(design, "sampling the floor", done, s->err))
                return false;
            run_batch(s, round < TEACHING_ROUNDS);
        } while (frames->steps - start < steps / ROUNDS * (round + 1));
    }
    const double count = (double)s->result->frames;
    s->result->fer = s->sum / count;
    s->result->ber = s->bits / count / (double)frames->k;
    s->result->spread = s->sum > 0 ? sqrt(fmax(s->squares / s->sum / s->sum - 1 / count, 0)) : 0;
    return !s->pool.failed;
}

bool tanner_estimate_floor(const tanner_design *design, tanner_noisy_frames *frames,
                           const tanner_weight_spectrum *words, const tanner_trapping_sets *traps,
                           uint64_t steps, tanner_floor *result, tanner_error *err)
{
    *result = (tanner_floor){0};
    sampler *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return false;
    const size_t blocks = frames->graph.rows.columns, z = frames->graph.z;
    s->frames = frames;
    s->err = err;
    s->result = result;
    s->random = (tanner_random){.seed = frames->random.seed, .label = 1};
    s->targets = tanner_pool_alloc(&s->pool, MOST_TARGETS, sizeof *s->targets, err);
    s->noise = tanner_pool_alloc(&s->pool, 2 * blocks * z, sizeof *s->noise, err);
    s->sums = tanner_pool_alloc(&s->pool, z, sizeof *s->sums, err);
    if (!s->pool.failed) {
        const uint64_t affordable = 16 + steps / (400 * frames->n);
        add_found(s, words, traps, affordable < MOST_FOUND ? (size_t)affordable : MOST_FOUND);
    }
    const bool ok = !s->pool.failed && (s->count == 0 || sample(s, design, steps));
    tanner_pool_free(&s->pool);
    tanner_free(s);
    return ok;
}

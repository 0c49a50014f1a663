// SPDX-License-Identifier: GPL-3.0-or-later
// Every instruction set against generic C bit for bit, and all of them against plain arithmetic.
#include "support/run.h"

extern "C" {
#include "base/memory.h"
#include "decode/rules/processor.h"
#include "kernels/rules/quick.h"
}

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>
#include <random>

namespace
{

using bytes = std::vector<int8_t>;
constexpr size_t lanes = TANNER_LANES;

// Kernels need their rows aligned.
template <class T>
struct alignas(64) rows {
    T values[80 * lanes];
};

const tanner_kernels *kernels()
{
    return tanner_kernels_select(nullptr);
}

// A curve for corrected-min-sum.
float bent(float minimum)
{
    return minimum < 2 ? minimum / 2 : minimum - 1;
}

struct soft_rule {
    std::string name;
    tanner_settings settings{};

    bool is_min_sum() const { return name.find("min-sum") != std::string::npos; }

    std::shared_ptr<tanner_check_processor> processor(size_t degree) const
    {
        return {tanner_check_processor_create(&settings, kernels(), {degree * lanes, lanes, degree},
                                              nullptr),
                tanner_check_processor_destroy};
    }
};

std::vector<soft_rule> soft_rules(bool in_float)
{
    std::vector<soft_rule> rules;
    for (const tanner_rule *row = tanner_rules; row->name; row++) {
        if (!tanner_rule_is_soft(row))
            continue;
        tanner_settings &s = rules.emplace_back(soft_rule{row->name}).settings;
        s.rule = row;
        s.schedule = tanner_schedules;
        s.in_float = in_float;
        s.clamp = in_float ? 16 : TANNER_INT8_FINEST_CLAMP;
        s.correction = {
            row, row->options != 0, {tanner_rule_owns(row, TANNER_OPT_OFFSET) ? 0.5F : 0.75F}, {}};
        for (int i = 0; i < TANNER_CURVE_POINTS; i++)
            s.correction.curve[i] = bent(static_cast<float>(i) / TANNER_CURVE_STEPS);
    }
    return rules;
}

// Lanes take turns: small values, any values, and nothing but extremes.
int8_t random_value(size_t lane, std::mt19937 &random)
{
    const int8_t extremes[] = {-128, -127, -64, -63, -1, 0, 1, 63, 64, 127};
    if (lane % 3 == 2)
        return extremes[random() % (lane % 2 ? 2 : std::size(extremes))];
    return static_cast<int8_t>(lane % 3 ? random() : random() % 41 - 20);
}

// The message to edge `skip`, in LLR units, as the textbooks define it.
double reference(const soft_rule &rule, const std::vector<double> &in, size_t skip)
{
    double product = 1, least = 1e9, sign = 1, combined = 1e9;
    for (size_t e = 0; e < in.size(); e++) {
        if (e == skip)
            continue;
        product *= std::tanh(std::abs(in[e]) / 2);
        least = std::min(least, std::abs(in[e]));
        combined = support::linear_box_plus(combined, std::abs(in[e]));
        sign *= in[e] < 0 ? -1 : 1;
    }
    const std::map<std::string, double> magnitudes = {
        {"sum-product", 2 * std::atanh(product)},
        {"min-sum", least},
        {"normalized-min-sum", 0.75 * least},
        {"offset-min-sum", std::max(0.0, least - 0.5)},
        {"corrected-min-sum", bent(static_cast<float>(least))},
        {"approx-min-star", std::abs(in[skip]) <= least
                                ? combined
                                : support::linear_box_plus(combined, std::abs(in[skip]))}};
    CPPUNIT_ASSERT_MESSAGE("give the textbook formula of " + rule.name + " here",
                           magnitudes.count(rule.name));
    return sign * std::min<double>(magnitudes.at(rule.name), rule.settings.clamp);
}

// The largest distance from the reference, in LLR units.
template <class T>
double worst_error(const soft_rule &rule, const T *in, const T *out, size_t degree, double steps)
{
    double worst = 0;
    for (size_t lane = 0; lane < lanes; lane++) {
        std::vector<double> inputs;
        for (size_t e = 0; e < degree; e++)
            inputs.push_back(in[e * lanes + lane] / steps);
        for (size_t e = 0; e < degree; e++) {
            const double error = out[e * lanes + lane] / steps - reference(rule, inputs, e);
            CPPUNIT_ASSERT(std::isfinite(error));
            worst = std::max(worst, std::abs(error));
        }
    }
    return worst;
}

// Runs `compute` for each instruction set; the first is generic.
void assert_same_everywhere(const std::function<bytes()> &compute)
{
    std::vector<bytes> results;
    support::for_each_isa([&](const std::string &isa) {
        results.push_back(compute());
        CPPUNIT_ASSERT_MESSAGE(isa + " differs from generic", results.back() == results.front());
    });
}

alignas(TANNER_LANES) int8_t work[TANNER_WORK_PER_EDGE * TANNER_FUSED_DEGREE * TANNER_LANES];

// One chunk of checks whose posteriors stay at these offsets.
tanner_layer in_place(const std::vector<uint32_t> &offsets)
{
    return {uint32_t(offsets.size()),
            lanes,
            offsets.data(),
            offsets.data(),
            offsets.data(),
            0,
            0,
            false};
}

const size_t degrees[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 19, 30, 64};

} // namespace

TEST(int8_rules_follow_their_definitions_and_agree_everywhere)
{
    for (const soft_rule &rule : soft_rules(false)) {
        for (const size_t degree : degrees) {
            assert_same_everywhere([&] {
                std::mt19937 random(degree);
                rows<int8_t> in{}, out{};
                for (size_t i = 0; i < degree * lanes; i++)
                    in.values[i] = random_value(i % lanes, random);
                const auto p = rule.processor(degree);
                p->rule->int8->compute(out.values, in.values, work, degree, lanes, p->setups);
                // A table rounds twice in each combination, and the errors add up like noise.
                const double allowed =
                    (rule.is_min_sum() ? 0.501 : std::sqrt(degree) + 0.5) / p->unit;
                CPPUNIT_ASSERT_LESS(allowed,
                                    worst_error(rule, in.values, out.values, degree, p->unit));
                return bytes(out.values, out.values + degree * lanes);
            });
        }
    }
}

TEST(the_quick_sum_product_is_near_the_exact_one_and_the_same_in_every_form)
{
    soft_rule rule = soft_rules(false).front();
    rule.settings.clamp = TANNER_MESSAGE_LIMIT / float(TANNER_QUICK_STEPS);
    for (const size_t degree : degrees) {
        assert_same_everywhere([&] {
            std::mt19937 random(degree);
            rows<int8_t> in{}, out{};
            std::vector<uint32_t> offsets;
            for (size_t i = 0; i < degree * lanes; i++)
                in.values[i] = random_value(i % lanes, random);
            for (size_t e = 0; e < degree; e++)
                offsets.push_back(e * lanes);
            const auto p = rule.processor(degree);
            tanner_phi(kernels())->compute(out.values, in.values, work, degree, lanes, p->setups);
            // The least input stands in for large messages, which is at most so much too high.
            CPPUNIT_ASSERT_LESS(std::max(std::log(degree), 1.0),
                                worst_error(rule, in.values, out.values, degree, p->unit));
            rows<int8_t> weak = in, exact{};
            for (auto &value : weak.values)
                value = int8_t(value % 17);
            tanner_phi(kernels())->compute(exact.values, weak.values, work, degree, lanes,
                                           p->setups);
            CPPUNIT_ASSERT_LESS(1.5 / TANNER_QUICK_STEPS,
                                worst_error(rule, weak.values, exact.values, degree, p->unit));

            const tanner_layer layer = in_place(offsets);
            for (const tanner_int8_rule *form :
                 {tanner_phi(kernels()), tanner_quick_sum_product(kernels())}) {
                rows<int8_t> posteriors = in, messages{}, again{};
                form->compute(again.values, in.values, work, degree, lanes, p->setups);
                CPPUNIT_ASSERT_EQUAL(0, std::memcmp(&again, &out, sizeof out));
                form->update(posteriors.values, messages.values, again.values, &layer, p->setups);
                for (size_t i = 0; i < degree * lanes; i++)
                    CPPUNIT_ASSERT_EQUAL(std::clamp(in.values[i] + out.values[i], -128, 127),
                                         int(posteriors.values[i]));
            }
            return bytes(out.values, out.values + degree * lanes);
        });
    }
}

TEST(float_rules_follow_their_definitions_in_lanes_and_in_serial_batches)
{
    for (const soft_rule &rule : soft_rules(true)) {
        // The linear correction is not associative, so the order of inputs tells a little.
        const double allowed = rule.name == "approx-min-star" ? 0.15 : 1e-3;
        for (const size_t degree : degrees) {
            std::mt19937 random(degree);
            std::normal_distribution<float> llr(0, 5);
            rows<float> in{}, out{}, by_check{}, magnitudes{};
            for (size_t i = 0; i < degree * lanes; i++)
                in.values[i] = by_check.values[i % lanes * degree + i / lanes] =
                    i % 37 == 0 ? 0 : std::clamp(llr(random), -8.0F, 8.0F);
            const auto p = rule.processor(degree);
            rows<float> spoilt = in;
            for (auto &value : spoilt.values)
                value = p->rule->in_ratios ? std::exp(value) : value;
            p->rule->compute_float(out.values, spoilt.values, degree, lanes, p->setups);
            for (auto &value : out.values)
                value = p->rule->in_ratios ? std::log(value) : value;
            CPPUNIT_ASSERT_LESS(allowed, worst_error(rule, in.values, out.values, degree, 1));

            std::vector<uint32_t> starts;
            for (size_t check = 0; check <= lanes; check++)
                starts.push_back(check * degree);
            std::vector<float> spare(3 * std::size(in.values));
            tanner_check_batch batch{};
            batch.count = lanes;
            batch.room = std::size(in.values);
            batch.starts = starts.data();
            batch.inputs = by_check.values;
            batch.magnitudes = magnitudes.values;
            batch.spare = spare.data();
            p->rule->compute_serial(&batch, p->setups);
            for (size_t i = 0; i < degree * lanes; i++)
                out.values[i] =
                    std::copysign(magnitudes.values[i % lanes * degree + i / lanes], out.values[i]);
            CPPUNIT_ASSERT_LESS(allowed, worst_error(rule, in.values, out.values, degree, 1));
        }
    }
}

// The cure for collapse: whatever saturates, posterior less message stays what it was.
TEST(updates_keep_the_posterior_exact_and_equal_the_staged_kernels)
{
    for (const soft_rule &rule : soft_rules(false)) {
        for (const size_t degree : degrees) {
            assert_same_everywhere([&] {
                std::mt19937 random(degree);
                rows<int8_t> posteriors{}, messages{}, in{}, fresh{};
                std::vector<uint32_t> offsets(degree);
                for (size_t e = 0; e < degree; e++)
                    offsets[e] = e * (lanes + 1);
                for (size_t i = 0; i < std::size(messages.values); i++) {
                    posteriors.values[i] = random_value(i, random);
                    messages.values[i] = std::clamp<int8_t>(random_value(i, random), -63, 63);
                }
                const tanner_layer layer = in_place(offsets);
                const auto p = rule.processor(degree);
                const tanner_int8_rule *kernel = p->rule->int8;

                auto fused = posteriors, fused_messages = messages;
                kernel->update(fused.values, fused_messages.values, fresh.values, &layer,
                               p->setups);
                for (size_t i = 0; i < degree * lanes; i++) {
                    const size_t at = offsets[i / lanes] + i % lanes;
                    CPPUNIT_ASSERT_EQUAL(posteriors.values[at] - messages.values[i],
                                         fused.values[at] - fused_messages.values[i]);
                    CPPUNIT_ASSERT_LESSEQUAL(63, std::abs(fused_messages.values[i]));
                }

                tanner_int8(kernels())->gather(in.values, posteriors.values, messages.values,
                                               &layer);
                kernel->compute(fresh.values, in.values, work, degree, lanes, p->setups);
                tanner_int8(kernels())->apply(posteriors.values, messages.values, fresh.values,
                                              &layer, 0);
                CPPUNIT_ASSERT_EQUAL(0, std::memcmp(&fused, &posteriors, sizeof fused));
                CPPUNIT_ASSERT_EQUAL(0, std::memcmp(&fused_messages, &messages, sizeof messages));
                return bytes(std::begin(fused.values), std::end(fused.values));
            });
        }
    }
}

TEST(any_llr_converts_safely_at_any_index)
{
    const float huge = std::numeric_limits<float>::max(), inf = INFINITY;
    const std::vector<std::pair<float, int>> cases = {
        {0.0F, 0},   {-0.0F, 0},  {NAN, 0},    {-NAN, 0},  {inf, -63},   {-inf, 63},
        {huge, -63}, {-huge, 63}, {1, -6},     {-2.5, 15}, {1e-30F, -1}, {-0.01F, 1},
        {0.75, -4},  {1.25, -8},  {10.5, -63}, {11, -63},  {-1e9F, 63}};
    support::for_each_isa([&](const std::string &) {
        for (const size_t count : {1, 15, 17, 63, 64, 65, 200}) {
            std::vector<float> soft(count), floats(count);
            bytes steps(count);
            for (size_t i = 0; i < count; i++)
                soft[i] = cases[i % cases.size()].first;
            tanner_int8(kernels())->convert(steps.data(), soft.data(), count, -6, 63);
            tanner_llrs(kernels())->convert(floats.data(), soft.data(), count, -6, 63);
            for (size_t i = 0; i < count; i++) {
                CPPUNIT_ASSERT_EQUAL(cases[i % cases.size()].second, int(steps[i]));
                CPPUNIT_ASSERT_DOUBLES_EQUAL(steps[i], floats[i], 1);
                CPPUNIT_ASSERT_EQUAL(steps[i] == 0, floats[i] == 0);
            }
        }
    });
}

// 32-bit NEON has no instruction that rounds to even, and takes a subnormal number for 0.
TEST(ties_and_subnormal_numbers_convert_alike_in_every_lane)
{
    constexpr float least = std::numeric_limits<float>::denorm_min();
    const struct {
        float llr, scale;
        int steps;
    } cases[] = {{1.5, 1, 2},       {2.5, 1, 2},        {-3.5, 1, -4},      {62.5, 1, 62},
                 {INFINITY, 1, 63}, {-0.25, 1, -1},     {least, 6, 1},      {-least, 6, -1},
                 {least, 0.25, 0},  {2e-38F, 0.125, 1}, {1e-38F, 3e38F, 3}, {-3e38F, 1e-38F, -3}};
    support::for_each_isa([&](const std::string &isa) {
        for (const auto &[llr, scale, expected] : cases) {
            for (size_t lane = 0; lane < TANNER_LANES; lane++) {
                std::vector<float> llrs(TANNER_LANES);
                bytes steps(TANNER_LANES), wanted(TANNER_LANES);
                llrs[lane] = llr;
                wanted[lane] = static_cast<int8_t>(expected);
                tanner_int8(kernels())->convert(steps.data(), llrs.data(), llrs.size(), scale, 63);
                CPPUNIT_ASSERT_MESSAGE(isa, steps == wanted);
            }
        }
    });
}

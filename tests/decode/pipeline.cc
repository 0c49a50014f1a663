// SPDX-License-Identifier: GPL-3.0-or-later
// The pipeline against plain flooding, and the layered window of periodic codes.
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;
using namespace tanner_cxx;

namespace
{

constexpr double clamp = 15.75, clip = 11.75;

const settings flooding = {{"schedule", "flooding"}, {"iterations", "40"}, {"sync", "off"}};
const settings layered = {{"sync", "off"}};

code_ptr periodic(size_t memory)
{
    return code_ptr(checked(tanner_code_periodic, memory, 1));
}

code_ptr unwrapped(const std::string &name)
{
    return code_ptr(checked(tanner_code_unwrap, open_code(name).get()));
}

// For each check that touches `instants` instants, its bits among them. An open stream has no
// checks after its end.
std::vector<std::vector<size_t>> unroll(const tanner_code *code, size_t instants, bool open)
{
    const size_t ones = tanner_code_ones(code), period = tanner_code_period(code);
    const size_t each = tanner_code_checks(code) / period, width = tanner_code_columns(code);
    std::vector<uint32_t> row(ones), column(ones), delay(ones);
    tanner_code_list_ones(code, row.data(), column.data(), delay.data());
    const size_t end = instants + (open ? 0 : tanner_code_memory(code));
    std::vector<std::vector<size_t>> checks(end * each);
    for (size_t i = 0; i < ones; i++)
        for (size_t t = row[i] / each; t < end; t += period)
            if (t >= delay[i] && t - delay[i] < instants)
                checks[t * each + row[i] % each].push_back((t - delay[i]) * width + column[i]);
    return checks;
}

// Negative means 1 here.
double message_to(size_t edge, const std::vector<double> &inputs, bool min_sum, double factor)
{
    double product = 1, least = INFINITY;
    for (size_t e = 0; e < inputs.size(); e++) {
        if (e == edge)
            continue;
        product *= min_sum ? std::copysign(1, inputs[e]) : std::tanh(inputs[e] / 2);
        least = std::min(least, std::abs(inputs[e]));
    }
    return std::clamp(min_sum ? product * least * factor : 2 * std::atanh(product), -clamp, clamp);
}

// The posteriors of the sent bits after one iteration for each factor.
soft flood(const tanner_code *code, const soft &input, bool open, bool min_sum,
           const std::vector<double> &factors)
{
    const size_t n = tanner_code_n(code), width = tanner_code_columns(code);
    const auto bit_of = [&](size_t i) {
        return i / n * width + tanner_code_sent_columns(code)[i % n];
    };
    std::vector<double> channel(input.size() / n * width);
    for (size_t i = 0; i < input.size(); i++)
        channel[bit_of(i)] = -input[i];
    const auto checks = unroll(code, input.size() / n, open);
    std::vector<std::vector<double>> messages;
    messages.reserve(checks.size());
    for (const auto &check : checks)
        messages.emplace_back(check.size());

    std::vector<double> posteriors = channel;
    for (const double factor : factors) {
        std::vector<double> next = channel;
        for (size_t c = 0; c < checks.size(); c++) {
            std::vector<double> inputs = messages[c];
            for (size_t e = 0; e < inputs.size(); e++)
                inputs[e] = posteriors[checks[c][e]] - inputs[e];
            for (size_t e = 0; e < inputs.size(); e++)
                next[checks[c][e]] += messages[c][e] = message_to(e, inputs, min_sum, factor);
        }
        posteriors = next;
    }
    soft result(input.size());
    for (size_t i = 0; i < input.size(); i++)
        result[i] = float(-posteriors[bit_of(i)]);
    return result;
}

soft soft_output(const tanner_code *code, const soft &input, const settings &options)
{
    return decode(code, input, plus(options, {{"output", "posterior"}, {"span", "sent"}})).values;
}

// Values that int8 holds exactly.
soft in_quarters(soft values)
{
    for (float &value : values)
        value = float(std::clamp(std::round(4.0 * value) / 4, -clip, clip));
    return values;
}

// Up to `largest`, beyond which int8 saturates and tanh is inexact.
void assert_close(const soft &expected, const soft &found, double largest, double tolerance)
{
    CPPUNIT_ASSERT(!found.empty() && found.size() <= expected.size());
    double worst = 0;
    for (size_t i = 0; i < found.size(); i++)
        worst = std::max(worst, std::abs(std::clamp<double>(expected[i], -largest, largest) -
                                         std::clamp<double>(found[i], -largest, largest)));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, worst, tolerance);
}

std::vector<code_ptr> assorted_codes()
{
    std::vector<code_ptr> codes;
    codes.push_back(parse_code("1 D D^3\nD^3 D^2 1", "example 3.1"));
    codes.push_back(parse_code("D^2+D^70 D^9 D 0\n0 0 0 0\nD^64 1 1/(1+D^5+D^17) 1+D", "odd"));
    codes.push_back(open_code("cc-203-1/2-rational"));
    codes.push_back(periodic(38));
    codes.push_back(unwrapped("wifi-648-2/3"));
    return codes;
}

} // namespace

TEST(the_pipeline_is_flooding_on_the_endless_graph)
{
    for (const auto &code : assorted_codes()) {
        for (const size_t iterations : {1, 7}) {
            const bool open = iterations == 1 || tanner_code_period(code.get()) == 37;
            const settings ending = {{"ending", open ? "open" : "terminated"}};
            const size_t instants = 20 * tanner_code_memory(code.get()) + 333;
            const soft input =
                in_quarters(transmission(code.get(), instants, 1, 1, ending).received);
            const settings options =
                plus(plus(flooding, ending), {{"iterations", std::to_string(iterations)},
                                              {"early_stop", "off"},
                                              {"clamp", "15.75"}});
            const std::vector<double> ones(iterations, 1);
            const soft expected = flood(code.get(), input, open, true, ones);
            for (const char *precision : {"int8", "float"}) {
                const soft found =
                    soft_output(code.get(), input,
                                plus(options, {{"rule", "min-sum"}, {"precision", precision}}));
                CPPUNIT_ASSERT_EQUAL(instants * tanner_code_n(code.get()), found.size());
                assert_close(expected, found, 31.75, 0);
            }
            assert_close(flood(code.get(), input, open, false, ones),
                         soft_output(code.get(), input, plus(options, {{"precision", "float"}})), 6,
                         0.1);
        }
    }
}

TEST(each_processor_has_its_own_factor)
{
    const auto code = periodic(65);
    const soft input =
        in_quarters(transmission(code.get(), 3000, 1, 2, {{"ending", "open"}}).received);
    const settings options = {{"iterations", "4"},          {"early_stop", "off"},
                              {"ending", "open"},           {"precision", "float"},
                              {"factor", "0.5,0.625,0.75"}, {"rule", "normalized-min-sum"}};
    assert_close(flood(code.get(), input, true, true, {0.5, 0.625, 0.75, 0.75}),
                 soft_output(code.get(), input, plus(flooding, options)), 8, 1e-4);
    assert_refused([&] { make_decoder(code.get(), options); }, {"one factor", "flooding"});
}

TEST(the_latency_is_a_block_for_each_processor)
{
    for (const char *name : {"cc-203-1/2", "cc-395-2/5", "cc-periodic-1025"}) {
        const auto code = open_code(name);
        const size_t k = tanner_code_k(code.get()), n = tanner_code_n(code.get());
        const size_t stated = 100 * (tanner_code_memory(code.get()) + 1) * k;
        const auto decoder = make_decoder(code.get(), plus(flooding, {{"iterations", "100"}}));
        const size_t latency = tanner_decoder_latency(decoder.get());
        CPPUNIT_ASSERT(latency >= stated && latency <= stated + stated / 32);

        const soft input = transmission(code.get(), 2 * stated / k, 8, 3).received;
        decoded all;
        size_t most = 0;
        for (size_t t = 0; t < 2 * stated / k; t++) {
            all.push(decoder.get(), &input[t * n], n);
            most = std::max(most, (t + 1) * k - all.message.size());
        }
        CPPUNIT_ASSERT_EQUAL(latency - k, most);
    }
}

TEST(every_rule_decodes_alike_on_all_instruction_sets)
{
    const auto invariant = open_code("cc-203-1/2"), varying = unwrapped("wifi-648-1/2");
    for (const auto &[code, schedule] : {std::pair{invariant.get(), flooding},
                                         {varying.get(), flooding},
                                         {varying.get(), layered}}) {
        const transmission t(code, 4000, 3, 4);
        for (const auto &rule : all_rules()) {
            const decoded result = decode(code, t.received, plus(schedule, rule));
            CPPUNIT_ASSERT_MESSAGE(rule.at("rule"), result.message == t.message);
            CPPUNIT_ASSERT(result.failures() == 0 && result.corrected() > 0);
        }
        assert_reproducible(code, transmission(code, 3000, 1, 5).received, schedule);
    }
}

TEST(early_stop_saves_work_and_costs_no_bits)
{
    const auto code = open_code("cc-periodic-1025");
    const transmission t(code.get(), 100000, 2, 6);
    for (const auto &schedule : {flooding, plus(layered, {{"iterations", "40"}})}) {
        const decoded resting = decode(code.get(), t.received, schedule);
        const decoded full =
            decode(code.get(), t.received, plus(schedule, {{"early_stop", "off"}}));
        CPPUNIT_ASSERT(resting.message == t.message && full.message == t.message);
        for (const auto &part : full.parts)
            CPPUNIT_ASSERT_EQUAL(40U, part.iterations);
        CPPUNIT_ASSERT(resting.parts[resting.parts.size() / 2].iterations < 25);
    }
}

TEST(a_periodic_stream_ends_at_any_phase_and_survives_a_few_lost_values)
{
    const auto code = periodic(130);
    for (const auto &schedule : {flooding, layered, plus(layered, {{"window", "3"}})}) {
        const auto decoder = make_decoder(code.get(), schedule);
        for (size_t instants = 0; instants < 300; instants += 1 + instants % 13) {
            transmission t(code.get(), instants, 5, instants);
            const size_t lost = instants % 3 * 11;
            t.received.resize(t.received.size() - lost);
            const decoded result = run(decoder.get(), t.received);
            CPPUNIT_ASSERT(result.message == t.message && result.failures() == 0);
            CPPUNIT_ASSERT_EQUAL(lost ? TANNER_WARNING : TANNER_DONE, result.outcome);
        }
        soft cut = transmission(code.get(), 2000, 5, 7).received;
        cut.resize(3000);
        CPPUNIT_ASSERT(!run(decoder.get(), cut).parts.back().ok);
    }
}

TEST(windows_of_any_shape_decode)
{
    // Many periods to a block, many chunks of periods, and punctured columns.
    std::string slow = "period: 2\n";
    slow += "1+D^31+D^150 1+D^78\n1+D^7+D^112 1+D^131\n";
    const code_ptr codes[] = {parse_code(slow, "slow"), periodic(20), unwrapped("nr-bg2-z32")};
    for (const auto &code : codes) {
        const transmission t(code.get(), 30000 / tanner_code_k(code.get()), 7, 8);
        for (const char *window : {"2", "7", "100", "300"})
            CPPUNIT_ASSERT_MESSAGE(
                window,
                count_errors(
                    t.message,
                    decode(code.get(), t.received, plus(layered, {{"window", window}})).message) <
                    10);
    }
}

TEST(an_outage_and_a_late_start_do_only_local_harm)
{
    const auto code = periodic(257);
    const transmission t(code.get(), 90000, 2.5, 9);
    constexpr long missed = 10 * 256, outage = 40000, near = 5000;
    soft input(t.received.begin() + 2 * missed, t.received.end());
    std::reverse(input.begin() + 2 * outage, input.begin() + 2 * (outage + 3000));
    for (const auto &schedule : {flooding, layered}) {
        const decoded result = decode(code.get(), input, schedule);
        CPPUNIT_ASSERT_EQUAL(t.message.size() - size_t{missed}, result.message.size());
        const auto right = [&](long first, long end) {
            return std::equal(result.message.begin() + first, result.message.begin() + end,
                              t.message.begin() + missed + first);
        };
        CPPUNIT_ASSERT(right(near, outage - near) && right(outage + 2 * near, 90000 - missed));
        CPPUNIT_ASSERT(result.failures() > 0 && result.parts.back().ok);
    }
}

TEST(threads_keep_the_phase)
{
    const auto code = periodic(101);
    const transmission t(code.get(), 150000, 4.5, 10);
    for (const auto &schedule : {flooding, layered}) {
        const decoded result = decode(code.get(), t.received, plus(schedule, {{"threads", "2"}}));
        CPPUNIT_ASSERT(count_errors(t.message, result.message) < 20 && result.parts.back().ok);
    }
}

TEST(the_seams_between_threads_hold_on_the_waterfall)
{
    const auto code = open_code("cc-periodic-4097");
    const transmission t(code.get(), 3500000, 1.3, 12);
    const decoded result = decode(code.get(), t.received, plus(layered, {{"threads", "2"}}));
    CPPUNIT_ASSERT(count_errors(t.message, result.message) < 10);
}

TEST(a_running_decoder_takes_new_settings)
{
    const auto code = open_code("cc-periodic-1025");
    const transmission t(code.get(), 120000, 2.5, 11);
    for (const auto &schedule : {flooding, layered}) {
        const settings first = plus(schedule, {{"precision", "float"}});
        const auto decoder = make_decoder(code.get(), first);
        decoded all;
        const float *next = t.received.data();
        for (const settings &change :
             {settings{{"rule", "min-sum"}, {"iterations", "30"}}, settings{}}) {
            all.push(decoder.get(), next, 90000);
            next += 90000;
            all.update(decoder.get(), plus(first, change));
        }
        if (schedule == flooding)
            assert_refused(
                [&] {
                    all.update(decoder.get(), plus(first, {{"iterations", "41"}}));
                },
                {"iterations=41", "40"});
        all.push(decoder.get(), next, t.received.size() - 2 * 90000);
        all.finish(decoder.get());
        CPPUNIT_ASSERT(all.message == t.message);
    }
}

TEST(what_a_schedule_cannot_do_is_refused)
{
    const char *const code = "cc-periodic-4097";
    assert_no_decoder(code, plus(flooding, {{"window", "8"}}), {"window=8"});
    assert_no_decoder(code, plus(flooding, {{"iterations", "100000"}}), {"use at most"});
    assert_no_decoder(code, {{"window", "100000"}}, {"use at most"});
    assert_no_decoder(code, {{"flip_patterns", "on"}}, {"flip_patterns"});
}

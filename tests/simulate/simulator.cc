// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

#include "cxx/driver/results.h"
#include "cxx/driver/workers.h"

#include <cmath>

namespace
{

using namespace tanner_cxx;

simulator_ptr make_at(const tanner_code *code, double ebn0_db, const settings &options = {})
{
    auto simulator = make_simulator({code, "awgn", options});
    checked(tanner_channel_set, tanner_simulator_channel(simulator.get()), TANNER_AXIS_EBN0,
            ebn0_db);
    return simulator;
}

point_result run(tanner_simulator *simulator, uint64_t first, uint64_t frames)
{
    return {0, {}, *tanner_simulator_run(simulator, 0, first, frames, nullptr, nullptr), 1};
}

point_result frames_with(uint64_t errors, uint64_t frames)
{
    point_result point{};
    point.counts.frames = point.counts.bits = frames;
    point.counts.frame_errors = point.counts.bit_errors = point.counts.bursts = errors;
    point.counts.burst_frames_squared = point.counts.burst_bits_squared =
        static_cast<double>(errors);
    return point;
}

// The BER of one long stream that owes nothing to the simulator, without its ends.
double ber_of_long_stream(const tanner_code *code, double ebn0_db, const settings &options)
{
    constexpr ptrdiff_t length = 3000000, margin = 100000;
    std::mt19937 random(3);
    const auto message = support::random_bits(length, random);
    const auto soft = support::noisy(support::encode(code, message), ebn0_db, 0.5, random);
    const auto decoder = make_decoder(code, options);
    support::bits decoded;
    auto keep = [&](const tanner_report *report) {
        decoded.insert(decoded.end(), report->bits, report->bits + report->count);
    };
    tanner_decoder_push(decoder.get(), soft.data(), soft.size(), sink<decltype(keep)>, &keep);
    const auto middle = [&](const support::bits &all) {
        return support::bits(all.begin() + margin, all.begin() + length - margin);
    };
    return static_cast<double>(support::count_errors(middle(message), middle(decoded))) /
           (length - 2 * margin);
}

} // namespace

TEST(frame_intervals_are_clopper_and_pearson)
{
    const estimate some = frames_with(5, 20).fer(), none = frames_with(0, 1000000).ber();
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.0866, some.low, 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.4910, some.high, 1e-4);
    CPPUNIT_ASSERT_EQUAL(0.0, none.low);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3.689e-6, none.high, 1e-9);
    CPPUNIT_ASSERT_EQUAL(1.0, frames_with(9, 9).fer().high);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.216e-12, frames_with(100, 100000000000000).fer().high, 1e-15);
}

// Intervals that took the bits for independent would hold the mean in about a third of the batches.
TEST(intervals_hold_the_true_rate_as_often_as_they_claim)
{
    constexpr uint64_t batches = 100, frames = 600;
    for (const auto &[name, ebn0_db] : {std::pair{"wifi-648-1/2", 1.75}, {"cc-203-1/2", 1.5}}) {
        const auto code = open_code(name);
        const auto simulator =
            make_at(code.get(), ebn0_db, {{"rule", "offset-min-sum"}, {"iterations", "20"}});
        std::vector<point_result> parts;
        point_result all{};
        for (uint64_t i = 0; i < batches; i++)
            all.counts += parts.emplace_back(run(simulator.get(), i * frames, frames)).counts;
        CPPUNIT_ASSERT_MESSAGE(name, all.counts.bursts > 3 * batches);
        for (const auto rate : {&point_result::fer, &point_result::ber}) {
            const double truth = (all.*rate)().rate;
            int held = 0;
            for (const point_result &part : parts)
                held += (part.*rate)().low <= truth && truth <= (part.*rate)().high;
            // 100 trials at 95% fall below 88 once in 700 times.
            CPPUNIT_ASSERT_MESSAGE(name + (": " + std::to_string(held)), held >= 88);
        }
    }
}

// Next to a stream's known start or its tail, four frames would have far fewer errors.
TEST(short_batches_have_the_error_rate_of_a_long_stream)
{
    const auto code = open_code("cc-203-1/2");
    const settings options = {{"window", "12"}, {"iterations", "20"}};
    const auto simulator = make_at(code.get(), 0.8, options);
    point_result all{};
    for (uint64_t i = 0; i < 200; i++)
        all.counts += run(simulator.get(), 4 * i, 4).counts;
    CPPUNIT_ASSERT_EQUAL(uint64_t{800} * 612, all.counts.bits);
    const double expected = ber_of_long_stream(code.get(), 0.8, options);
    CPPUNIT_ASSERT(expected > 0.01);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, all.ber().rate, 0.1 * expected);
}

TEST(a_batch_owes_nothing_to_those_before_it)
{
    const std::string mask = "1111111111110";
    for (const char *name : {"wifi-648-1/2", "cc-203-1/2"}) {
        const auto code = open_code(name);
        const auto simulator = make_at(code.get(), 1.2, {{"puncture", mask}});
        const auto summary = [&](uint64_t first) {
            return csv_line(make_row({}, run(simulator.get(), first, 50)));
        };
        const std::string fresh = summary(0);
        int turns = 4;
        const auto stop_soon = [](void *left) { return --*static_cast<int *>(left) > 0; };
        CPPUNIT_ASSERT(!tanner_simulator_run(simulator.get(), 0, 0, 1000000, stop_soon, &turns));
        CPPUNIT_ASSERT_EQUAL(fresh, summary(0));
        CPPUNIT_ASSERT(fresh != summary(50));
    }
}

TEST(fixed_iterations_are_counted_as_they_are)
{
    const auto code = open_code("wifi-648-1/2");
    const auto simulator = make_at(code.get(), 3, {{"early_stop", "off"}, {"iterations", "7"}});
    CPPUNIT_ASSERT_EQUAL(7.0, run(simulator.get(), 0, 130).mean_iterations());
}

TEST(options_that_would_do_nothing_are_refused)
{
    const auto code = open_code("cc-203-1/2");
    support::assert_refused([&] { make_at(code.get(), 1, {{"padding", "marked"}}); }, {"padding"});
    support::assert_refused([&] { make_at(nullptr, 1, {{"puncture", "10"}}); }, {"uncoded"});
}

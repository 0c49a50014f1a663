// SPDX-License-Identifier: GPL-3.0-or-later
// The serial schedules of a frame: their options, their forms, and what they gain.
#include "decode/schedules.h"

extern "C" {
#include "decode/ranking.h"
#include "kernels/kernels.h"
}

#include <algorithm>
#include <cmath>
#include <set>

using namespace support;
using tanner_cxx::make_decoder;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

settings as_in_its_paper(const std::string &schedule, const char *iterations)
{
    return {{"schedule", schedule},
            {"picks", is_serial(schedule) ? "one" : "auto"},
            {"precision", "float"},
            {"iterations", iterations}};
}

double mean_iterations(const decoded &result)
{
    double total = 0;
    for (const auto &p : result.parts)
        total += p.iterations;
    return total / double(result.parts.size());
}

size_t frame_errors(const decoded &result, const bits &message)
{
    return std::count_if(result.parts.begin(), result.parts.end(), [&](const part &p) {
        return !std::equal(&message[p.start], &message[p.start] + p.count,
                           &result.message[p.start]);
    });
}

} // namespace

TEST(the_ranking_always_gives_the_largest_key)
{
    for_each_isa([](const std::string &) {
        const tanner_serial_kernels *const kernels = tanner_serial(tanner_kernels_select(nullptr));
        for (const uint32_t slots : {1, 65, 5000, 300000}) {
            tanner_ranking ranking;
            CPPUNIT_ASSERT(tanner_ranking_init(&ranking, slots, nullptr));
            std::mt19937 random(slots);
            std::vector<int32_t> keys(slots);
            std::set<std::pair<int32_t, uint32_t>> sorted;
            for (int turn = 0; turn < 4000; turn++) {
                const bool takes = turn > 3000 || random() % 4 == 0;
                const uint32_t best = sorted.empty() ? TANNER_NO_SLOT : sorted.begin()->second;
                const uint32_t slot = takes ? best : uint32_t(random() % 700 * 7919 % slots);
                const int32_t key = takes ? 0 : tanner_key(float(random() % 50));
                if (takes)
                    CPPUNIT_ASSERT_EQUAL(best, kernels->take(&ranking));
                else
                    kernels->set(&ranking, &slot, &key, 1);
                if (slot == TANNER_NO_SLOT)
                    continue;
                sorted.erase({-keys[slot], slot});
                keys[slot] = key;
                if (key > 0)
                    sorted.insert({-key, slot});
            }
            tanner_ranking_release(&ranking);
        }
    });
}

TEST(every_rule_decodes_under_every_schedule)
{
    for (const char *name : {"wifi-648-3/4", "nr-bg2-z8"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 2, 5, 3);
        for (const settings &form : serial_forms())
            for (settings options : all_rules()) {
                options.insert(form.begin(), form.end());
                if (name_of(options).find("picks=one") != std::string::npos &&
                    name_of(options).find("precision=int8") != std::string::npos) {
                    assert_refused([&] { make_decoder(code.get(), options); },
                                   {"picks=one", "float"});
                    continue;
                }
                const decoded result = decode(code.get(), link.received, options);
                CPPUNIT_ASSERT_MESSAGE(name_of(options), result.message == link.message);
                CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
                CPPUNIT_ASSERT_GREATER(size_t{0}, result.corrected());
            }
    }
}

TEST(odd_input_and_odd_matrices_do_no_harm)
{
    // An empty check, a check of one bit, and a bit without checks.
    const auto odd = code_of({{0, 1, 2}, {}, {3}, {1, 3, 4}}, 6), code = open_code("ccsds-tc-128");
    const transmission link(code.get(), 30, 2, 4);
    for (settings options : serial_forms()) {
        options.emplace("iterations", "5");
        const soft found = posteriors(odd.get(), {2, 2, -2, 1, 2, 3}, options);
        CPPUNIT_ASSERT(found.at(1) > 2 && found.at(3) < 0 && found.at(5) == 3);
        for (const float nothing : {0.0F, NAN})
            CPPUNIT_ASSERT_EQUAL(size_t{1},
                                 decode(code.get(), soft(128, nothing), options).failures());
        CPPUNIT_ASSERT(decode(code.get(), clean(link.sent, INFINITY), options).message ==
                       link.message);
        assert_reproducible(code.get(), link.received, options);
        settings threaded = options;
        threaded.insert(threaded.end(), {"threads", "2"});
        CPPUNIT_ASSERT(decode(code.get(), link.received, threaded) ==
                       decode(code.get(), link.received, options));
    }
    assert_refused(
        [&] {
            make_decoder(code.get(), {{"schedule", "eds"}, {"alpha", "1"}});
        },
        {"alpha", "schedule=eds"});
}

TEST(picks_and_precision_follow_from_each_other)
{
    const auto in_force = [](const char *name, const settings &options) {
        const auto code = open_code(name);
        const auto decoder = make_decoder(code.get(), options);
        const tanner_options *const all = tanner_decoder_options(decoder.get());
        return tanner_options_get(all, "picks") + std::string(" ") +
               tanner_options_get(all, "precision");
    };
    const std::tuple<const char *, settings, std::string> cases[] = {
        {"ft8", {{"schedule", "eds"}}, "many int8"},
        {"ft8", {{"schedule", "eds"}, {"picks", "one"}}, "one float"},
        {"ft8", {{"schedule", "shuffled"}, {"rule", "min-sum"}, {"clamp", "100"}}, "many float"},
        {"cc-203-1/2", {{"schedule", "rbp"}}, "many int8"},
        {"cc-periodic-1025", {{"schedule", "rbp"}, {"window", "4"}}, "one float"},
        {"cc-periodic-1025", {{"schedule", "eds"}, {"window", "4"}}, "one-in-turn float"}};
    for (const auto &[name, options, expected] : cases)
        CPPUNIT_ASSERT_EQUAL(expected, in_force(name, options));
    assert_no_decoder("ft8", {{"picks", "one"}}, {"picks=one", "schedule=layered"});
    assert_no_decoder("ft8", {{"schedule", "rbp"}, {"picks", "one-in-turn"}},
                      {"eds or modified-eds"});
    assert_no_decoder("cc-periodic-1025", {{"schedule", "eds"}, {"picks", "many"}},
                      {"time-varying", "leave picks out"});
    assert_no_decoder("cc-periodic-1025", {{"schedule", "eds"}, {"precision", "int8"}},
                      {"time-varying", "leave precision out"});
}

TEST(shuffling_whole_circulants_changes_nothing)
{
    const auto code = open_code("wifi-648-1/2");
    const soft input = transmission(code.get(), 5, 0, 7).received;
    settings options = {{"schedule", "shuffled"}, {"rule", "offset-min-sum"}, {"iterations", "3"}};
    const soft many = posteriors(code.get(), input, options);
    options.emplace("picks", "one");
    const soft one = posteriors(code.get(), input, options);
    for (size_t v = 0; v < input.size(); v++)
        CPPUNIT_ASSERT_DOUBLES_EQUAL(one.at(v), many.at(v), 1e-3);
}

// These have frames side by side, sums of circulants, and a missing edge.
TEST(many_picks_decode_each_kind_of_matrix_whatever_is_beside_a_frame)
{
    const std::tuple<const char *, size_t, double> cases[] = {
        {"wifi-648-1/2", 5, 3}, {"ccsds-tc-256", 5, 4}, {"dvbs2-short-1/2", 1, 3}};
    for (const auto &[name, frames, ebn0] : cases) {
        const auto code = open_code(name);
        const transmission link(code.get(), frames, ebn0, 8);
        for (const auto &schedule : serial_schedules) {
            const settings options = {{"schedule", schedule}, {"output", "posterior"}};
            const decoded result = decode(code.get(), link.received, options);
            CPPUNIT_ASSERT_MESSAGE(schedule,
                                   result.message == link.message && result.failures() == 0);
            if (frames > 1)
                assert_reproducible(code.get(), link.received, options);
        }
    }
}

TEST(an_iteration_of_many_picks_sends_a_message_for_each_edge)
{
    const auto code = open_code("wifi-648-1/2");
    const soft hopeless = transmission(code.get(), 3, -1, 9).received;
    const double expected = 3 * 4.0 * double(tanner_code_ones(code.get()));
    for (const auto &schedule : serial_schedules) {
        const decoded result = decode(
            code.get(), hopeless, {{"schedule", schedule}, {"iterations", "4"}, {"clamp", "10"}});
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(schedule, expected, double(result.edge_updates),
                                             expected / 10);
    }
}

LONG_TEST(many_picks_correct_as_much_as_one_in_few_iterations)
{
    const auto code = open_code("ft8");
    const transmission link(code.get(), 600, 2, 10);
    for (const auto &schedule : serial_schedules) {
        const auto errors = [&](const char *picks) {
            const settings options = {
                {"schedule", schedule}, {"picks", picks}, {"iterations", "3"}};
            return double(frame_errors(decode(code.get(), link.received, options), link.message));
        };
        CPPUNIT_ASSERT_MESSAGE(schedule, errors("many") < 1.15 * errors("one"));
    }
}

LONG_TEST(serial_schedules_converge_sooner_on_mackays_code)
{
    const auto code = open_code(shared_file("outside/204.33.484.alist"));
    const transmission link(code.get(), 8000, 3.5, 5);
    const auto with = [&](const char *schedule, const char *iterations) {
        return decode(code.get(), link.received, as_in_its_paper(schedule, iterations));
    };
    const decoded layered = with("layered", "20"), sorted = with("wbf-layered", "20");
    CPPUNIT_ASSERT_LESS(0.7 * mean_iterations(with("flooding", "20")), mean_iterations(layered));
    CPPUNIT_ASSERT_LESS(0.93 * mean_iterations(layered), mean_iterations(sorted));
    CPPUNIT_ASSERT_LESSEQUAL(frame_errors(layered, link.message),
                             frame_errors(sorted, link.message));

    const size_t to_beat = frame_errors(with("layered", "5"), link.message);
    for (const char *schedule : {"node-wise-rbp", "eds"})
        CPPUNIT_ASSERT_LESS(to_beat, frame_errors(with(schedule, "5"), link.message));
}

TEST(dynamic_schedules_beat_layered_on_a_punctured_code)
{
    const auto code = open_code(shared_file("outside/204.33.484.alist"));
    const settings mask = {{"puncture", "111110"}};
    const transmission link(code.get(), 1500, 4.8, 6, mask);
    const auto errors = [&](const char *schedule) {
        settings options = as_in_its_paper(schedule, "5");
        options.insert(mask.begin(), mask.end());
        return frame_errors(decode(code.get(), link.received, options), link.message);
    };
    for (const char *schedule : {"node-wise-rbp", "eds"})
        CPPUNIT_ASSERT_LESS(errors("layered"), errors(schedule));
}

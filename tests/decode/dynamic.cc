// SPDX-License-Identifier: GPL-3.0-or-later
// What is special to the dynamic schedules on a stream; stream.cc has what all windows share.
#include "support/run.h"

using namespace support;
using namespace tanner_cxx;

namespace
{

const char *const schedules[] = {"rbp", "node-wise-rbp", "eds", "modified-eds"};

std::string in_force(const tanner_decoder *decoder, const char *option)
{
    return tanner_options_get(tanner_decoder_options(decoder), option);
}

std::string settled(const char *name, const settings &options, const char *option)
{
    const auto code = open_code(name);
    return in_force(make_decoder(code.get(), options).get(), option);
}

} // namespace

TEST(each_decodes_each_kind_of_code)
{
    for (const char *name : {"cc-395-2/5", "cc-203-1/2-rational", "cc-periodic-1025"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 16000 / tanner_code_k(code.get()), 3, 1);
        std::vector<settings> forms = {{}, {{"rule", "normalized-min-sum"}, {"picks", "one"}}};
        if (tanner_code_period(code.get()) == 1)
            forms.insert(forms.end(), {{{"picks", "one"}},
                                       {{"precision", "float"}},
                                       {{"rule", "normalized-min-sum"}, {"precision", "float"}}});
        for (const char *schedule : schedules)
            for (settings options : forms) {
                options.insert({{"schedule", schedule}, {"window", "10"}});
                const decoded result = decode(code.get(), link.received, options);
                CPPUNIT_ASSERT_MESSAGE(name + std::string(schedule),
                                       result.message == link.message);
                CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
            }
    }
}

TEST(the_picks_follow_from_the_iterations_as_in_the_thesis)
{
    const settings eds = {{"schedule", "eds"}};
    CPPUNIT_ASSERT_EQUAL(std::string("20400"), settled("cc-203-1/2", eds, "updates"));
    CPPUNIT_ASSERT_EQUAL(std::string("39600"), settled("cc-395-2/5", eds, "updates"));
    CPPUNIT_ASSERT_EQUAL(std::string("8"),
                         settled("cc-203-1/2", {{"schedule", "modified-eds"}}, "clamp"));
    assert_no_decoder("cc-203-1/2",
                      {{"schedule", "eds"}, {"rule", "offset-min-sum"}, {"offset", "1,0.5"}},
                      {"offset=", "one number"});
}

TEST(each_block_gets_its_picks_and_early_stop_saves_most)
{
    const auto code = open_code("cc-203-1/2");
    const size_t blocks = 40;
    const soft hopeless =
        transmission(code.get(), blocks * 204, -1, 2, {{"ending", "open"}}).received;
    const std::pair<const char *, double> edges_of_a_pick[] = {
        {"rbp", 1}, {"node-wise-rbp", 6}, {"eds", 18}};
    for (const auto &[schedule, edges] : edges_of_a_pick)
        for (const char *picks : {"one", "many"}) {
            const settings options = {{"schedule", schedule}, {"picks", picks},
                                      {"updates", "1000"},    {"window", "12"},
                                      {"ending", "open"},     {"early_stop", "off"},
                                      {"sync", "off"}};
            const double expected = blocks * 1000 * edges;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(expected,
                                         double(decode(code.get(), hopeless, options).edge_updates),
                                         expected / 20);
        }
    const soft easy = transmission(code.get(), blocks * 204, 2, 3).received;
    CPPUNIT_ASSERT_LESS(blocks * 20400.0 * 18 / 10,
                        double(decode(code.get(), easy, {{"schedule", "eds"}}).edge_updates));
}

TEST(eds_beats_flooding_at_equal_work)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 40000, 1.4, 4);
    const auto errors = [&](settings options) {
        options.emplace("iterations", "25");
        return count_errors(decode(code.get(), link.received, options).message, link.message);
    };
    const size_t flooding = errors({{"schedule", "flooding"}, {"precision", "float"}});
    for (const char *picks : {"one", "many"})
        CPPUNIT_ASSERT_LESS(flooding / 4, errors({{"schedule", "eds"}, {"picks", picks}}));
}

TEST(many_picks_give_the_same_however_they_are_run)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 3000, 2, 6);
    for (const char *schedule : schedules)
        assert_reproducible(code.get(), link.received,
                            {{"schedule", schedule}, {"window", "5"}, {"iterations", "20"}});
}

TEST(jobs_on_threads_decode_as_well)
{
    for (const char *name : {"cc-203-1/2", "cc-periodic-1025"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 100000 / tanner_code_k(code.get()), 3.5, 5);
        const settings options = {{"schedule", "eds"}, {"window", "8"}, {"threads", "2"}};
        CPPUNIT_ASSERT(decode(code.get(), link.received, options).message == link.message);
    }
}

// Release 1.0 ran these schedules in float, where it took each of these changes.
TEST(a_running_stream_goes_over_to_float_and_loses_no_bit)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 24000, 3, 7);
    const settings large_clamp = {{"rule", "normalized-min-sum"}, {"clamp", "100"}};
    const settings in_float = {{"precision", "float"}};
    const std::vector<settings> routes[] = {{large_clamp, {}, large_clamp},
                                            {in_float, large_clamp, {}}};
    const settings starts[] = {{{"schedule", "eds"}, {"perturb", "on"}},
                               {{"schedule", "rbp"}, {"flip_patterns", "on"}},
                               {{"schedule", "node-wise-rbp"}, {"threads", "2"}}};
    for (const auto &route : routes)
        for (const settings &start : starts) {
            const settings options = plus(start, {{"window", "10"}});
            const auto decoder = make_decoder(code.get(), options);
            const size_t part = link.received.size() / 4;
            decoded result;
            for (size_t i = 0; i < 3; i++) {
                result.push(decoder.get(), &link.received[i * part], part);
                result.update(decoder.get(), plus(options, route[i]));
                CPPUNIT_ASSERT_EQUAL(std::string("float"), in_force(decoder.get(), "precision"));
            }
            assert_refused(
                [&] {
                    result.update(decoder.get(), plus(options, {{"precision", "int8"}}));
                },
                {"precision cannot change"});
            result.push(decoder.get(), &link.received[3 * part], link.received.size() - 3 * part);
            CPPUNIT_ASSERT_EQUAL(TANNER_DONE, result.finish(decoder.get()));
            CPPUNIT_ASSERT(result.message == link.message);
            CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
        }
}

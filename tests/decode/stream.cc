// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;
using namespace tanner_cxx;

namespace
{

// Terms of one entry closer than a vector, hardly any memory, and a column that is not sent.
const char *const awkward_codes[] = {
    "1 D D^3\nD^3 D^2 1\n",
    "1+D+D^2 1+D^2\nexpand: no\n",
    "1+D D^5+D^17 D^40 0\nD^9 1+D^63 D^2+D^31 1+D^64\n",
    "D D 0\n0 1 1\n",
    "1 D^7 D^30 0 D^11\nD^3 1+D^21 0 D^9 D^50\n0 D^13 1 D^77 D^2\npunctured: 1\n",
};

size_t errors_within(const bits &a, const bits &b, size_t start, size_t end)
{
    size_t errors = 0;
    for (size_t i = start; i < end; i++)
        errors += a.at(i) != b.at(i);
    return errors;
}

// Outside the message bits from `start` to `end` all is right and says so. Inside, no segment is
// called good unless it is.
void assert_damage_within(const decoded &result, const bits &message, size_t start, size_t end)
{
    CPPUNIT_ASSERT_EQUAL(message.size(), result.message.size());
    for (const auto &p : result.parts) {
        if (p.start + p.count <= start || p.start >= end)
            CPPUNIT_ASSERT_MESSAGE(std::to_string(p.start), p.ok);
        if (p.ok)
            CPPUNIT_ASSERT_EQUAL(
                size_t{0}, errors_within(result.message, message, p.start, p.start + p.count));
    }
}

} // namespace

TEST(any_polynomial_matrix_decodes_at_any_length)
{
    for (const char *text : awkward_codes) {
        const auto code = parse_code(text, "awkward");
        for (const size_t instants : {1, 63, 64, 65, 256, 4096, 4097, 9000}) {
            const transmission link(code.get(), instants, 0, instants);
            soft input = clean(link.sent, 4);
            for (size_t i = 5; i < input.size(); i += 97)
                input[i] *= -0.5F;
            for (const settings &options :
                 {settings{}, settings{{"precision", "float"}},
                  settings{{"schedule", instants % 2 ? "eds" : "node-wise-rbp"}}}) {
                const auto result = decode(code.get(), input, options);
                CPPUNIT_ASSERT_MESSAGE(text, result.message == link.message);
                CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
            }
        }
    }
}

TEST(results_depend_on_neither_instruction_set_nor_cuts)
{
    std::vector<code_ptr> codes;
    codes.push_back(open_code("cc-203-1/2"));
    codes.push_back(open_code("cc-395-2/5"));
    for (const char *text : awkward_codes)
        codes.push_back(parse_code(text, text));
    for (const auto &code : codes) {
        const transmission link(code.get(), 5000, 1.5, 1);
        for (const char *rule : {"sum-product", "offset-min-sum"})
            assert_reproducible(code.get(), link.received,
                                {{"rule", rule}, {"window", "10"}, {"iterations", "30"}});
        assert_reproducible(code.get(), link.received,
                            {{"schedule", "eds"}, {"window", "10"}, {"iterations", "3"}});
    }
}

TEST(the_waterfall_is_where_sum_product_has_it)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 1000000, 1.4, 2);
    CPPUNIT_ASSERT_LESSEQUAL(size_t{30},
                             count_errors(decode(code.get(), link.received).message, link.message));
}

// With no tail the last bits stand in no check at all, and are as bad as the channel.
TEST(the_last_bits_are_as_safe_as_the_middle)
{
    const auto code = open_code("cc-203-1/2");
    const size_t instants = 3000, size = 3 * instants, piece = 300;
    size_t last = 0, middle = 0, last_if_open = 0;
    const settings open = {{"ending", "open"}};
    for (unsigned seed = 0; seed < 60; seed++) {
        const transmission link(code.get(), instants, 0.8, seed);
        const auto result = decode(code.get(), link.received);
        last += errors_within(result.message, link.message, size - piece, size);
        middle += errors_within(result.message, link.message, size / 2, size / 2 + piece);

        const transmission cut(code.get(), instants, 3, seed, open);
        last_if_open += errors_within(decode(code.get(), cut.received, open).message, cut.message,
                                      size - piece, size);
    }
    CPPUNIT_ASSERT_GREATER(size_t{100}, middle);
    CPPUNIT_ASSERT_LESSEQUAL(middle, last);
    CPPUNIT_ASSERT_GREATER(size_t{100}, last_if_open);
}

TEST(a_recording_that_was_cut_off_is_noticed)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 5000, 4, 3);
    const soft cut(link.received.begin(), link.received.begin() + 6 * 4000);
    CPPUNIT_ASSERT(!decode(code.get(), cut).parts.back().ok);
    const auto result = decode(code.get(), cut, {{"ending", "open"}});
    CPPUNIT_ASSERT_EQUAL(size_t{3 * 4000}, result.message.size());
    CPPUNIT_ASSERT_EQUAL(size_t{0}, errors_within(result.message, link.message, 0, 3 * 3500));
}

TEST(a_stream_that_ends_early_or_late_is_whole_or_says_that_it_is_not)
{
    const char *const texts[] = {"1+D^2 1+D+D^2\nexpand: no", "1+D^7+D^30 1+D^11+D^24\nexpand: no",
                                 nullptr};
    const settings choices[] = {
        {}, {{"precision", "float"}}, {{"threads", "2"}}, {{"schedule", "eds"}}};
    for (const char *text : texts) {
        const auto code = text ? parse_code(text, text) : open_code("cc-203-1/2");
        for (int change = -400; change < 200; change += std::abs(change) < 70 ? 1 : 7) {
            // The lengths cross the end of a segment, of 256 or 832 instants.
            const size_t instants = change % 5 ? (text ? 512 : 832) + change % 9 : 0;
            transmission link(code.get(), instants, 0, change);
            soft input = clean(link.sent, 4);
            input.resize(std::max(1, int(input.size()) + change));
            const auto result = decode(code.get(), input, choices[std::abs(change) % 4]);
            const bool said_fine = result.failures() == 0 && result.outcome != TANNER_FAILED;
            CPPUNIT_ASSERT(!said_fine || result.message == link.message);
            if (change >= -30 && change <= (text ? 1 : 200))
                CPPUNIT_ASSERT_MESSAGE(tanner_code_name(code.get()) +
                                           (" " + std::to_string(change)) + result.complaint,
                                       said_fine);
            if (change == 0 || (change >= -30 && change < 0))
                CPPUNIT_ASSERT_EQUAL(change ? TANNER_WARNING : TANNER_DONE, result.outcome);
        }
    }
}

TEST(it_recovers_from_any_outage_at_any_setting)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 24000, 4, 4);
    std::mt19937 random(5);
    const auto sign = [&] { return random() & 1 ? 1.0F : -1.0F; };
    const std::function<float()> outages[] = {
        [] { return 0.0F; },
        [] { return NAN; },
        [&] { return sign() * float(random() % 100) / 20; },
        [&] { return sign() * INFINITY; },
    };
    const settings choices[] = {{},
                                {{"clamp", "30"}, {"window", "16"}},
                                {{"clamp", "5"}, {"iterations", "40"}},
                                {{"rule", "min-sum"}, {"scale", "5"}},
                                {{"rule", "offset-min-sum"}, {"early_stop", "off"}},
                                {{"precision", "float"}, {"iterations", "40"}, {"window", "16"}},
                                {{"schedule", "eds"}, {"iterations", "40"}, {"window", "16"}},
                                {{"perturb", "on"}, {"flip_patterns", "on"}}};
    for (const auto &outage : outages) {
        soft input = link.received;
        std::generate(input.begin() + 6 * 4000, input.begin() + 6 * 19000, outage);
        for (const auto &options : choices) {
            const auto result = decode(code.get(), input, options);
            assert_damage_within(result, link.message, 3 * 3000, 3 * 20000);
            CPPUNIT_ASSERT_GREATER(size_t{10}, result.failures());
        }
    }
}

// Saturation must not wear a strong stream down, however long it is swept.
TEST(saturated_posteriors_never_collapse)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 20000, 5, 6);
    for (const char *rule : {"sum-product", "min-sum", "offset-min-sum"})
        for (const char *clamp : {"4", "10.5", "15", "30"})
            for (const char *scale : {"1", "3"})
                CPPUNIT_ASSERT(decode(code.get(), link.received,
                                      {{"rule", rule},
                                       {"clamp", clamp},
                                       {"scale", scale},
                                       {"early_stop", "off"},
                                       {"iterations", "300"}})
                                   .message == link.message);
}

TEST(it_joins_a_stream_late)
{
    for (const char *name : {"cc-203-1/2", "cc-395-2/5"}) {
        const auto code = open_code(name);
        const long n = long(tanner_code_n(code.get())), k = long(tanner_code_k(code.get()));
        const transmission link(code.get(), 30000, 2, 7);
        const soft late(link.received.begin() + 7777 * n, link.received.end());
        const bits rest(link.message.begin() + 7777 * k, link.message.end());
        for (const char *schedule : {"layered", "eds"})
            assert_damage_within(decode(code.get(), late, {{"schedule", schedule}}), rest, 0,
                                 8 * k * tanner_code_memory(code.get()));
    }
}

TEST(output_never_lags_by_more_than_the_latency)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 30000, 4, 8);
    for (const size_t window : {2, 10, 64}) {
        const auto decoder = make_decoder(code.get(), {{"window", std::to_string(window)}});
        const size_t latency = tanner_decoder_latency(decoder.get());
        decoded all;
        size_t worst = 0;
        for (size_t t = 1; t <= 30000; t++) {
            all.push(decoder.get(), &link.received[6 * (t - 1)], 6);
            worst = std::max(worst, 3 * t - all.message.size());
        }
        CPPUNIT_ASSERT_EQUAL(latency - 3, worst);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(3.0 * 204 * double(window), double(latency),
                                     0.1 * double(latency));
    }
}

// Each bit of this code is in one check, so its extrinsic value is that check's message.
TEST(soft_output_is_exact_where_there_are_no_cycles)
{
    const auto code = parse_code("1 D^5 D^70\n", "tree");
    const soft input = transmission(code.get(), 9000, 0, 9, {{"ending", "open"}}).received;
    const std::pair<settings, double> choices[] = {
        {{}, 0.5},
        {{{"precision", "float"}}, 2e-3},
        {{{"schedule", "rbp"}, {"picks", "one"}}, 2e-3},
        {{{"schedule", "rbp"}, {"precision", "float"}}, 2e-3},
        {{{"schedule", "eds"}, {"precision", "float"}}, 2e-3},
        {{{"schedule", "eds"}, {"picks", "one"}}, 2e-3}};
    for (auto [options, tolerance] : choices) {
        options.insert({{"ending", "open"},
                        {"span", "sent"},
                        {"output", "extrinsic"},
                        {"early_stop", "off"},
                        {"sync", "off"}});
        const soft found = decode(code.get(), input, options).values;
        CPPUNIT_ASSERT_EQUAL(input.size(), found.size());
        for (size_t t = 70; t < 9000; t++) {
            const double a = input[3 * (t - 5) + 1], b = input[3 * (t - 70) + 2];
            if (std::abs(a) < 7 && std::abs(b) < 7)
                CPPUNIT_ASSERT_DOUBLES_EQUAL(-2 * std::atanh(std::tanh(a / 2) * std::tanh(b / 2)),
                                             found[3 * t], tolerance);
        }
    }
}

TEST(early_stop_leaves_no_bit_without_extrinsic_value)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 16000, 0, 10);
    const soft found = decode(code.get(), clean(link.sent, 4), {{"output", "extrinsic"}}).values;
    for (size_t i = 0; i < link.message.size(); i++)
        CPPUNIT_ASSERT(link.message[i] ? found.at(i) > 0 : found.at(i) < 0);
}

TEST(a_list_gives_each_sweep_its_own_factor)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 20000, 2.5, 11);
    const auto with = [&](const char *factor) {
        return decode(code.get(), link.received,
                      {{"rule", "normalized-min-sum"}, {"factor", factor}});
    };
    CPPUNIT_ASSERT(with("0.8,0.8,0.8").message == link.message);
    CPPUNIT_ASSERT(with("0.05,0.05,0.8").message == link.message);
    CPPUNIT_ASSERT_GREATER(size_t{1000}, count_errors(with("0.8,0.05").message, link.message));
}

TEST(settings_change_in_mid_stream_without_loss)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 40000, 2.5, 12);
    const std::vector<settings> courses[] = {
        {{{"precision", "float"}},
         {{"precision", "float"}, {"rule", "min-sum"}},
         {{"precision", "float"}, {"perturb", "on"}, {"flip_patterns", "on"}}},
        {{{"schedule", "eds"}},
         {{"schedule", "node-wise-rbp"}, {"rule", "min-sum"}},
         {{"schedule", "modified-eds"}, {"updates", "9000"}, {"flip_patterns", "on"}}}};
    for (const auto &course : courses) {
        const auto decoder = make_decoder(code.get(), course[0]);
        decoded all;
        for (size_t done = 0, turn = 1; done < link.received.size(); done += 50000, turn++) {
            all.push(decoder.get(), &link.received[done],
                     std::min<size_t>(50000, link.received.size() - done));
            all.update(decoder.get(), course[turn % 3]);
        }
        all.finish(decoder.get());
        CPPUNIT_ASSERT(all.message == link.message && all.failures() == 0);
    }
}

// SPDX-License-Identifier: GPL-3.0-or-later
// The schedules of a frame.
#include "support/run.h"

extern "C" {
#include "decode/ranking.h"
#include "kernels/kernels.h"
}

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

using namespace support;
using tanner_cxx::code_ptr;
using tanner_cxx::make_decoder;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

using rows = std::vector<std::vector<uint32_t>>;
using numbers = std::vector<double>;

const std::string serial_schedules[] = {"shuffled",      "wbf-layered", "rbp",
                                        "node-wise-rbp", "eds",         "modified-eds"};
const std::string all_schedules[] = {"flooding", "layered",       "shuffled", "wbf-layered",
                                     "rbp",      "node-wise-rbp", "eds",      "modified-eds"};

bool is_serial(const std::string &schedule)
{
    return std::count(std::begin(serial_schedules), std::end(serial_schedules), schedule) > 0;
}

bool is_eds(const std::string &schedule)
{
    return schedule.find("eds") != std::string::npos;
}

// Each serial schedule with many picks and with one.
std::vector<settings> serial_forms()
{
    std::vector<settings> forms;
    for (const auto &schedule : serial_schedules)
        for (const char *picks : {"many", "one"})
            forms.push_back({{"schedule", schedule}, {"picks", picks}});
    return forms;
}

settings as_in_its_paper(const std::string &schedule, const char *iterations)
{
    return {{"schedule", schedule},
            {"picks", is_serial(schedule) ? "one" : "auto"},
            {"precision", "float"},
            {"iterations", iterations}};
}

std::string name_of(const settings &options)
{
    std::string name;
    for (const auto &[option, value] : options)
        name.append(option).append("=").append(value).append(" ");
    return name;
}

code_ptr code_of(const rows &h, size_t columns)
{
    std::vector<uint32_t> row, column;
    for (uint32_t r = 0; r < h.size(); r++) {
        row.insert(row.end(), h[r].size(), r);
        column.insert(column.end(), h[r].begin(), h[r].end());
    }
    return code_ptr(tanner_cxx::checked(tanner_code_from_ones, h.size(), columns, row.data(),
                                        column.data(), row.size()));
}

soft posteriors(const tanner_code *code, const soft &input, settings options)
{
    options.insert(
        {{"output", "posterior"}, {"span", "sent"}, {"precision", "float"}, {"early_stop", "off"}});
    return decode(code, input, options).values;
}

// The magnitude of the message on an edge, from those of all the check's inputs.
using check_rule = std::function<double(numbers inputs, size_t edge, int iteration)>;

double sum_product(numbers inputs, size_t edge, int)
{
    double product = 1;
    inputs.erase(inputs.begin() + long(edge));
    for (const double input : inputs)
        product *= std::tanh(input / 2);
    return 2 * std::atanh(product);
}

double least_other(numbers inputs, size_t edge)
{
    inputs[edge] = 1e9;
    return *std::min_element(inputs.begin(), inputs.end());
}

// Jones, Valles, Smith and Villasenor, "Approximate-min* constraint node updating for LDPC code
// decoding". This box-plus is not associative; an input joins once a smaller one is known.
double approx_min_star(const numbers &inputs, size_t edge, int)
{
    double least = 1e9, rest = 1e9;
    for (const double input : inputs) {
        rest = linear_box_plus(rest, std::max(least, input));
        least = std::min(least, input);
    }
    return inputs[edge] == least ? rest : linear_box_plus(rest, least);
}

// The textbook, in which positive means 0.
struct reference {
    const rows &h;
    check_rule rule;
    numbers q;
    std::vector<numbers> m;
    int iteration = 0;
    long owed = 0;
    bool in_turn = false;
    numbers residual;
    std::vector<size_t> order;

    double fresh(size_t c, size_t e) const
    {
        numbers magnitudes;
        double sign = 1;
        for (size_t other = 0; other < h[c].size(); other++) {
            const double input = q[h[c][other]] - m[c][other];
            magnitudes.push_back(std::abs(input));
            sign *= other != e && input < 0 ? -1 : 1;
        }
        return sign * std::min(rule(magnitudes, e, iteration), 12.0);
    }

    // Sends all messages that pass `chosen`, computed from the same state.
    void send(const std::function<bool(size_t, size_t)> &chosen)
    {
        const reference before = *this;
        for (size_t c = 0; c < h.size(); c++)
            for (size_t e = 0; e < h[c].size(); e++)
                if (chosen(c, e)) {
                    m[c][e] = before.fresh(c, e);
                    q[h[c][e]] += m[c][e] - before.m[c][e];
                    owed--;
                }
    }

    void sort_by_wbf()
    {
        numbers flip(q.size()), metric;
        for (size_t v = 0; v < q.size(); v++)
            flip[v] = -1.3 * std::abs(q[v]);
        for (const auto &check : h)
            for (const uint32_t v : check) {
                double sign = -1, weight = 1e9;
                for (const uint32_t other : check) {
                    sign *= q[other] < 0 ? -1 : 1;
                    weight = other == v ? weight : std::min(weight, std::abs(q[other]));
                }
                flip[v] += sign * weight;
            }
        for (const auto &check : h) {
            std::multiset<double> sorted;
            for (const uint32_t v : check)
                sorted.insert(-flip[v]);
            metric.push_back(*++sorted.begin() - *sorted.begin());
        }
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(),
                         [&](size_t a, size_t b) { return metric[a] > metric[b] + 1e-9; });
    }

    bool pick_edge(bool whole_check)
    {
        size_t check = 0, edge = 0;
        double best = 0;
        for (size_t c = 0; c < h.size(); c++)
            for (size_t e = 0; e < h[c].size(); e++)
                if (const double r = std::abs(fresh(c, e) - m[c][e]); r > best + 1e-9)
                    best = r, check = c, edge = e;
        send([&](size_t c, size_t e) { return c == check && (whole_check || e == edge); });
        return best > 0;
    }

    bool pick_bit(bool modified)
    {
        const size_t bit = std::max_element(residual.begin(), residual.end()) - residual.begin();
        for (size_t turn = 0; turn < (in_turn ? h.size() : 1); turn++) {
            const numbers old = q;
            send([&](size_t c, size_t) {
                return (!in_turn || c == turn) && std::count(h[c].begin(), h[c].end(), bit) > 0;
            });
            for (size_t v = 0; v < q.size(); v++)
                if (std::abs(q[v] - old[v]) > 0x1p-14)
                    residual[v] =
                        std::abs((q[v] - old[v]) / (q[v] + old[v]) * (modified ? old[v] : 1));
        }
        residual[bit] = 0;
        return *std::max_element(residual.begin(), residual.end()) > 0;
    }

    void iterate(const std::string &schedule, bool sort_once)
    {
        for (const auto &check : h)
            owed += long(check.size());
        if (schedule == "wbf-layered" && (iteration == 0 || !sort_once))
            sort_by_wbf();
        if (schedule == "flooding")
            send([](size_t, size_t) { return true; });
        for (size_t v = 0; schedule == "shuffled" && v < q.size(); v++)
            send([&](size_t c, size_t e) { return h[c][e] == v; });
        for (size_t i = 0; schedule.find("layered") != std::string::npos && i < h.size(); i++)
            send([&](size_t c, size_t) { return c == order[i]; });
        while (owed > 0 && (schedule.back() == 'p' ? pick_edge(schedule != "rbp")
                                                   : pick_bit(schedule != "eds")))
            ;
        iteration++;
    }

    reference(const rows &matrix, const soft &input, check_rule chosen)
        : h(matrix), rule(std::move(chosen)), order(h.size())
    {
        for (const float value : input) {
            q.push_back(-value);
            residual.push_back(std::abs(value));
        }
        for (const auto &check : h)
            m.emplace_back(check.size());
        std::iota(order.begin(), order.end(), 0);
    }
};

soft weak_values(size_t count, std::mt19937 &random)
{
    soft values(count);
    for (float &value : values)
        value = float(random()) / float(std::mt19937::max()) * 6 - 3;
    return values;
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

TEST(each_schedule_agrees_with_the_textbook)
{
    // No 4-cycles, and one check too wide for a vector.
    const rows h = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9},
                    {0, 10, 11, 12},
                    {1, 10, 13, 14, 19},
                    {2, 11, 13, 15},
                    {3, 12, 14, 15, 16},
                    {4, 10, 16, 17},
                    {5, 11, 14, 17, 18},
                    {6, 12, 13, 18},
                    {7, 15, 17, 19},
                    {8, 16, 18, 19}};
    const auto code = code_of(h, 20);
    const std::pair<settings, check_rule> rules[] = {
        {{}, sum_product},
        {{{"rule", "approx-min-star"}}, approx_min_star},
        {{{"rule", "normalized-min-sum"}, {"factor", "0.6,0.9"}},
         [](const numbers &in, size_t e, int iteration) {
             return least_other(in, e) * (iteration ? 0.9 : 0.6);
         }},
        {{{"rule", "offset-min-sum"}, {"offset", "0.25"}},
         [](const numbers &in, size_t e, int) { return std::max(least_other(in, e) - 0.25, 0.0); }},
    };
    std::mt19937 random(1);
    for (const auto &schedule : all_schedules)
        for (auto [options, rule] : rules) {
            options.insert({{"schedule", schedule}, {"clamp", "12"}, {"iterations", "2"}});
            for (int frame = 0; frame < 4; frame++) {
                const bool once = schedule == "wbf-layered" && frame == 3;
                const bool in_turn = is_eds(schedule) && frame >= 2;
                // Across frames, the lanes change nothing in the shuffled schedule.
                const bool many = schedule == "shuffled" && frame >= 2;
                settings asked = options;
                if (once)
                    asked.emplace("sort", "once");
                if (is_serial(schedule))
                    asked.emplace("picks", many ? "many" : (in_turn ? "one-in-turn" : "one"));
                const soft input = weak_values(20, random),
                           found = posteriors(code.get(), input, asked);
                reference textbook(h, input, rule);
                textbook.in_turn = in_turn;
                textbook.iterate(schedule, once);
                textbook.iterate(schedule, once);
                for (size_t v = 0; v < 20; v++)
                    CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(schedule, -textbook.q[v], found.at(v),
                                                         1e-3);
            }
        }
}

TEST(sum_product_is_exact_on_a_tree_under_every_schedule)
{
    const rows h = {{0, 1, 2}, {2, 3, 4, 5}, {5, 6}, {0, 7, 8}, {8, 9, 10}, {2, 11, 12}, {12, 13}};
    const auto code = code_of(h, 14);
    std::mt19937 random(2);
    for (int frame = 0; frame < 6; frame++) {
        soft input = weak_values(14, random);
        if (frame % 2)
            input[2] = input[8] = 0;
        numbers odds[2] = {numbers(14), numbers(14)};
        for (uint32_t word = 0; word < 1 << 14; word++) {
            const auto bit = [&](uint32_t v) { return word >> v & 1; };
            if (std::any_of(h.begin(), h.end(), [&](const auto &check) {
                    return std::count_if(check.begin(), check.end(), bit) % 2;
                }))
                continue;
            double sum = 0;
            for (uint32_t v = 0; v < 14; v++)
                sum += bit(v) ? input[v] : 0;
            for (uint32_t v = 0; v < 14; v++)
                odds[bit(v)][v] += std::exp(sum);
        }
        std::vector<settings> forms = serial_forms();
        forms.insert(forms.end(), {{{"schedule", "flooding"}}, {{"schedule", "layered"}}});
        for (const settings &form : forms) {
            const soft found = posteriors(code.get(), input, form);
            for (size_t v = 0; v < 14; v++)
                CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(
                    name_of(form), std::log(odds[1][v] / odds[0][v]), found.at(v), 1e-3);
        }
    }
}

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

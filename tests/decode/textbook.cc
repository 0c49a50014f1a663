// SPDX-License-Identifier: GPL-3.0-or-later
// The schedules of a frame, against plain code that follows the papers and against exact
// posteriors.
#include "decode/schedules.h"

#include <cmath>
#include <numeric>
#include <set>

using namespace support;
using tanner_cxx::settings;

namespace
{

using numbers = std::vector<double>;

const std::string all_schedules[] = {"flooding", "layered",       "shuffled", "wbf-layered",
                                     "rbp",      "node-wise-rbp", "eds",      "modified-eds"};

bool is_eds(const std::string &schedule)
{
    return schedule.find("eds") != std::string::npos;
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

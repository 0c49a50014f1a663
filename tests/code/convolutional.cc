// SPDX-License-Identifier: GPL-3.0-or-later
// The shift-register encoder and its tail.
#include "code/matrices.h"

#include <algorithm>
#include <cmath>

using namespace matrices;

static const settings open_end = {{"ending", "open"}};

TEST(the_textbook_recursive_code_has_its_impulse_response)
{
    // The parity is the message times (1 + D^2) / (1 + D + D^2).
    const code_ptr code = parse_code("expand: no\n1+D^2 1+D+D^2", "rsc");
    CPPUNIT_ASSERT(bits({1, 1, 0, 1, 0, 1, 0, 0, 0, 1, 0, 1}) ==
                   encode(code.get(), {1, 0, 0, 0, 0, 0}, open_end));
    bits ended = {1, 1, 0, 1, 0, 1, 1, 1};
    ended.resize(8 + 64);
    CPPUNIT_ASSERT(ended == encode(code.get(), {1}));
}

TEST(any_polynomial_matrix_encodes_and_ends)
{
    std::mt19937 random(8);
    for (int i = 0; i < 300; i++) {
        const size_t rows = 1 + random() % 4, width = rows + 1 + random() % (i % 50 ? 4 : 90);
        const unsigned memory = 1 + random() % (i % 3 ? 4 : 150);
        const code_ptr code = parse_code(random_polynomials(rows, width, memory, random), "random");
        assert_encodes_random(code.get(), i % 10 ? random() % 200 : 5000, random);
    }
}

TEST(k_comes_from_the_rank)
{
    std::mt19937 random(9);
    const struct {
        const char *text;
        columns info;
    } cases[] = {{"1+D D^2+D^3 1+D^2\n1 D^2 1+D", {0, 1}}, // The second is the first / (1 + D).
                 {"1 D 1 0\n0 1 D D^2\n1 0 1+D^2 D^3\n0 0 0 0", {0, 3}},
                 {"1 1 1+D\n1 1+D^3 1+D", {0}}, // Equal without delay.
                 {"D^5 D^3 D^4", {0, 2}},       // Nothing without delay.
                 {"1 1 D\n0 0 D^7", {0}}};
    for (const auto &c : cases) {
        const code_ptr code = parse_code(c.text, "text");
        CPPUNIT_ASSERT_MESSAGE(c.text, c.info == info_columns(code.get()));
        assert_encodes_random(code.get(), 100, random);
    }
}

// Tries all tails of this length in lexicographic order; empty if none ends the message.
static bits first_tail(const tanner_code *code, const bits &message, size_t length)
{
    const size_t count = length * tanner_code_k(code);
    for (size_t tail = 0; tail < size_t(1) << count; tail++) {
        bits whole = message;
        for (size_t i = count; i-- > 0;)
            whole.push_back(tail >> i & 1);
        bits sent = encode(code, whole, open_end);
        if (satisfies(code, sent))
            return sent;
    }
    return {};
}

static size_t guard_of(const tanner_code *code)
{
    return size_t(std::ceil(64.0 / double(tanner_code_n(code))));
}

// Adds an instant of zeros, the closing word and the guard. All columns of the code are sent.
static bits closed(const tanner_code *code, bits sent, size_t length)
{
    const size_t n = tanner_code_n(code);
    bits lone(tanner_code_k(code));
    lone[0] = 1;
    bits word = first_tail(code, lone, length);
    while (std::count(word.end() - long(n), word.end(), 1) == 0)
        word.resize(word.size() - n);
    sent.resize(sent.size() + n);
    std::transform(word.rbegin(), word.rend(), sent.rbegin(), sent.rbegin(), std::bit_xor<>());
    sent.resize(sent.size() + guard_of(code) * n);
    return sent;
}

TEST(the_tail_is_the_shortest_and_smallest_plus_the_closing_word)
{
    std::mt19937 random(10);
    for (int tried = 0; tried < 40;) {
        const size_t rows = 1 + random() % 2, width = rows + 1 + random() % 3;
        const code_ptr code = parse_code(random_polynomials(rows, width, 3, random), "random");
        const size_t k = tanner_code_k(code.get()),
                     tail = tanner_code_tail(code.get()) - 1 - guard_of(code.get());
        if (!tanner_code_is_convolutional(code.get()) || tail == 0 || tail * k > 8)
            continue;
        tried++;
        // The messages that a shorter tail ends are a subspace, so a few tries leave it.
        bool all_needed = false;
        for (int i = 0; i < 3 || (!all_needed && i < 30); i++) {
            const bits message = support::random_bits(12 * k, random);
            CPPUNIT_ASSERT(closed(code.get(), first_tail(code.get(), message, tail), tail) ==
                           encode(code.get(), message));
            all_needed |= first_tail(code.get(), message, tail - 1).empty();
        }
        CPPUNIT_ASSERT(all_needed);
    }
}

TEST(the_tails_of_the_built_in_codes_never_change)
{
    const struct {
        const char *name;
        size_t tail;
        uint32_t digest;
    } cases[] = {{"cc-203-1/2", 189, 44598770}, {"cc-395-2/5", 545, 4270991836}};
    for (const auto &c : cases) {
        const code_ptr code = open_code(c.name);
        CPPUNIT_ASSERT_EQUAL(c.tail, tanner_code_tail(code.get()));
        bits message(6000);
        for (size_t i = 0; i < message.size(); i++)
            message[i] = i * i % 1009 % 2;
        const bits sent = encode(code.get(), message);
        assert_encodes(code.get(), message, sent);
        uint32_t digest = 0;
        for (const uint8_t bit : sent)
            digest = 1000003 * digest + bit;
        CPPUNIT_ASSERT_EQUAL(c.digest, digest);
    }
}

TEST(a_code_with_too_much_state_needs_an_open_end)
{
    std::string text = "1+D^65535 1+D^30000";
    for (int column = 2; column < 100; column++)
        text.insert(0, "D^" + std::to_string(column) + " ");
    const code_ptr code = parse_code(text, "long");
    assert_refused([&] { encode(code.get(), {1}); }, {"long", "65535 bits", "ending=open"});

    std::mt19937 random(11);
    const bits sent = encode(code.get(), support::random_bits(99 * 70000, random), open_end);
    const auto at = [&](size_t t, size_t delay, size_t column) {
        return t < delay ? 0 : sent[100 * (t - delay) + column];
    };
    size_t wrong = 0;
    for (size_t t = 0; t < 70000; t += 7) {
        int sum = at(t, 0, 98) ^ at(t, 65535, 98) ^ at(t, 0, 99) ^ at(t, 30000, 99);
        for (size_t column = 0; column < 98; column++)
            sum ^= at(t, 99 - column, column);
        wrong += sum;
    }
    CPPUNIT_ASSERT_EQUAL(size_t(0), wrong);
}

TEST(a_file_names_information_and_punctured_columns)
{
    std::mt19937 random(12);
    const std::string matrix = "1+D^70 1 D^9 0\nD^3 0 1+D 1\n";
    CPPUNIT_ASSERT(columns({0, 2}) == info_columns(parse_code(matrix, "h").get()));
    const code_ptr whole = parse_code(matrix + "info: 1 3", "h");
    CPPUNIT_ASSERT(columns({1, 3}) == info_columns(whole.get()));
    assert_encodes_random(whole.get(), 500, random);

    const code_ptr punctured = parse_code("Punctured = 2\n" + matrix + "info: 1, 3", "h");
    const bits message = support::random_bits(4000, random);
    CPPUNIT_ASSERT(encode(whole.get(), message, {{"puncture", "1101"}}) ==
                   encode(punctured.get(), message));

    assert_refused([&] { parse_code(matrix + "info: 0 1", "h"); }, {"h:3:", "column 1", "is 0 2"});
    assert_refused([&] { parse_code(matrix + "punctured: 0-2", "h"); }, {"h:3:", "at most 2"});
}

TEST(a_file_may_name_the_default_window)
{
    const auto window_of = [](const code_ptr &code, const settings &options) {
        return std::string(tanner_options_get(
            tanner_decoder_options(make_decoder(code.get(), options).get()), "window"));
    };
    const std::string matrix = "1+D^90 1+D+D^70\n";
    const code_ptr code = parse_code(matrix + "window: 5\n", "f");
    CPPUNIT_ASSERT_EQUAL(std::string("5"), window_of(code, {}));
    CPPUNIT_ASSERT_EQUAL(std::string("9"), window_of(code, {{"window", "9"}}));
    const code_ptr derived(checked(tanner_code_with_info, code.get(),
                                   tanner_code_info_columns(code.get()), size_t{1}));
    CPPUNIT_ASSERT_EQUAL(std::string("5"), window_of(derived, {}));

    assert_refused([&] { parse_code(matrix + "window: 1\n", "f"); }, {"f:2:", "2 to 100000"});
    assert_refused([&] { parse_code("window: 4\nwindow: 5\n" + matrix, "f"); },
                   {"f:2:", "already"});
    assert_refused([] { parse_code("window: 4\n1 1 0\n0 1 1\n", "f"); }, {"block code"});
}

// SPDX-License-Identifier: GPL-3.0-or-later
// Time-varying codes, long tails, and going between block and convolutional codes.
#include "code/matrices.h"

#include <algorithm>
#include <map>

using namespace matrices;

namespace
{

// The number of checks, and of bits, of each degree in a frame or a period.
std::array<std::map<size_t, size_t>, 2> degrees_of(const code_ptr &code)
{
    const size_t period = tanner_code_period(code.get());
    const size_t each = tanner_code_checks(code.get()) / period;
    std::array<std::map<size_t, size_t>, 2> degree, count;
    for (const auto &[row, column, delay] : ones(code.get())) {
        degree[0][row]++;
        degree[1][column * period + (row / each + period - delay % period) % period]++;
    }
    for (size_t side = 0; side < 2; side++)
        for (const auto &[node, edges] : degree[side])
            count[side][edges]++;
    return count;
}

template <class Make>
code_ptr derive(Make make, const std::string &name, size_t instants)
{
    return code_ptr(checked(make, open_code(name).get(), instants));
}

} // namespace

TEST(periodic_codes_have_the_weights_of_the_paper_and_no_cycles_of_four)
{
    std::mt19937 random(1);
    for (size_t memory = 4; memory < 400; memory += 1 + memory / 12) {
        const code_ptr code(checked(tanner_code_periodic, memory, random() % 5));
        const size_t period = memory - 1;
        CPPUNIT_ASSERT_EQUAL(memory, tanner_code_memory(code.get()));
        CPPUNIT_ASSERT_EQUAL(period, tanner_code_period(code.get()));
        const decltype(degrees_of(code)) expected = {{{{5, period}}, {{2, period}, {3, period}}}};
        CPPUNIT_ASSERT(expected == degrees_of(code));
        CPPUNIT_ASSERT(girth_of(code) >= 6);
        for (int i = 0; i < 4; i++)
            assert_encodes_random(code.get(), random() % (5 * memory), random);
    }
    assert_refused([] { checked(tanner_code_periodic, 1, 0); }, {"2 to 65535"});
}

TEST(the_built_in_periodic_codes_never_change)
{
    const struct {
        const char *name, *fingerprint;
        size_t tail;
    } cases[] = {{"cc-periodic-1025", "15f976", 2274},
                 {"cc-periodic-2049", "58e276", 4450},
                 {"cc-periodic-4097", "778ac1", 8802}};
    for (const auto &c : cases) {
        const code_ptr code = open_code(c.name);
        CPPUNIT_ASSERT_EQUAL(std::string(c.fingerprint), fingerprint(code.get()).substr(0, 6));
        CPPUNIT_ASSERT_EQUAL(c.tail, tanner_code_tail(code.get()));
        CPPUNIT_ASSERT_EQUAL(size_t(6), girth_of(code));
    }
}

TEST(a_periodic_file_is_read_written_and_encoded)
{
    std::mt19937 random(2);
    // The second instant's checks must be added before they give its parity.
    const std::string rows = "1+D^4 1 D\nD^2 0 1+D^3\n1 1+D^5 1\nD 1 D^2\n";
    const code_ptr code = parse_code("tanner-periodic: 1\nperiod: 2\n" + rows, "f");
    CPPUNIT_ASSERT(tanner_code_k(code.get()) == 1 && tanner_code_checks(code.get()) == 4);
    for (size_t instants = 0; instants < 20; instants++)
        assert_encodes_random(code.get(), instants, random);
    CPPUNIT_ASSERT(
        fingerprint(code.get()) !=
        fingerprint(
            parse_code("period: 4\n1+D^4 1 D\nD^2 1 D^3\n1 1+D^5 D\nD 1 D^2\n", "other").get()));

    const scratch folder;
    const code_ptr original(checked(tanner_code_unwrap, open_code("ccsds-ar4ja-1024-1/2").get()));
    CPPUNIT_ASSERT_EQUAL(TANNER_DONE,
                         tanner_code_export(original.get(), (folder / "p.hd").c_str(), nullptr));
    const code_ptr back = open_code(folder / "p.hd");
    const bits message = support::random_bits(4000, random);
    CPPUNIT_ASSERT_EQUAL(fingerprint(original.get()), fingerprint(back.get()));
    CPPUNIT_ASSERT(encode(original.get(), message) == encode(back.get(), message));

    const auto refused = [](const std::string &text, std::initializer_list<std::string> words) {
        assert_refused([&] { parse_code(text, "f"); }, words);
    };
    refused("tanner-periodic: 2\nperiod: 2\n" + rows, {"f:1:", "version '2'"});
    refused("tanner-periodic: 1\n" + rows, {"period:"});
    refused("period: 3\n" + rows, {"4 rows", "cut short"});
    refused("period: 0\n" + rows, {"f:1:", "1 to 65535"});
    refused("period: 2\n1 1\n1 1/(1+D)", {"f:3:", "fraction"});
    refused("period: 2\n1 1+D\nD D^2", {"instant 1", "not independent"});
    refused("period: 2\n1 1+D\n1 D^2", {"column 0", "info:"});
    refused("period: 2\n1 1\n1 1", {"delay"});
}

TEST(terms_make_the_same_code_as_text)
{
    const code_ptr code = open_code("cc-periodic-1025");
    columns row, column, delay;
    for (const auto &one : ones(code.get())) {
        row.push_back(one[0]);
        column.push_back(one[1]);
        delay.push_back(one[2]);
    }
    const auto make = [&](size_t period) {
        return code_ptr(checked(tanner_code_from_terms, 1024, 2, period, row.data(), column.data(),
                                delay.data(), row.size()));
    };
    CPPUNIT_ASSERT_EQUAL(fingerprint(code.get()), fingerprint(make(1024).get()));
    assert_refused([&] { make(1000); }, {"period 1000"});
}

TEST(codes_with_much_state_have_a_tail)
{
    std::mt19937 random(3);
    for (const auto &[rows, width, memory] :
         {std::array<unsigned, 3>{3, 5, 3000}, {12, 20, 700}, {1, 2, 9000}}) {
        std::string text;
        for (size_t i = 0; i < size_t(rows) * width; i++) {
            const bool own = i % width == width - rows + i / width;
            text += own ? "1+" : "";
            text += own || random() % rows < 3 ? "D^" + std::to_string(1 + random() % memory) : "0";
            text += (i + 1) % width ? " " : "\n";
        }
        const code_ptr code = parse_code(text, "long");
        CPPUNIT_ASSERT(tanner_code_tail(code.get()) > 0);
        for (const size_t instants : {0U, 1U, 2 * memory}) {
            const bits message = support::random_bits(instants * tanner_code_k(code.get()), random);
            const bits sent = encode(code.get(), message);
            assert_encodes(code.get(), message, sent);
            const auto zeros = std::find(sent.rbegin(), sent.rend(), 1) - sent.rbegin();
            CPPUNIT_ASSERT_EQUAL(long((63 + width) / width), zeros / long(width));
        }
    }
}

TEST(unwrapping_keeps_degrees_rate_and_girth)
{
    std::mt19937 random(4);
    for (const char *name : {"wifi-648-1/2", "wimax-576-3/4B", "nr-bg2-z16", "ccsds-ar4ja-1024-2/3",
                             "ccsds-tc-128", "dvbs2-short-1/2"}) {
        const code_ptr block = open_code(name), stream(checked(tanner_code_unwrap, block.get()));
        const size_t period = tanner_code_period(stream.get());
        CPPUNIT_ASSERT(degrees_of(block) == degrees_of(stream));
        CPPUNIT_ASSERT_EQUAL(tanner_code_n(block.get()), period * tanner_code_n(stream.get()));
        CPPUNIT_ASSERT_EQUAL(tanner_code_k(block.get()), period * tanner_code_k(stream.get()));
        CPPUNIT_ASSERT(girth_of(stream) >= girth_of(block));
        assert_encodes_random(stream.get(), 2 * period + random() % period, random);
    }
    const auto unwrap = [](const code_ptr &code) { checked(tanner_code_unwrap, code.get()); };
    assert_refused([&] { unwrap(open_code("cc-203-1/2")); }, {"already"});
    assert_refused([&] { unwrap(parse_code("1 1 0\n0 1 1", "odd")); }, {"odd", "only 1 equal"});
    assert_refused([&] { unwrap(parse_code("1 1 1 1\n0 0 0 0", "empty")); }, {"row 1"});
}

TEST(a_terminated_block_begins_as_the_stream_does)
{
    std::mt19937 random(5);
    for (const char *name :
         {"cc-203-1/2", "cc-395-2/5", "cc-203-1/2-rational", "cc-periodic-1025"}) {
        const code_ptr stream = open_code(name);
        for (const size_t instants : {1, 777}) {
            const code_ptr block = derive(tanner_code_terminated, name, instants);
            CPPUNIT_ASSERT(!tanner_code_is_convolutional(block.get()));
            const bits message =
                support::random_bits(instants * tanner_code_k(stream.get()), random);
            const bits frame = encode(block.get(), message), whole = encode(stream.get(), message);
            assert_encodes(block.get(), message, frame);
            CPPUNIT_ASSERT(frame.size() < whole.size());
            CPPUNIT_ASSERT(std::equal(frame.begin(),
                                      frame.begin() + long(instants * tanner_code_n(stream.get())),
                                      whole.begin()));
        }
    }
}

// The stream that goes round the ring for ever satisfies each check.
TEST(a_tail_biting_block_is_a_ring)
{
    std::mt19937 random(6);
    for (const auto &[name, instants] : {std::pair<std::string, size_t>{"cc-203-1/2", 500},
                                         {"cc-395-2/5", 97},
                                         {"cc-periodic-1025", 3072}}) {
        const code_ptr stream = open_code(name),
                       ring = derive(tanner_code_tail_biting, name, instants);
        const size_t period = tanner_code_period(stream.get()), z = instants / period;
        const size_t width = tanner_code_n(stream.get());
        const size_t each = tanner_code_checks(stream.get()) / period;
        CPPUNIT_ASSERT_EQUAL(z, tanner_code_circulant(ring.get()));
        CPPUNIT_ASSERT(tanner_code_k(ring.get()) >= instants * tanner_code_k(stream.get()));
        const bits frame =
            encode(ring.get(), support::random_bits(tanner_code_k(ring.get()), random));
        CPPUNIT_ASSERT_EQUAL(instants * width, frame.size());
        bits checks(instants * each);
        for (const auto &[row, column, delay] : ones(stream.get())) {
            for (size_t t = row / each; t < instants; t += period) {
                const size_t then = (t + 1000 * instants - delay) % instants;
                checks[t * each + row % each] ^=
                    frame[(then % period * width + column) * z + then / period];
            }
        }
        CPPUNIT_ASSERT(std::count(checks.begin(), checks.end(), 1) == 0);
    }
    assert_refused([] { derive(tanner_code_tail_biting, "cc-periodic-1025", 1000); },
                   {"multiple of 1024"});
    assert_refused([] { derive(tanner_code_tail_biting, "wifi-648-1/2", 10); },
                   {"block code already"});
    assert_refused([] { derive(tanner_code_terminated, "cc-203-1/2", 0); }, {"use 1 to"});
    assert_refused([] { derive(tanner_code_terminated, "cc-203-1/2", 1 << 30); }, {"use 1 to"});
}

// SPDX-License-Identifier: GPL-3.0-or-later
// Which columns hold the message, and in what order.
#include "code/matrices.h"

extern "C" {
#include "code/encode/parity.h"
#include "code/matrix/matrix.h"
}

#include <algorithm>

using namespace matrices;

// Columns of even weight, and sums of circulants, make many of these tables deficient in rank.
static std::string random_shifts(size_t rows, size_t width, size_t z, std::mt19937 &random)
{
    const unsigned filled = 3 + random() % 8;
    std::string text = std::to_string(width) + " " + std::to_string(rows) + " " + std::to_string(z);
    for (size_t i = 0; i < rows * width; i++) {
        const size_t shift = random() % z;
        text += i % width ? " " : "\n";
        if (i && random() % 10 >= filled) {
            text += "-1";
            continue;
        }
        text += std::to_string(shift);
        if (random() % 4 == 0)
            text += "+" + std::to_string((shift + 1 + random() % (z - 1)) % z);
    }
    return text;
}

TEST(circulants_give_the_same_message_columns_as_their_bits)
{
    std::mt19937 random(22);
    size_t deficient = 0, scattered = 0;
    for (size_t trial = 0; trial < 300; trial++) {
        const size_t rows = trial ? 1 + random() % 6 : 90, width = rows + 1 + random() % 5;
        const size_t z = trial == 0 ? 4 : trial % 3 ? 2 + random() % 70 : 2 << random() % 6;
        const code_ptr code = parse_code(random_shifts(rows, width, z, random), "shifts");
        tanner_graph plain{};
        bits parity(width * z);
        checked(tanner_graph_expand, &plain, tanner_code_graph(code.get()));
        checked(tanner_choose_parity, &plain, parity.data());
        tanner_graph_free(&plain);
        columns expected;
        for (uint32_t column = 0; column < parity.size(); column++)
            if (!parity[column])
                expected.push_back(column);
        CPPUNIT_ASSERT(expected == info_columns(code.get()));
        deficient += tanner_code_rank(code.get()) < rows * z;
        scattered += expected.back() + 1 != expected.size();
    }
    CPPUNIT_ASSERT(deficient > 30 && scattered > 100);
}

TEST(a_code_opens_although_its_encoder_would_be_too_large)
{
    // Every column has one 1 in each of the six block rows, so five checks are redundant.
    std::mt19937 random(23);
    std::string text = "12 6 16381";
    for (size_t i = 0; i < 72; i++)
        text += (i % 12 ? " " : "\n") + std::to_string(random() % 16381);
    const code_ptr code = parse_code(text, "shifts");
    CPPUNIT_ASSERT_EQUAL(size_t(6 * 16381 + 5), tanner_code_k(code.get()));
    assert_refused([&] { make_encoder(code.get()); }, {"dense system"});
}

TEST(a_message_order_holds_in_every_decoder)
{
    std::mt19937 random(24);
    for (const char *name : {"wifi-648-1/2", "nr-bg2-z16", "dvbs2-short-1/4"}) {
        const code_ptr plain = open_code(name);
        columns order = info_columns(plain.get());
        std::rotate(order.begin(), order.begin() + 37, order.end());
        std::shuffle(order.begin() + 100, order.end() - 5, random);
        const code_ptr code(
            checked(tanner_code_with_message_order, plain.get(), order.data(), order.size()));
        CPPUNIT_ASSERT(info_columns(code.get()) == order && !tanner_code_warning(code.get()));

        const bits message = support::random_bits(order.size(), random);
        bits in_columns(order.size());
        for (size_t bit = 0; bit < order.size(); bit++)
            in_columns[order[bit]] = message[bit];
        const bits sent = encode(code.get(), message);
        CPPUNIT_ASSERT(sent == encode(plain.get(), in_columns));

        std::vector<settings> decoders = {{}, {{"precision", "float"}}, {{"schedule", "rbp"}}};
        if (sent.size() == tanner_code_columns(code.get()))
            decoders.insert(decoders.end(),
                            {{{"rule", "binary"}}, {{"rule", "weighted-bit-flip"}}});
        const auto llrs = support::clean(sent, 8);
        for (const settings &options : decoders) {
            const auto decoder = make_decoder(code.get(), options);
            bits decoded;
            auto keep = [&](const tanner_report *report) {
                decoded.insert(decoded.end(), report->bits, report->bits + report->count);
            };
            tanner_decoder_push(decoder.get(), llrs.data(), llrs.size(), sink<decltype(keep)>,
                                &keep);
            tanner_decoder_finish(decoder.get(), sink<decltype(keep)>, &keep, nullptr);
            CPPUNIT_ASSERT(decoded == message);
        }
    }
}

TEST(a_file_gives_a_message_order_or_is_warned_of)
{
    const std::string rows = "1 1 0 1 0\n0 1 1 0 1\n";
    const code_ptr sorted = parse_code(rows + "info: 2 0-1", "f");
    CPPUNIT_ASSERT(info_columns(sorted.get()) == columns({0, 1, 2}));
    CPPUNIT_ASSERT(std::string(tanner_code_warning(sorted.get())).find("rising") !=
                   std::string::npos);
    const code_ptr ordered = parse_code(rows + "message-order: 2 0-1", "f");
    CPPUNIT_ASSERT(info_columns(ordered.get()) == columns({2, 0, 1}));
    CPPUNIT_ASSERT(!tanner_code_warning(ordered.get()));
    assert_refused([&] { parse_code(rows + "info: 0-2\nmessage-order: 2 0-1", "f"); }, {"f:4:"});
}

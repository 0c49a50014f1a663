// SPDX-License-Identifier: GPL-3.0-or-later
// What both kinds of encoder promise: cuts, instruction sets, ends and the puncture mask.
#include "code/matrices.h"

using namespace matrices;

static void append(void *user, const uint8_t *sent, size_t count)
{
    bits &all = *static_cast<bits *>(user);
    all.insert(all.end(), sent, sent + count);
}

TEST(output_depends_neither_on_cuts_nor_on_the_instruction_set)
{
    const settings options = {{"padding", "marked"}, {"puncture", "1101111"}};
    std::mt19937 random(13);
    for (const char *name :
         {"cc-203-1/2", "cc-395-2/5", "wifi-648-1/2", "wimax-2304-5/6", "nr-bg2-z7", "nr-bg1-z208",
          "dvbs2-short-8/9", "dvbs2-short-1/4", "ccsds-ar4ja-4096-1/2", "ccsds-c2"}) {
        const code_ptr code = open_code(name);
        const size_t k = tanner_code_k(code.get());
        const bits message = support::random_bits(11 * k + 20000, random);
        const bits expected = encode(code.get(), message, options);
        support::for_each_isa([&](const std::string &isa) {
            const auto encoder = make_encoder(code.get(), options);
            // Finishing leaves it as new for the next size of cut.
            for (const size_t longest : {size_t(9), 3 * k + 200, message.size()}) {
                bits sent;
                for (size_t done = 0, count; done < message.size(); done += count) {
                    count = std::min<size_t>(random() % longest, message.size() - done);
                    tanner_encoder_push(encoder.get(), &message[done], count, append, &sent,
                                        nullptr);
                }
                tanner_encoder_finish(encoder.get(), append, &sent, nullptr);
                CPPUNIT_ASSERT_MESSAGE(isa + " " + name, sent == expected);
            }
        });
    }
}

TEST(padding_comes_before_the_tail)
{
    std::mt19937 random(14);
    for (const char *name : {"cc-203-1/2", "wifi-648-1/2"}) {
        const code_ptr code = open_code(name);
        const size_t k = tanner_code_k(code.get());
        for (const size_t length : {size_t(0), size_t(1), 2 * k - 1, 2 * k, 2 * k + 1}) {
            const bits message = support::random_bits(length, random);
            bits filled = message, marked = message, sent;
            filled.resize((length + k - 1) / k * k);
            marked.push_back(1);
            marked.resize((length + k) / k * k);
            assert_encodes(code.get(), marked,
                           encode(code.get(), message, {{"padding", "marked"}}));

            const auto encoder = make_encoder(code.get());
            tanner_error err{};
            CPPUNIT_ASSERT(
                tanner_encoder_push(encoder.get(), message.data(), length, append, &sent, &err));
            CPPUNIT_ASSERT_EQUAL(length / k * tanner_code_n(code.get()), sent.size());
            CPPUNIT_ASSERT_EQUAL(length % k ? TANNER_WARNING : TANNER_DONE,
                                 tanner_encoder_finish(encoder.get(), append, &sent, &err));
            CPPUNIT_ASSERT_EQUAL(length % k != 0, std::string(err.message).find("padding=marked") !=
                                                      std::string::npos);
            assert_encodes(code.get(), filled, sent);
        }
    }
}

TEST(the_mask_runs_on_over_frames_and_the_tail)
{
    const std::string mask = "0111101";
    std::mt19937 random(15);
    for (const char *name : {"cc-395-2/5", "nr-bg2-z16"}) {
        const code_ptr code = open_code(name);
        const bits message = support::random_bits(8000, random);
        const bits whole = encode(code.get(), message);
        bits expected;
        for (size_t i = 0; i < whole.size(); i++)
            if (mask[i % mask.size()] == '1')
                expected.push_back(whole[i]);
        CPPUNIT_ASSERT(expected == encode(code.get(), message, {{"puncture", mask}}));
    }
}

TEST(a_byte_above_one_is_reported_and_keeps_its_position)
{
    const code_ptr code = open_code("wifi-648-1/2");
    support::for_each_isa([&](const std::string &) {
        for (const size_t index : {0, 70, 323}) {
            for (const uint8_t byte : {2, 3, 128, 255}) {
                bits message(324, 1), sent;
                message[index] = byte;
                tanner_error err{};
                CPPUNIT_ASSERT(!tanner_encoder_push(make_encoder(code.get()).get(), message.data(),
                                                    message.size(), append, &sent, &err));
                CPPUNIT_ASSERT(std::string(err.message).find("byte " + std::to_string(index)) == 0);
                message[index] = byte & 1;
                CPPUNIT_ASSERT(sent == encode(code.get(), message));
            }
        }
    });
}

TEST(message_bits_map_to_their_outputs)
{
    const auto map = [](const char *name, const char *mask, std::vector<uint64_t> indices) {
        const code_ptr code = open_code(name);
        const auto encoder = make_encoder(code.get(), {{"puncture", mask}});
        for (uint64_t &index : indices)
            index = tanner_encoder_output_index(encoder.get(), index);
        return indices;
    };
    using list = std::vector<uint64_t>;
    CPPUNIT_ASSERT(list({0, 3, 4, 6, 6'000'000'003}) ==
                   map("cc-203-1/2", "", {0, 1, 2, 3, 3'000'000'001}));
    CPPUNIT_ASSERT(list({0, 3, 3, 5}) == map("cc-203-1/2", "1110", {0, 1, 2, 3}));
    CPPUNIT_ASSERT(list({0, 0, 0, 1, 100}) == map("nr-bg2-z2", "", {0, 3, 4, 5, 20}));
}

TEST(options_of_decoders_are_refused)
{
    const code_ptr code = open_code("wifi-648-1/2");
    const settings of_decoder = {{"iterations", "7"}};
    assert_refused([&] { make_encoder(code.get(), of_decoder); }, {"iterations"});
    assert_refused([&] { make_encoder(code.get(), {{"puncture", "12"}}); }, {"'12'"});
}

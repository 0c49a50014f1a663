// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

extern "C" {
#include "base/crc.h"
#include "base/scrambler.h"
}

using support::bits;

namespace
{

// With the catalogues' check value, which is the CRC of "123456789".
const std::pair<tanner_crc_model, uint32_t> catalogue[] = {
    {tanner_crc16_ccitt, 0x29B1},
    {tanner_crc32_zlib, 0xCBF43926},
    {{3, 0x3, 0, 0x7, false}, 0x4},           // GSM
    {{5, 0x05, 0x1F, 0x1F, true}, 0x19},      // USB
    {{16, 0x1021, 0xB2AA, 0, true}, 0x63D0},  // RIELLO, whose initial value is no palindrome
    {{24, 0x864CFB, 0, 0, false}, 0xCDE703}}; // 24A

uint32_t long_division(const tanner_crc_model &model, bits message)
{
    const size_t length = message.size(), width = model.width;
    message.resize(length + width);
    for (size_t i = 0; i < width; i++)
        message[i] ^= model.initial >> (width - 1 - i) & 1;
    for (size_t i = 0; i < length; i++)
        for (size_t j = 1; message[i] && j <= width; j++)
            message[i + j] ^= model.polynomial >> (width - j) & 1;
    uint32_t remainder = 0;
    for (size_t i = 0; i < width; i++)
        remainder |= uint32_t{message[length + i]} << (model.reflected ? i : width - 1 - i);
    return remainder ^ model.final_xor;
}

// The stages are numbered from 1, and the sum of the tapped ones enters the first.
bits shift_register(bits stages, const std::vector<size_t> &taps, bool from_feedback, size_t count)
{
    bits sequence;
    while (sequence.size() < count) {
        uint8_t sum = 0;
        for (const size_t tap : taps)
            sum ^= stages[tap - 1];
        sequence.push_back(from_feedback ? sum : stages.back());
        stages.pop_back();
        stages.insert(stages.begin(), sum);
    }
    return sequence;
}

} // namespace

TEST(crcs_of_bytes_have_the_published_check_values)
{
    const auto digits = reinterpret_cast<const uint8_t *>("123456789");
    for (const auto &[model, check] : catalogue) {
        tanner_crc crc;
        tanner_crc_init(&crc, model);
        for (size_t cut = 0; cut <= 9; cut++) {
            const uint32_t so_far = tanner_crc_bytes(&crc, crc.of_nothing, digits, cut);
            CPPUNIT_ASSERT_EQUAL(check, tanner_crc_bytes(&crc, so_far, digits + cut, 9 - cut));
        }
    }
}

TEST(crcs_of_any_width_and_any_number_of_bits_equal_long_division)
{
    std::mt19937 random(1);
    for (unsigned width = 1; width <= 32; width++) {
        for (size_t length = 0; length < 100; length++) {
            const auto draw = [&] { return uint32_t(random()) >> (32 - width); };
            const tanner_crc_model model = {width, draw() | 1, draw(), draw(), random() % 2 == 0};
            tanner_crc crc;
            tanner_crc_init(&crc, model);
            const bits message = support::random_bits(length, random);
            const size_t cut = random() % (length + 1);
            const uint32_t so_far = tanner_crc_bits(&crc, crc.of_nothing, message.data(), cut);
            CPPUNIT_ASSERT_EQUAL(long_division(model, message),
                                 tanner_crc_bits(&crc, so_far, message.data() + cut, length - cut));
        }
    }
}

TEST(scramblers_add_the_sequence_of_the_standards_register_from_any_offset)
{
    constexpr size_t count = 70000, total = count + 32768;
    const std::pair<tanner_lfsr, bits> cases[] = {
        {tanner_lfsr_ccsds, shift_register(bits(8, 1), {1, 3, 5, 8}, false, total)},
        {tanner_lfsr_dvb,
         shift_register({1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0}, {14, 15}, true, total)}};
    std::mt19937 random(2);
    for (const auto &[lfsr, sequence] : cases) {
        bits table(lfsr.period);
        const tanner_scrambler scrambler = tanner_scrambler_over(table.data(), lfsr);
        for (size_t i = 0; i < 32; i++)
            CPPUNIT_ASSERT_EQUAL(lfsr.first_bits >> (31 - i) & 1, uint32_t{sequence[i]});
        for (const size_t phase : {size_t{0}, size_t{77}, size_t{lfsr.period} - 1}) {
            const uint64_t offset = phase + (uint64_t{lfsr.period} << 40);
            bits message = support::random_bits(count, random), wanted = message;
            for (size_t i = 0; i < count; i++)
                wanted[i] ^= sequence[phase + i];
            auto llrs = support::clean(message, 3);
            tanner_scramble_bits(&scrambler, offset, message.data(), count);
            tanner_scramble_llrs(&scrambler, offset, llrs.data(), count);
            CPPUNIT_ASSERT(message == wanted && llrs == support::clean(wanted, 3));
        }
    }
}

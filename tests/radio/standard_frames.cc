// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/standard_frames.h"

#include "support/link.h"

namespace station
{

static void append_symbol(samples &signal, std::complex<float> symbol)
{
    signal.insert(signal.end(), 4, symbol);
}

static float sign_of(uint64_t bits)
{
    return bits & 1 ? -1 : 1;
}

samples pl_frame(unsigned code, size_t count, std::mt19937 &random)
{
    const uint32_t rows[] = {0x90AC2DDD, 0x55555555, 0x33333333, 0x0F0F0F0F,
                             0x00FF00FF, 0x0000FFFF, 0xFFFFFFFF};
    uint32_t word = 0;
    for (unsigned row = 0; row < 7; row++)
        word ^= code >> (7 - row) & 1 ? rows[row] : 0;
    samples signal;
    const std::complex<float> turn(0, 1), even(1, 1), odd(-1, 1);
    for (unsigned i = 0; i < 26; i++)
        append_symbol(signal, sign_of(0x18D2E82 >> (25 - i)) * (i % 2 ? odd : even));
    for (unsigned i = 0; i < 64; i++)
        append_symbol(signal,
                      sign_of(word >> (31 - i / 2) ^ (i & code) ^ 0x719D83C953422DFA >> (63 - i)) *
                          (i % 2 ? odd : even) * (code & 128 ? turn : 1));
    for (size_t i = 0; i < count; i++)
        append_symbol(signal, {sign_of(random()), sign_of(random())});
    return signal;
}

samples telemetry_frame(const tanner_code *code, const bytes &frame, bool is_qpsk)
{
    bytes message, sent;
    for (size_t i = 0; i < 8 * frame.size(); i++)
        message.push_back(frame[i / 8] >> (7 - i % 8) & 1);
    for (unsigned i = 0; i < 64; i++)
        sent.push_back(0x034776C7272895B0 >> (63 - i) & 1);
    for (const uint8_t bit : support::encode(code, message))
        sent.push_back(bit);
    samples signal;
    for (size_t i = 0; i < sent.size(); i += 1 + is_qpsk)
        append_symbol(signal, {sign_of(sent[i]), is_qpsk ? sign_of(sent[i + 1]) : 0});
    return signal;
}

} // namespace station

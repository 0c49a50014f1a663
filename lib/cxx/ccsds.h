// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over tanner/ccsds.h.
#ifndef TANNER_CXX_CCSDS_H
#define TANNER_CXX_CCSDS_H

#include "cxx/collector.h"
#include "cxx/modem.h"

#include <vector>

namespace tanner_cxx
{

using ccsds_decoder_ptr =
    std::unique_ptr<tanner_ccsds_decoder, deleter<tanner_ccsds_decoder_destroy>>;

// Demodulators seldom give true LLRs, so `scale` is auto unless it is given.
inline ccsds_decoder_ptr make_ccsds_decoder(const tanner_code *code, bool qpsk,
                                            const std::string &randomizer = "auto",
                                            settings options = {})
{
    options.emplace("scale", "auto");
    return ccsds_decoder_ptr(checked(tanner_ccsds_decoder_create, code, qpsk, randomizer.c_str(),
                                     make_options(options).get()));
}

inline std::string why_frames_fail(const tanner_code *code, const tanner_ccsds_counts &counts)
{
    const size_t marker = marker_bits(tanner_ccsds_marker(code)).size(), n = tanner_code_n(code);
    if (counts.failed_spacing <= marker || counts.failed_spacing == marker + n)
        return "the checks fail, so the signal is too weak, or has another code or randomizer";
    return "the markers have " + std::to_string(counts.failed_spacing - marker) +
           " values between them, but " + tanner_code_name(code) + " sends " + std::to_string(n) +
           "; use the code of that length";
}

inline std::vector<uint8_t> encode_cltu(const tanner_code *code, const uint8_t *bytes, size_t count,
                                        const std::string &tail)
{
    std::vector<uint8_t> bits;
    collector<const uint8_t *, size_t> keep{
        [&](auto piece, size_t size) { bits.insert(bits.end(), piece, piece + size); }};
    if (tanner_error err{};
        !keep.call_with(&err, tanner_cltu_encode, code, bytes, count, tail.c_str()))
        raise(err);
    return bits;
}

} // namespace tanner_cxx

#endif

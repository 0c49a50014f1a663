// SPDX-License-Identifier: GPL-3.0-or-later
// The readers of DVB-S2's BBFRAMEs and of CCSDS's frames.
#include "targets.h"

#include "cxx/ccsds.h"

extern "C" {
#include "link/dvbs2/streams.h"
}

#include <algorithm>
#include <cmath>

namespace fuzz
{

// Each frame has a byte of flags and one of length before it.
void bbframes(const std::string &input)
{
    tanner_streams streams;
    tanner_streams_init(&streams, {input.size() % 4 == 1, input.size() % 2 == 1, -1});
    auto check = [&](const uint8_t *bytes, size_t count, bool ok) {
        require(streams.settings.gives_bbframes ||
                    (count == TANNER_TS_PACKET && bytes[0] == 0x47 && (ok || bytes[1] >= 0x80)),
                "a packet is whole, and flagged if it failed");
    };
    for (size_t at = 0; at + 12 <= input.size(); at += 12) {
        const auto flags = static_cast<uint8_t>(input[at]);
        std::vector<uint8_t> frame(10 + 4 * size_t{static_cast<uint8_t>(input[at + 1])},
                                   flags >> 4);
        std::copy_n(&input[at + 2], 10, frame.begin());
        if (flags & 1)
            frame[9] = tanner_crc_bytes(&streams.crc, 0, frame.data(), 9);
        if (flags & 2)
            tanner_streams_gap(&streams);
        tanner_streams_push(&streams, frame.data(), frame.size(), flags & 4,
                            tanner_cxx::sink<decltype(check)>, &check);
    }
}

// Each pair of bytes adds the start of a CLTU, or a run of one value. Telemetry has the same
// marker.
void ccsds(const std::string &input)
{
    using namespace tanner_cxx;
    static const code_ptr telecommand = open_code("ccsds-tc-128");
    static const code_ptr telemetry = open_code("nr-bg2-z2");
    static const std::vector<uint8_t> cltu =
        encode_cltu(telecommand.get(), std::vector<uint8_t>(16).data(), 16, "ccsds");
    const auto decoder = make_ccsds_decoder((input.size() & 1 ? telemetry : telecommand).get(),
                                            input.size() & 2, "auto", {{"iterations", "3"}});
    uint64_t pushed = 0, next = 0;
    auto check = [&](const tanner_ccsds_frame *frame) {
        require(frame->position >= next && frame->position <= pushed + 64,
                "frames come in order, and from the input");
        require(frame->count > 0 && frame->count <= TANNER_MAX_CLTU_BYTES, "a frame has bytes");
        next = frame->position + 1;
    };
    for (size_t at = 0; at + 2 <= std::min<size_t>(input.size(), 400); at += 2) {
        const auto kind = static_cast<int8_t>(input[at]);
        std::vector<float> llrs(static_cast<uint8_t>(input[at + 1]),
                                kind == 2 ? NAN : static_cast<float>(kind));
        for (size_t i = 0; kind % 2 != 0 && i < llrs.size(); i++)
            llrs[i] *= cltu[i] ? 1 : -1;
        pushed += llrs.size();
        tanner_ccsds_decoder_push(decoder.get(), llrs.data(), llrs.size(), sink<decltype(check)>,
                                  &check);
    }
    tanner_ccsds_decoder_finish(decoder.get(), sink<decltype(check)>, &check, nullptr);
}

} // namespace fuzz

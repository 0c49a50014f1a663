// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership over the C API of packets and rate matching.
#ifndef TANNER_CXX_PACKETS_H
#define TANNER_CXX_PACKETS_H

#include "cxx/core.h"

#include <tanner/matching.h>
#include <tanner/packet.h>

namespace tanner_cxx
{

using matching_ptr = std::unique_ptr<tanner_matching, deleter<tanner_matching_destroy>>;
using matched_encoder_ptr =
    std::unique_ptr<tanner_matched_encoder, deleter<tanner_matched_encoder_destroy>>;
using matched_decoder_ptr =
    std::unique_ptr<tanner_matched_decoder, deleter<tanner_matched_decoder_destroy>>;
using packet_format_ptr =
    std::unique_ptr<tanner_packet_format, deleter<tanner_packet_format_destroy>>;
using packet_encoder_ptr =
    std::unique_ptr<tanner_packet_encoder, deleter<tanner_packet_encoder_destroy>>;
using packet_decoder_ptr =
    std::unique_ptr<tanner_packet_decoder, deleter<tanner_packet_decoder_destroy>>;
using harq_sender_ptr = std::unique_ptr<tanner_harq_sender, deleter<tanner_harq_sender_destroy>>;
using burst_finder_ptr = std::unique_ptr<tanner_burst_finder, deleter<tanner_burst_finder_destroy>>;

inline matched_decoder_ptr make_matched_decoder(const tanner_matching *matching,
                                                const settings &values = {})
{
    return matched_decoder_ptr(
        checked(tanner_matched_decoder_create, matching, make_options(values).get()));
}

inline packet_decoder_ptr make_packet_decoder(const tanner_packet_format *format,
                                              const settings &values, size_t memory)
{
    return packet_decoder_ptr(
        checked(tanner_packet_decoder_create, format, make_options(values).get(), memory));
}

} // namespace tanner_cxx

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
/** @file Packets of 1 to 65,536 bytes over either kind of code. docs/packets.md lists the metadata.
 *
 *  Whatever cannot be encoded or decoded leaves on the message port `failed`, with the `reason` in
 *  its metadata. For retransmission, connect a decoder's port `feedback` to the encoder's. */
#ifndef GNURADIO_TANNER_PACKETS_H
#define GNURADIO_TANNER_PACKETS_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

#include <vector>

namespace gr::tanner
{

/** Of a whole link: give both ends the same, and each takes its part. */
struct packet_settings {
    std::string puncture; /**< A mask. */
    std::string rates; /**< For HARQ with incremental redundancy instead, such as "5/6,2/3,1/2". */
    /** The positions that `rates` leave out of the block's own code, the first to go first. Empty
     *  for the default order. They repeat after `order_length`, for which 0 means the code's n. */
    std::vector<uint32_t> order;
    size_t order_length = 0;

    size_t history = 256;      /**< Packets that an encoder keeps, to send more of them. */
    size_t transmissions = 16; /**< Of one packet, before the encoder gives it up. */
    size_t memory = 16 << 20;  /**< Bytes in which a decoder keeps the values of failed packets. */
    std::vector<code> codes;   /**< Others that a decoder knows without being told by metadata. */

    std::string code_key = "code", length_key = "packet_len", frame_start_key = "frame_start";
};

/** PDUs of bytes on `in` become PDUs of bits, one per byte, on `out`. */
class GR_TANNER_API packet_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_encoder>;
    static sptr make(const code &code, const packet_settings &settings = {});

    /** While the PDUs that wait on `in` take more than about so many bytes, the oldest leave on
     *  `failed`. 0 sets no limit, and the default is 256 MiB. */
    virtual void set_backlog(size_t bytes) = 0;

    /** Any thread may call these two. They hold from the next packet on. A refusal throws
     *  std::invalid_argument and changes nothing. */
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

/** The same for tagged streams, whose tags are the metadata. No packet has to fit a buffer. */
class GR_TANNER_API tagged_packet_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<tagged_packet_encoder>;
    static sptr make(const code &code, const packet_settings &settings = {});

    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

/** PDUs of float LLRs on `in`, with or without padding, become PDUs of bytes on `out`. */
class GR_TANNER_API packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<packet_decoder>;
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    /** As packet_encoder's. */
    virtual void set_backlog(size_t bytes) = 0;

    virtual decoder_status status() const = 0;
    /** As packet_encoder's. Packets of the latest earlier settings still decode. */
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

/** The same for tagged streams. */
class GR_TANNER_API tagged_packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<tagged_packet_decoder>;
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    virtual decoder_status status() const = 0;
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

/** Cuts packets from a continuous stream of LLRs, and gives PDUs of bytes on `out`. One may
 *  begin at each `frame_start` tag, and its header says where it ends. */
class GR_TANNER_API burst_packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<burst_packet_decoder>;
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    virtual decoder_status status() const = 0;
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif

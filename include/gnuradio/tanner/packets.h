// SPDX-License-Identifier: GPL-3.0-or-later
/** @file
 *  These blocks send packets of 1 to 65,536 bytes over either kind of code.
 *  docs/reference/packet-layer.md lists the metadata.
 *
 *  A packet that cannot be encoded or decoded leaves on the message port `failed`, with the
 *  `reason` in its metadata. For retransmission (HARQ), connect a decoder's port `feedback` to the
 *  encoder's. */
#ifndef GNURADIO_TANNER_PACKETS_H
#define GNURADIO_TANNER_PACKETS_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

#include <vector>

namespace gr::tanner
{

/** The settings of a packet link. Give both ends the same, and each uses the fields that concern
 *  it. */
struct packet_settings {
    std::string puncture; /**< A puncture mask, or empty to transmit every bit. */
    /** Decreasing code rates such as "5/6,2/3,1/2", for HARQ with incremental redundancy instead of
     *  a mask. */
    std::string rates;
    /** The positions that `rates` puncture in the block's own code, beginning with the first to be
     *  punctured. If it is empty, the default order is used. */
    std::vector<uint32_t> order;
    /** The number of bits after which those positions repeat, or 0 for the code's n. */
    size_t order_length = 0;

    size_t history = 256; /**< The number of packets that an encoder keeps for retransmission. */
    /** The number of transmissions after which an encoder gives a packet up. */
    size_t transmissions = 16;
    /** The number of bytes in which a decoder keeps the LLRs of failed packets. */
    size_t memory = 16 << 20;
    /** Other codes that a decoder accepts even if no metadata names them. */
    std::vector<code> codes;

    /** The keys of the tags or metadata that name a packet's code, give its length and mark its
     *  possible start. */
    std::string code_key = "code", length_key = "packet_len", frame_start_key = "frame_start";
};

/** Encodes packets. Each PDU of bytes on the port `in` becomes a PDU of bits, one per byte, on
 *  `out`. */
class GR_TANNER_API packet_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_encoder>;
    /** Creates the block. */
    static sptr make(const code &code, const packet_settings &settings = {});

    /** Limits the memory of the PDUs that wait on `in`. Above about this many bytes, the oldest
     *  leave on `failed`. The default is 256 MiB, and 0 means no limit. */
    virtual void set_backlog(size_t bytes) = 0;

    /** Changes the code from the next packet on. Any thread may call this. If the code is refused,
     *  it throws std::invalid_argument and changes nothing. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

/** A packet_encoder for tagged streams, whose tags are the metadata. A packet may be larger than
 *  the flowgraph's buffers. */
class GR_TANNER_API tagged_packet_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<tagged_packet_encoder>;
    /** Creates the block. */
    static sptr make(const code &code, const packet_settings &settings = {});

    /** Changes the code, as packet_encoder::set_code() does. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

/** Decodes packets. Each PDU of float LLRs on the port `in` becomes a PDU of bytes on `out`. Any
 *  LLRs after the end of the packet are ignored. */
class GR_TANNER_API packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<packet_decoder>;
    /** Creates the block. The options are those of tanner_packet_decoder_create(). */
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    /** Limits the memory of the waiting PDUs, as packet_encoder::set_backlog() does. */
    virtual void set_backlog(size_t bytes) = 0;

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
    /** Changes the code, as packet_encoder::set_code() does. Packets that were sent with the most
     *  recent earlier settings still decode. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

/** A packet_decoder for tagged streams, whose tags are the metadata. */
class GR_TANNER_API tagged_packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<tagged_packet_decoder>;
    /** Creates the block. The options are those of tanner_packet_decoder_create(). */
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
    /** Changes the code, as packet_decoder::set_code() does. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

/** Cuts packets from a continuous stream of LLRs, and outputs PDUs of bytes on the port `out`. A
 *  packet may begin at each tag `frame_start`, and its header says where it ends. */
class GR_TANNER_API burst_packet_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<burst_packet_decoder>;
    /** Creates the block. The options are those of tanner_packet_decoder_create(). */
    static sptr make(const code &code, const option_map &options = {},
                     const packet_settings &settings = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
    /** Changes the code, as packet_decoder::set_code() does. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// The ways in which packets enter and leave a block, apart from what is done to them.
#ifndef TANNER_BLOCKS_PACKET_PORTS_H
#define TANNER_BLOCKS_PACKET_PORTS_H

#include "blocks/base/scheduler.h"
#include "blocks/base/tags.h"

#include <atomic>
#include <deque>

namespace gr::tanner
{

// Keys of metadata, and ports.
struct packet_keys {
    const pmt::pmt_t ok = pmt::mp("ok"), reason = pmt::mp("reason"), detail = pmt::mp("detail"),
                     iterations = pmt::mp("iterations"), corrected = pmt::mp("corrected"),
                     number = pmt::mp("packet_number"), redundancy = pmt::mp("redundancy"),
                     in = pmt::mp("in"), out = pmt::mp("out"), failed = pmt::mp("failed"),
                     feedback = pmt::mp("feedback");
};

// The items of a PDU, which are bytes or floats.
struct packet_items {
    const void *data;
    size_t count;
};

// Thrown for a packet that cannot be worked on.
struct packet_refusal {
    const char *reason;
    std::string detail;
};

// What encoders and decoders know of the ports around them.
class packet_block : virtual public scheduled_block
{
protected:
    packet_block();

    virtual void process(const pmt::pmt_t &metadata, packet_items items) = 0;
    // Publishes on `out`, unless the output is a stream.
    virtual void deliver(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes);
    // Without `bytes` the PDU is empty.
    void fail(const pmt::pmt_t &metadata, const char *reason, const std::string &detail,
              const pmt::pmt_t &bytes = {});

    // Runs `action`, and reports whatever it throws as a failure of the packet.
    void guard(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes,
               const std::function<void()> &action);
    // Adds the ports `in` and `out`. Messages on the port `urgent`, unless that is nil, do not
    // wait behind those of `in`.
    void take_pdus(bool floats, const pmt::pmt_t &urgent);
    // Calls after_input() under d_mutex.
    void end_input_step(bool has_ended);
    void limit_backlog(size_t bytes) { d_backlog = bytes; }
    // The name under `key`; empty if there is none.
    static std::string code_named(const pmt::pmt_t &metadata, const pmt::pmt_t &key);

    const packet_keys d_keys;

private:
    void take_pdu(const pmt::pmt_t &message, bool floats);
    bool is_over_backlog(size_t bytes);

    std::atomic<size_t> d_backlog{size_t{256} << 20};
    double d_mean_bytes = 0; // Of the latest PDUs.
    uint64_t d_taken = 0, d_dropped = 0;
};

// Cuts a tagged stream into packets, and joins the results into another.
class tagged_packets : virtual public packet_block
{
public:
    void forecast(int, gr_vector_int &required) final;
    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) final;

protected:
    // A longer packet than `longest` is refused. Buffers are made to hold `largest_output`, for the
    // sake of stock blocks. With `takes_part`, a packet that is cut short is still processed.
    tagged_packets(const std::string &length_key, size_t longest, size_t largest_output,
                   bool takes_part);

    void deliver(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes) final;

private:
    void save_buffers() final;
    void on_start(bool is_new_run) final;
    size_t read(const uint8_t *input, size_t available);
    void begin_packet(const pmt::pmt_t &length);
    void end_packet();
    size_t write(uint8_t *output, size_t room);
    bool ends_inside_packet() const { return d_open && peek_input().is_done; }

    const pmt::pmt_t d_length_key;
    const size_t d_longest;
    const bool d_takes_part;
    std::vector<uint8_t> d_items;
    pmt::pmt_t d_metadata;
    const char *d_fault = nullptr; // The reason to refuse the last length tag.
    uint64_t d_missing = 0;
    bool d_open = false, d_expects_tag = true;
    std::deque<std::pair<pmt::pmt_t, pmt::pmt_t>> d_results;
    size_t d_written = 0; // Of the first result.
    saved_items d_saved;
};

} // namespace gr::tanner

#endif

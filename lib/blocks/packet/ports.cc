// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packet/ports.h"

#include <boost/thread/thread.hpp>

namespace gr::tanner
{

packet_block::packet_block()
{
    message_port_register_out(d_keys.failed);
}

void packet_block::deliver(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes)
{
    message_port_pub(d_keys.out, pmt::cons(metadata, bytes));
}

void packet_block::fail(const pmt::pmt_t &metadata, const char *reason, const std::string &detail,
                        const pmt::pmt_t &bytes)
{
    pmt::pmt_t marked = pmt::dict_add(metadata, d_keys.ok, pmt::PMT_F);
    marked = pmt::dict_add(marked, d_keys.reason, pmt::mp(reason));
    marked = pmt::dict_add(marked, d_keys.detail, pmt::mp(detail));
    message_port_pub(d_keys.failed, pmt::cons(marked, bytes ? bytes : pmt::make_u8vector(0, 0)));
}

void packet_block::guard(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes,
                         const std::function<void()> &action)
{
    const auto refuse = [&](const char *reason, const std::string &detail) {
        // These are mistakes in the flowgraph, unlike the failures that noise brings.
        if (pmt::is_null(message_subscribers(d_keys.failed)))
            d_logger->error("packet refused: {:s}", detail);
        fail(metadata, reason, detail, bytes);
    };
    try {
        action();
    } catch (const packet_refusal &refusal) {
        refuse(refusal.reason, refusal.detail);
    } catch (const std::bad_alloc &) {
        refuse("memory", "out of memory");
    } catch (const std::exception &error) {
        refuse("code", error.what());
    }
}

void packet_block::end_input_step(bool has_ended)
{
    const std::lock_guard lock(d_mutex);
    after_input(has_ended);
}

void packet_block::take_pdus(bool floats, const pmt::pmt_t &urgent)
{
    message_port_register_in(d_keys.in);
    message_port_register_out(d_keys.out);
    // The scheduler empties one port before it looks at another, or notices that it should stop.
    set_msg_handler(d_keys.in, [this, floats, urgent](const pmt::pmt_t &message) {
        take_pdu(message, floats);
        // No later PDU may come, so the last that waits counts as an end.
        end_input_step(nmsgs(d_keys.in) == 0);
        for (size_t count = pmt::is_null(urgent) ? 0 : nmsgs(urgent); count > 0; count--)
            dispatch_msg(urgent, delete_head_nowait(urgent));
        if (!boost::this_thread::interruption_requested() || nmsgs(d_keys.in) == 0)
            return;
        d_logger->warn("stopping while {:d} PDUs wait; they are taken only if the flowgraph runs "
                       "again",
                       nmsgs(d_keys.in));
        boost::this_thread::interruption_point();
    });
}

// The queue cannot be looked into, so its PDUs are taken to be as large as the latest ones.
bool packet_block::is_over_backlog(size_t bytes)
{
    constexpr uint64_t averaged = 256;
    constexpr size_t overhead = 256; // Of the PMTs that make up a PDU.
    d_mean_bytes += (static_cast<double>(bytes + overhead) - d_mean_bytes) /
                    static_cast<double>(std::min(++d_taken, averaged));
    const size_t waiting = nmsgs(d_keys.in), limit = d_backlog;
    if (limit == 0 || static_cast<double>(waiting) * d_mean_bytes <= static_cast<double>(limit))
        return false;
    if (d_dropped++; (d_dropped & (d_dropped - 1)) == 0)
        d_logger->warn("PDUs come faster than they are worked off: {:d} wait, and {:d} have been "
                       "dropped; slow the source down, or raise backlog from {:d} bytes",
                       waiting, d_dropped, limit);
    return true;
}

void packet_block::take_pdu(const pmt::pmt_t &message, bool floats)
{
    const bool has_metadata = pmt::is_pair(message) && pmt::is_dict(pmt::car(message));
    const pmt::pmt_t metadata = has_metadata ? pmt::car(message) : pmt::make_dict();
    const pmt::pmt_t items = has_metadata ? pmt::cdr(message) : pmt::PMT_NIL;
    const pmt::pmt_t unsent = pmt::is_u8vector(items) ? items : pmt::pmt_t();
    guard(metadata, unsent, [&] {
        if (!(floats ? pmt::is_f32vector(items) : pmt::is_u8vector(items)))
            throw packet_refusal{
                "type", std::string("the message must be a PDU: a pair of a dictionary and ") +
                            (floats ? "an f32vector of LLRs" : "a u8vector of bytes")};
        size_t bytes = 0;
        const size_t count = pmt::length(items);
        const void *const data = count ? pmt::uniform_vector_elements(items, bytes) : nullptr;
        if (is_over_backlog(bytes))
            fail(metadata, "backlog",
                 "it was dropped, since too many PDUs wait behind it; slow the source down, or "
                 "raise backlog",
                 unsent);
        else
            process(metadata, {data, count});
    });
}

std::string packet_block::code_named(const pmt::pmt_t &metadata, const pmt::pmt_t &key)
{
    const pmt::pmt_t name = pmt::is_null(key) ? key : pmt::dict_ref(metadata, key, pmt::PMT_NIL);
    if (pmt::is_null(name))
        return "";
    if (!pmt::is_symbol(name))
        throw packet_refusal{"code", "the metadata '" + pmt::write_string(key) +
                                         "' must be a symbol: a built-in name or a file's path"};
    return pmt::symbol_to_string(name);
}

tagged_packets::tagged_packets(const std::string &length_key, size_t longest, size_t largest_output,
                               bool takes_part)
    : d_length_key(pmt::mp(length_key)), d_longest(longest), d_takes_part(takes_part)
{
    if (length_key.empty())
        throw std::invalid_argument("length_key is empty; name the tag, such as packet_len");
    set_tag_propagation_policy(TPP_DONT);
    request_output_buffer(static_cast<long>(2 * largest_output));
}

void tagged_packets::save_buffers()
{
    d_saved.save_output(*this, 0);
    for (input_state input = peek_input(); input.count > 0; input = peek_input())
        consume_each(
            static_cast<int>(read(static_cast<const uint8_t *>(input.items), input.count)));
}

void tagged_packets::on_start(bool is_new_run)
{
    if (is_new_run) {
        d_saved = {};
        d_results.clear();
        d_written = 0;
        d_open = false;
        d_expects_tag = true;
    }
}

void tagged_packets::forecast(int, gr_vector_int &required)
{
    end_input_step(is_drained());
    required[0] = d_results.empty() && d_saved.size() == 0 && !ends_inside_packet() ? 1 : 0;
}

int tagged_packets::general_work(int room, gr_vector_int &available,
                                 gr_vector_const_void_star &inputs, gr_vector_void_star &outputs)
{
    if (d_saved.size() > 0)
        return static_cast<int>(d_saved.give(outputs[0], room, *this, 0));
    if (d_results.empty() && available[0] > 0)
        consume_each(static_cast<int>(read(static_cast<const uint8_t *>(inputs[0]), available[0])));
    else if (d_results.empty() && ends_inside_packet() && peek_input().count == 0)
        end_packet();
    end_input_step(is_drained());
    return static_cast<int>(write(static_cast<uint8_t *>(outputs[0]), room));
}

// Reads up to the end of a packet, or to the beginning of the next.
size_t tagged_packets::read(const uint8_t *input, size_t available)
{
    const uint64_t first = nitems_read(0);
    std::vector<tag_t> tags;
    get_tags_in_range(tags, 0, first, first + 1, d_length_key);
    if (!tags.empty())
        begin_packet(tags.back().value);

    uint64_t end = first + (d_open ? std::min<uint64_t>(available, d_missing) : available);
    get_tags_in_range(tags, 0, first, end);
    for (const tag_t &tag : tags)
        if (tag.key == d_length_key && tag.offset > first)
            end = std::min(end, tag.offset);
    const size_t count = end - first;
    if (!d_open) {
        if (!d_fault && std::exchange(d_expects_tag, false))
            d_logger->warn("items outside any packet are dropped; each packet needs the tag '{:s}'",
                           pmt::write_string(d_length_key));
        return count;
    }
    for (const tag_t &tag : tags)
        if (tag.key != d_length_key && tag.offset < end)
            d_metadata = pmt::dict_add(d_metadata, tag.key, tag.value);
    d_items.insert(d_items.end(), input, input + count * input_signature()->sizeof_stream_item(0));
    d_missing -= count;
    if (d_missing == 0)
        end_packet();
    return count;
}

void tagged_packets::begin_packet(const pmt::pmt_t &length)
{
    if (d_open)
        end_packet();
    d_open = true;
    d_items.clear();
    d_metadata = pmt::make_dict();
    const bool whole = pmt::is_uint64(length) || pmt::is_integer(length);
    d_missing = length_in(length);
    d_fault = !whole                  ? "type"
              : d_missing == 0        ? "empty"
              : d_missing > d_longest ? "oversized"
                                      : nullptr;
    // The first item's tags say which packet was refused.
    if (d_fault)
        d_missing = 1;
}

void tagged_packets::end_packet()
{
    d_open = false;
    guard(d_metadata, {}, [&] {
        if (d_fault)
            throw packet_refusal{d_fault, "the length tag must be a whole number from 1 to " +
                                              std::to_string(d_longest)};
        if (d_missing > 0 && !d_takes_part)
            throw packet_refusal{"truncated", "fewer items came than the length tag announces"};
        process(d_metadata,
                {d_items.data(), d_items.size() / input_signature()->sizeof_stream_item(0)});
    });
}

void tagged_packets::deliver(const pmt::pmt_t &metadata, const pmt::pmt_t &bytes)
{
    const auto length = static_cast<long>(pmt::length(bytes));
    d_results.emplace_back(pmt::dict_add(metadata, d_length_key, pmt::from_long(length)), bytes);
}

size_t tagged_packets::write(uint8_t *output, size_t room)
{
    if (d_results.empty() || room == 0)
        return 0;
    const auto &[metadata, bytes] = d_results.front();
    for (pmt::pmt_t rest = metadata; d_written == 0 && !pmt::is_null(rest); rest = pmt::cdr(rest))
        add_item_tag(0, nitems_written(0), pmt::caar(rest), pmt::cdar(rest), alias_pmt());
    size_t length = 0;
    const uint8_t *data = pmt::u8vector_elements(bytes, length);
    const size_t count = std::min(room, length - d_written);
    std::copy_n(data + d_written, count, output);
    d_written += count;
    if (d_written == length) {
        d_results.pop_front();
        d_written = 0;
    }
    return count;
}

} // namespace gr::tanner

// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/converter.h"

#include "base/bits.h"
#include "blocks/base/hold.h"

#include <gnuradio/logger.h>

namespace gr::tanner
{
namespace
{

// With the usual 16,384 floats, waking the threads costs more than decoding does.
constexpr long input_items = 1 << 19, output_items = 1 << 18;

// So many faults are all logged.
constexpr uint64_t first_faults = 8;

constexpr unsigned byte_shift = 3;

} // namespace

converter::converter(size_t output_item_size, uint64_t produced, uint64_t consumed)
    : d_queue(output_item_size)
{
    set_relative_rate(produced, consumed);
    set_tag_propagation_policy(TPP_DONT);
    request_input_buffer(input_items);
    request_output_buffer(output_items);
}

void converter::unpack_input()
{
    d_input_shift = byte_shift;
    set_relative_rate(relative_rate_i() << byte_shift, relative_rate_d());
    request_input_buffer(input_items >> byte_shift);
}

void converter::pack_output()
{
    d_output_shift = byte_shift;
    set_relative_rate(relative_rate_i(), relative_rate_d() << byte_shift);
    request_input_buffer(input_items >> d_input_shift);
}

void *converter::append(size_t count)
{
    if (d_output_shift == 0)
        return d_queue.append(count);
    d_loose_bits.resize(d_loose_bits.size() + count);
    return d_loose_bits.data() + d_loose_bits.size() - count;
}

void converter::pack_loose_bits()
{
    const size_t bytes = d_loose_bits.size() >> byte_shift;
    if (bytes == 0)
        return;
    tanner_pack_bits(d_loose_bits.data(), bytes, static_cast<uint8_t *>(d_queue.append(bytes)));
    d_loose_bits.erase(d_loose_bits.begin(),
                       d_loose_bits.begin() + static_cast<ptrdiff_t>(bytes << byte_shift));
}

void converter::save_buffers()
{
    const std::lock_guard lock(d_mutex);
    saved_items unread;
    unread.save_output(*this, 0);
    d_queue.take_back(unread.data(), unread.size());
    d_input_tags = unread.tags();
    for (tag_t &tag : d_input_tags)
        tag.offset += d_queue.released();
    d_moved_tags.insert(d_moved_tags.begin(), d_input_tags.begin(), d_input_tags.end());
    if (const input_state input = peek_input(); !d_ended && input.count > 0)
        take(input.items, input.count);
}

void converter::on_start(bool is_new_run)
{
    const std::lock_guard lock(d_mutex);
    d_source = uncounted(alias_pmt());
    d_hold_time = hold_time();
    d_ended = false;
    if (is_new_run) {
        if (d_position > 0)
            finish(nullptr);
        d_queue.clear();
        d_loose_bits.clear();
        d_moved_tags.clear();
        d_own_tags.clear();
        d_position = d_origin = 0;
        d_needs_finish = true;
        d_keeps_last = false;
        d_faults = 0;
        d_live.begin_run();
        change_if_due();
        begin_run();
    }
}

void converter::forecast(int, gr_vector_int &required)
{
    // Asking for nothing while there is nothing to do would spin.
    const std::lock_guard lock(d_mutex);
    after_input(false);
    const bool has_output = d_queue.appended() - d_queue.released() > (d_keeps_last ? 1 : 0) ||
                            d_loose_bits.size() >> byte_shift > 0;
    required[0] = has_output || d_ended || is_overdue() || is_drained() ? 0 : 1;
}

int converter::general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                            gr_vector_void_star &outputs)
{
    const std::lock_guard lock(d_mutex);
    try {
        return work(room, inputs[0], available[0], outputs[0]);
    } catch (const std::bad_alloc &) {
        // An exception would end this thread alone, and leave the flowgraph hanging.
        d_queue.clear();
        d_logger->error("out of memory; the stream ends here");
        return WORK_DONE;
    }
}

int converter::work(size_t room, const void *input, size_t available, void *output)
{
    if (d_ended && d_queue.empty())
        return WORK_DONE;

    const uint64_t first = d_queue.released(), appended = d_queue.appended();
    const bool overdue = available == 0 && is_overdue();
    d_queue.open(output, room);
    if (!d_ended && d_queue.empty()) {
        if (available > 0)
            take(input, share_of(available));
        else if (is_drained())
            end_input();
        else if (overdue)
            flush();
        after_input(d_ended);
    }
    pack_loose_bits();

    // Should the stream end now, tags that lie ahead need an item to land on.
    const bool keep_last = !overdue && tags_lie_ahead();
    const size_t produced = d_queue.close(keep_last);
    d_keeps_last = keep_last && d_queue.appended() - d_queue.released() == 1;
    write_tags(first, first + produced);

    if (!d_keeps_last && !is_waiting())
        d_deadline.reset();
    else if (!d_deadline || overdue || d_queue.appended() != appended)
        d_deadline = clock::now() + d_hold_time;
    set_blkd_input_timer_value(d_deadline ? short_poll_ms : usual_poll_ms);
    return static_cast<int>(produced);
}

size_t converter::share_of(size_t available) const
{
    // Leaving half of the input buffer lets the block upstream work beside us.
    const size_t half = peek_input().capacity / 2 + 1;
    const auto fitting = static_cast<size_t>(static_cast<double>(d_queue.room()) / relative_rate());
    return std::min({available, half, std::max<size_t>(fitting, 1)});
}

void converter::obey_tags(const pmt::pmt_t &key, std::function<void(const pmt::pmt_t &)> obey)
{
    d_obeyed.emplace_back(key, std::move(obey));
}

void converter::start_streams_at(const pmt::pmt_t &key)
{
    obey_tags(key, [this](const pmt::pmt_t &) { end_stream(); });
}

void converter::obey_stream_tags(option_reader &options)
{
    start_streams_at(options.key("frame_start"));
    end_streams_at(options.key("burst_end"));
}

void converter::tag_status(bool ok, uint32_t iterations, uint32_t corrected)
{
    static const pmt::pmt_t yes = uncounted(pmt::PMT_T), no = uncounted(pmt::PMT_F);
    tag_next(d_ok, ok ? yes : no);
    tag_next(d_iterations, number_for_tag(iterations));
    tag_next(d_corrected, number_for_tag(corrected));
}

void converter::take_plain(const uint8_t *&input, size_t count)
{
    if (count == 0)
        return;
    if (d_announces)
        d_live.announce(unique_id(),
                        [this](const pmt::pmt_t &value) { tag_next(announcement::key(), value); });
    if (d_input_shift > 0) {
        d_unpacked.resize(count << d_input_shift);
        tanner_unpack_bits(input, count, d_unpacked.data());
    }
    push(d_input_shift > 0 ? d_unpacked.data() : input, count << d_input_shift, d_position);
    input += count * input_signature()->sizeof_stream_item(0);
    d_position += count << d_input_shift;
    d_needs_finish = true;
}

void converter::limit_moved_tags(uint64_t last)
{
    for (auto tag = d_moved_tags.rbegin(); tag != d_moved_tags.rend() && tag->offset > last; ++tag)
        tag->offset = last;
}

void converter::move_tag(const tag_t &tag, uint64_t offset)
{
    // After a realignment, the tags of items that were dropped may lie beyond this one.
    limit_moved_tags(offset);
    d_moved_tags.push_back(tag);
    d_moved_tags.back().offset = offset;
}

void converter::follow_changes()
{
    obey_tags(announcement::key(), [this](const pmt::pmt_t &value) {
        if (const auto heard = announcement::read(value))
            attempt("the sender's new " + heard->setting + " is not followed", [&] {
                d_live.follow(*heard, [this](const live_settings::action &adopt) {
                    end_stream();
                    adopt();
                });
            });
    });
}

bool converter::is_followed(const tag_t &tag) const
{
    const auto heard = announcement::in(tag);
    return heard && d_live.follows(*heard);
}

void converter::request_change(const std::string &setting, const std::string &value,
                               live_settings::action adopt)
{
    d_live.request(setting, value, std::move(adopt));
    if (d_position == 0)
        change_if_due();
}

void converter::change_if_due()
{
    if (!d_live.has_due() || (d_position > 0 && items_to_boundary(d_position) > 0))
        return;
    if (d_position > 0)
        end_stream();
    d_live.take_due(
        [this](const live_settings::action &adopt) { attempt("a change has failed", adopt); });
}

void converter::take(const void *input, size_t count)
{
    note_input(count);
    for (auto next = static_cast<const uint8_t *>(input); count > 0;) {
        change_if_due();
        size_t piece = count;
        if (d_live.has_due())
            piece = std::clamp<uint64_t>(items_to_boundary(d_position) >> d_input_shift, 1, count);
        take_tagged(next, piece);
        next += piece * input_signature()->sizeof_stream_item(0);
        count -= piece;
    }
}

void converter::take_tagged(const uint8_t *next, size_t count)
{
    const uint64_t read = nitems_read(0);
    uint64_t taken = read;
    const auto take_until = [&](uint64_t end) {
        take_plain(next, end - std::exchange(taken, end));
    };

    get_tags_in_range(d_input_tags, 0, read, read + count);
    for (auto first = d_input_tags.begin(), last = first; first != d_input_tags.end();
         first = last) {
        const uint64_t item = first->offset;
        last = std::find_if(first, d_input_tags.end(),
                            [&](const tag_t &tag) { return tag.offset != item; });
        for (const auto &[key, obey] : d_obeyed) {
            for (auto tag = first; tag != last; ++tag) {
                if (tag->key == key) {
                    take_until(item);
                    obey(tag->value);
                }
            }
        }
        if (taken == item)
            change_if_due();
        const auto ends = std::stable_partition(first, last, [&](const tag_t &tag) {
            return tag.key != d_end_key || tag.value == pmt::PMT_F;
        });
        const uint64_t position = d_position + ((item - taken) << d_input_shift);
        for (auto tag = first; tag != last; ++tag)
            if (!is_followed(*tag) && pass_tag(*tag, position))
                move_tag(*tag, tag < ends ? d_origin + (output_index(position) >> d_output_shift)
                                          : UINT64_MAX);
        if (ends != last) {
            take_until(item + 1);
            end_stream();
            change_if_due();
        }
    }
    take_until(read + count);
    consume_each(static_cast<int>(count));
}

void converter::log_fault(tanner_outcome outcome, const tanner_error &err)
{
    if (outcome == TANNER_DONE)
        return;
    const uint64_t number = ++d_faults;
    if (number > first_faults && (number & (number - 1)) != 0)
        return;
    const std::string count =
        number < first_faults
            ? ""
            : fmt::format(" (fault {:d}; the next logged is {:d})", number, 2 * number);
    if (outcome == TANNER_WARNING)
        d_logger->warn("{:s}{:s}", err.message, count);
    else
        d_logger->error("{:s}{:s}", err.message, count);
}

void converter::attempt(const std::string &context, const std::function<void()> &action)
{
    try {
        action();
    } catch (const std::exception &refusal) {
        tanner_error err{};
        warning(&err, "{}: {}", context, refusal.what());
        log_fault(TANNER_FAILED, err);
    }
}

void converter::end_input()
{
    d_faults = 0;
    d_ended = true;
    end_stream();
}

void converter::end_stream()
{
    tanner_error err{};
    // An empty stream has an end only if it is the whole input.
    if (d_position > 0 || (d_ended && d_needs_finish))
        log_fault(finish(&err), err);
    d_needs_finish = false;
    d_position = 0;
    d_loose_bits.resize((d_loose_bits.size() + 7) / 8 * 8);
    pack_loose_bits();
    d_origin = d_queue.appended();

    if (d_origin > d_queue.released()) {
        d_own_tags.limit(d_origin - 1);
        limit_moved_tags(d_origin - 1);
    } else if (const size_t count = d_moved_tags.size() + d_own_tags.size()) {
        d_logger->warn("{:d} tags at the end of the stream have no item to land on, the first "
                       "being '{:s}'",
                       count,
                       pmt::write_string(d_moved_tags.empty() ? d_own_tags.first_key()
                                                              : d_moved_tags.front().key));
        d_moved_tags.clear();
        d_own_tags.clear();
    }
}

bool converter::tags_lie_ahead() const
{
    return !d_moved_tags.empty() && d_moved_tags.back().offset >= d_queue.appended();
}

void converter::write_tags(uint64_t first, uint64_t end)
{
    for (; !d_moved_tags.empty() && d_moved_tags.front().offset < end; d_moved_tags.pop_front()) {
        tag_t &tag = d_moved_tags.front();
        tag.offset = std::max(tag.offset, first) - first + nitems_written(0);
        add_item_tag(0, tag);
    }
    d_own_tags.write(output_buffer(), first, end, d_source);
}

} // namespace gr::tanner

// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_CONVERTER_H
#define TANNER_BLOCKS_BASE_CONVERTER_H

#include "blocks/base/changes.h"
#include "blocks/base/option_reader.h"
#include "blocks/base/output_queue.h"
#include "blocks/base/scheduler.h"

#include <tanner/base.h>

#include <chrono>
#include <functional>
#include <list>

namespace gr::tanner
{

// Writes a warning's message as the core does. `err` may be null.
template <class... Values>
tanner_outcome warning(tanner_error *err, fmt::format_string<Values...> format, Values &&...values)
{
    if (err)
        *fmt::format_to_n(err->message, sizeof err->message - 1, format,
                          std::forward<Values>(values)...)
             .out = '\0';
    return TANNER_WARNING;
}

// The scheduler's side of a block that turns one stream into another, at its own pace.
//
// It takes input in pieces of any size, so no frame has to fit a buffer, and takes none while
// output is waiting, so memory is bounded. It moves tags, drains at the end of a finite stream and
// loses nothing in lock() and unlock(). Those reset the scheduler's item counts, so every
// offset here is in counts of our own. It holds d_mutex around its virtual functions.
class converter : virtual public scheduled_block
{
public:
    void forecast(int, gr_vector_int &required) final;
    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) final;

protected:
    // About `produced` items come out for every `consumed`.
    converter(size_t output_item_size, uint64_t produced, uint64_t consumed);

    // Takes the input items from `position` on. Positions count from the start of the stream.
    virtual void push(const void *items, size_t count, uint64_t position) = 0;
    // Where the tags of the input item at `position` belong in the output stream.
    virtual uint64_t output_index(uint64_t position) const = 0;
    // May change the value of a tag on the item at `position`, or keep it from being passed on.
    virtual bool pass_tag(tag_t &, uint64_t /* position */) { return true; }
    // Ends the stream, so that the next push begins a new one.
    virtual tanner_outcome finish(tanner_error *) { return TANNER_DONE; }
    // Whether flush() would give output, which otherwise waits for more input.
    virtual bool is_waiting() const { return false; }
    virtual void flush() {}
    // How many input items must follow `position` before a setting can change without loss.
    virtual uint64_t items_to_boundary(uint64_t /* position */) const { return 0; }

    // With these the streams hold packed bytes, while the block still takes or appends one bit to
    // an item, and counts its positions in bits. Zeros fill the last byte of each stream.
    void unpack_input();
    void pack_output();

    // The two ends of a link, as changes.h describes them.
    void announce_changes() { d_announces = true; }
    void follow_changes();
    // Has `adopt` called between two streams: at the next boundary, or at the sender's tag.
    void request_change(const std::string &setting, const std::string &value,
                        live_settings::action adopt);

    // Has `obey` called with the value of each tag of this key, just before its item is pushed.
    // The tags of one item are obeyed in the order of these calls, and all are still passed on.
    void obey_tags(const pmt::pmt_t &key, std::function<void(const pmt::pmt_t &)> obey);
    // A tag of this key marks the last item of a stream, and moves to the last that comes out.
    void end_streams_at(const pmt::pmt_t &key) { d_end_key = key; }
    // A tag of this key marks the first item of a stream.
    void start_streams_at(const pmt::pmt_t &key);
    // Both, at the tags frame_start and burst_end.
    void obey_stream_tags(option_reader &options);
    // For `obey`: finishes the stream before the tagged item, which then has position 0.
    void end_stream();
    // A new run of the flowgraph begins.
    virtual void begin_run() {}
    // Logs the message of a warning or a failure, but of a flood only ever fewer.
    void log_fault(tanner_outcome outcome, const tanner_error &err);
    // Runs `action`, and logs as a fault whatever it throws, behind `context`.
    void attempt(const std::string &context, const std::function<void()> &action);

    // Adds `count` output items, which the caller writes at once to the address returned.
    void *append(size_t count);
    // Tags the item that is appended next, or one that lies `ahead` of it.
    void tag_next(const pmt::pmt_t &key, const pmt::pmt_t &value, size_t ahead = 0)
    {
        d_own_tags.add(d_queue.appended() + ((d_loose_bits.size() + ahead) >> d_output_shift), key,
                       value);
    }
    // Gives it the tags ok, iterations and corrected.
    void tag_status(bool ok, uint32_t iterations, uint32_t corrected);

    live_settings d_live;

private:
    using clock = std::chrono::steady_clock;

    void save_buffers() final;
    void on_start(bool is_new_run) final;
    int work(size_t room, const void *input, size_t available, void *output);
    size_t share_of(size_t available) const;
    void take(const void *input, size_t count);
    void take_tagged(const uint8_t *next, size_t count);
    void change_if_due();
    bool is_followed(const tag_t &tag) const;
    void pack_loose_bits();
    void take_plain(const uint8_t *&input, size_t count);
    void limit_moved_tags(uint64_t last);
    void move_tag(const tag_t &tag, uint64_t offset);
    void end_input();
    bool tags_lie_ahead() const;
    bool is_overdue() const { return d_deadline && clock::now() >= *d_deadline; }
    void write_tags(uint64_t first, uint64_t end);

    output_queue d_queue;
    std::list<tag_t> d_moved_tags; // These and our own are sorted by their offsets in d_queue.
    tag_queue d_own_tags;
    std::vector<tag_t> d_input_tags;
    std::vector<std::pair<pmt::pmt_t, std::function<void(const pmt::pmt_t &)>>> d_obeyed;
    const pmt::pmt_t d_ok = uncounted(pmt::mp("ok")),
                     d_iterations = uncounted(pmt::mp("iterations")),
                     d_corrected = uncounted(pmt::mp("corrected"));
    pmt::pmt_t d_source, d_end_key = pmt::PMT_NIL;
    unsigned d_input_shift = 0, d_output_shift = 0; // 3 where the stream is packed.
    std::vector<uint8_t> d_unpacked, d_loose_bits;  // The latter wait to be packed.
    bool d_announces = false;
    uint64_t d_faults = 0;
    uint64_t d_position = 0; // Input items of this stream.
    uint64_t d_origin = 0;   // The offset in d_queue at which this stream's output begins.
    bool d_needs_finish = true, d_ended = false;
    bool d_keeps_last = false; // d_queue holds just one item, which we chose to keep.
    std::chrono::milliseconds d_hold_time{};
    std::optional<clock::time_point> d_deadline;
};

} // namespace gr::tanner

#endif

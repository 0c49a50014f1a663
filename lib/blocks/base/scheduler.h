// SPDX-License-Identifier: GPL-3.0-or-later
// All that the blocks know of the scheduler's internals: its buffers, and the order in which it
// calls a block. A test keeps such knowledge out of the other files.
#ifndef TANNER_BLOCKS_BASE_SCHEDULER_H
#define TANNER_BLOCKS_BASE_SCHEDULER_H

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <mutex>

namespace gr::tanner
{

template <class Item>
io_signature::sptr stream_of()
{
    return io_signature::make(1, 1, sizeof(Item));
}

// The base of every block of ours.
class scheduled_block : virtual public gr::block
{
public:
    // The scheduler calls this just before it lays out the buffers, when no thread is running.
    bool check_topology(int, int) final
    {
        // A block's only say in its input buffer is that it gets twice its decimation, so this one
        // pretends to decimate until start().
        if (d_input_items > 0)
            set_relative_rate(1, d_input_items / 2);
        if (!detail())
            return true;
        // The scheduler writes a buffer's size into the block's maximum, and in the next run would
        // take that as a reason to ignore the minimum.
        if (d_has_large_output && max_output_buffer(0) >= min_output_buffer(0))
            set_max_output_buffer(0, -1);
        save_buffers();
        return true;
    }

    bool start() final
    {
        if (d_input_items > 0)
            set_relative_rate(d_true_rate.first, d_true_rate.second);
        // After unlock() a block has the same detail. A new run has a new one.
        on_start(std::exchange(d_detail, detail()).lock() != detail());
        return true;
    }

protected:
    struct input_state {
        const void *items; // The `count` items that have not been read.
        size_t count, capacity;
        bool is_done; // The block upstream has ended.
    };

    // unlock() is about to empty every buffer, which would cut a piece out of a frame and misalign
    // all that follow. Here a block can save what has not been read.
    virtual void save_buffers() {}
    // Unless the run is new, the streams go on after unlock().
    virtual void on_start(bool /* is_new_run */) {}
    // Before and after the work on some input, for a decoder's status.
    virtual void note_input(size_t /* items */) {}
    virtual void after_input(bool /* has_ended */) {}

    // Call this after set_relative_rate().
    void request_input_buffer(long items)
    {
        d_input_items = items;
        d_true_rate = {relative_rate_i(), relative_rate_d()};
    }

    void request_output_buffer(long items)
    {
        set_min_output_buffer(0, items);
        d_has_large_output = true;
    }

    input_state peek_input(unsigned port = 0) const
    {
        const buffer_reader_sptr reader = detail()->input(port);
        if (!reader)
            return {};
        const gr::thread::scoped_lock lock(*reader->mutex());
        return {reader->read_pointer(), static_cast<size_t>(reader->items_available()),
                static_cast<size_t>(reader->max_possible_items_available()), reader->done()};
    }

    // Whether an input has ended, and all of it has been consumed.
    bool is_drained(unsigned port = 0) const
    {
        const input_state input = peek_input(port);
        return input.is_done && input.count == 0;
    }

    bool has_input() const { return detail()->ninputs() > 0; }
    buffer &output_buffer() const { return *detail()->output(0); }

    // Guards whatever another thread can reach. save_buffers() and on_start() are called without
    // it.
    mutable std::mutex d_mutex;

private:
    long d_input_items = 0;
    std::pair<uint64_t, uint64_t> d_true_rate;
    bool d_has_large_output = false;
    std::weak_ptr<block_detail> d_detail;
};

// Items that save_buffers() took from a buffer, with their tags.
class saved_items
{
public:
    // Takes what the block has not read, behind what is here.
    void save_input(const gr::block &block, unsigned port)
    {
        if (block.detail()->input(port))
            save(*block.detail()->input(port), d_count);
    }

    // Takes back what the next block has not read, before what is here. Several readers stand at
    // different offsets, and one with history holds items that it has read, so those are left
    // alone.
    void save_output(const gr::block &block, unsigned port)
    {
        const buffer_sptr buffer = block.detail()->output(port);
        if (buffer && buffer->nreaders() == 1 && buffer->reader(0)->link()->history() == 1)
            save(*buffer->reader(0), 0);
    }

    size_t size() const { return d_count; }
    const uint8_t *data() const { return d_bytes.data() + d_bytes.size() - d_count * d_item_size; }
    // Their offsets count from the first item.
    const std::vector<tag_t> &tags() const { return d_tags; }

    // Drops the first `count` items. Their tags go to the items that the block is writing to
    // `port`.
    void pass(size_t count, const gr::block &block, unsigned port)
    {
        auto next = d_tags.begin();
        for (; next != d_tags.end() && next->offset < count; ++next) {
            next->offset += block.detail()->nitems_written(port);
            block.detail()->add_item_tag(port, *next);
        }
        d_tags.erase(d_tags.begin(), next);
        for (tag_t &tag : d_tags)
            tag.offset -= count;
        d_count -= count;
    }

    // Writes as much as fits, and returns the number of items.
    size_t give(void *output, size_t room, const gr::block &block, unsigned port)
    {
        const size_t count = std::min(room, d_count);
        std::copy_n(data(), count * d_item_size, static_cast<uint8_t *>(output));
        pass(count, block, port);
        return count;
    }

private:
    // GNU Radio 3.10 wants the reader's ID, and 3.11 does not.
    template <class Reader>
    static auto read_tags(Reader &reader, std::vector<tag_t> &tags, uint64_t first, uint64_t end,
                          int) -> decltype(reader.get_tags_in_range(tags, first, end))
    {
        reader.get_tags_in_range(tags, first, end);
    }

    template <class Reader>
    static void read_tags(Reader &reader, std::vector<tag_t> &tags, uint64_t first, uint64_t end,
                          long)
    {
        reader.get_tags_in_range(tags, first, end, reader.link()->unique_id());
    }

    void save(buffer_reader &reader, size_t index)
    {
        const int unread = reader.items_available();
        const uint64_t read = reader.nitems_read();
        const auto items = static_cast<const uint8_t *>(reader.read_pointer());
        d_item_size = reader.get_sizeof_item();
        d_bytes.erase(d_bytes.begin(),
                      d_bytes.end() - static_cast<ptrdiff_t>(d_count * d_item_size));
        d_bytes.insert(d_bytes.begin() + static_cast<ptrdiff_t>(index * d_item_size), items,
                       items + unread * d_item_size);
        d_count += unread;

        std::vector<tag_t> tags;
        read_tags(reader, tags, read, read + unread, 0);
        for (tag_t &tag : tags)
            tag.offset += index - read;
        for (tag_t &tag : d_tags)
            tag.offset += index ? 0 : unread;
        d_tags.insert(index ? d_tags.end() : d_tags.begin(), tags.begin(), tags.end());
        reader.update_read_pointer(unread);
    }

    std::vector<uint8_t> d_bytes; // Its last d_count items are still here.
    std::vector<tag_t> d_tags;
    size_t d_count = 0, d_item_size = 0;
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// unlock() empties every buffer. Just before, it calls each block's check_topology(), when no
// thread is running, and there a block can save what has not been read.
#ifndef TANNER_BLOCKS_BASE_LEFTOVER_H
#define TANNER_BLOCKS_BASE_LEFTOVER_H

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>

namespace gr::tanner
{

// Items that were saved from a buffer, with their tags.
class leftover
{
public:
    // Takes what the block has not read, behind what is here.
    void save_input(const gr::block &block, unsigned port)
    {
        if (block.detail() && block.detail()->input(port))
            save(*block.detail()->input(port), d_count);
    }

    // Takes back what the next block has not read, before what is here. Several readers stand at
    // different places, and one with history holds items that it has read, so those are left alone.
    void save_output(const gr::block &block, unsigned port)
    {
        const buffer_sptr buffer = block.detail() ? block.detail()->output(port) : nullptr;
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
    void save(buffer_reader &reader, size_t place)
    {
        const int unread = reader.items_available();
        const uint64_t read = reader.nitems_read();
        const auto items = static_cast<const uint8_t *>(reader.read_pointer());
        d_item_size = reader.get_sizeof_item();
        d_bytes.erase(d_bytes.begin(),
                      d_bytes.end() - static_cast<ptrdiff_t>(d_count * d_item_size));
        d_bytes.insert(d_bytes.begin() + static_cast<ptrdiff_t>(place * d_item_size), items,
                       items + unread * d_item_size);
        d_count += unread;

        std::vector<tag_t> tags;
        reader.get_tags_in_range(tags, read, read + unread, reader.link()->unique_id());
        for (tag_t &tag : tags)
            tag.offset += place - read;
        for (tag_t &tag : d_tags)
            tag.offset += place ? 0 : unread;
        d_tags.insert(place ? d_tags.end() : d_tags.begin(), tags.begin(), tags.end());
        reader.update_read_pointer(unread);
    }

    std::vector<uint8_t> d_bytes; // Its last d_count items are still here.
    std::vector<tag_t> d_tags;
    size_t d_count = 0, d_item_size = 0;
};

// The scheduler writes a buffer's size into the block's maximum, and in the next run would take
// that as a reason to ignore the minimum.
inline void keep_output_large(gr::block &block)
{
    if (block.detail() && block.max_output_buffer(0) >= block.min_output_buffer(0))
        block.set_max_output_buffer(0, -1);
}

// After unlock() a block has the same detail, and its stream goes on. A new run has a new one.
class run_watch
{
public:
    // For start().
    bool is_new(const gr::block &block)
    {
        const bool differs = d_detail.lock() != block.detail();
        d_detail = block.detail();
        return differs;
    }

private:
    std::weak_ptr<block_detail> d_detail;
};

} // namespace gr::tanner

#endif

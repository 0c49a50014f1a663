// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_OUTPUT_QUEUE_H
#define TANNER_BLOCKS_BASE_OUTPUT_QUEUE_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::tanner
{

// Items on their way to a block's output. Between open() and close() they go straight into the
// scheduler's buffer while that has room; the rest wait here, in order, for the next open().
class output_queue
{
public:
    explicit output_queue(size_t item_size) : d_item_size(item_size) {}

    void open(void *buffer, size_t items)
    {
        d_buffer = static_cast<uint8_t *>(buffer);
        d_capacity = items * d_item_size;
        d_filled = 0;
        move_waiting();
    }

    // Returns the number of items in the buffer. With `keep_last`, the newest item waits instead.
    size_t close(bool keep_last)
    {
        move_waiting();
        if (keep_last && empty() && d_filled > 0) {
            d_filled -= d_item_size;
            d_waiting.assign(d_buffer + d_filled, d_buffer + d_filled + d_item_size);
        }
        const size_t items = d_filled / d_item_size;
        d_capacity = d_filled = 0;
        d_released += items;
        return items;
    }

    // Adds `items` at the end, and returns the address where the caller must write them at once.
    void *append(size_t items)
    {
        const size_t bytes = items * d_item_size;
        uint8_t *address = nullptr;
        if (items <= room()) {
            address = d_buffer + d_filled;
            d_filled += bytes;
        } else {
            d_waiting.resize(d_waiting.size() + bytes);
            address = d_waiting.data() + d_waiting.size() - bytes;
        }
        d_appended += items;
        return address;
    }

    // Undoes the release of the newest `count` items that have left, which are at `items`.
    void take_back(const void *items, size_t count)
    {
        const auto bytes = static_cast<const uint8_t *>(items);
        d_waiting.insert(d_waiting.begin() + static_cast<ptrdiff_t>(d_head), bytes,
                         bytes + count * d_item_size);
        d_released -= count;
    }

    bool empty() const { return d_waiting.empty(); }
    size_t room() const { return empty() ? (d_capacity - d_filled) / d_item_size : 0; }
    uint64_t appended() const { return d_appended; }
    uint64_t released() const { return d_released; }

    void clear() { *this = output_queue(d_item_size); }

private:
    void move_waiting()
    {
        const size_t bytes = std::min(d_capacity - d_filled, d_waiting.size() - d_head);
        std::copy_n(d_waiting.data() + d_head, bytes, d_buffer + d_filled);
        d_filled += bytes;
        d_head += bytes;
        if (d_head == d_waiting.size()) {
            d_waiting.clear();
            d_head = 0;
        }
    }

    size_t d_item_size;
    uint8_t *d_buffer = nullptr;
    size_t d_capacity = 0, d_filled = 0; // In bytes, as is d_head.
    std::vector<uint8_t> d_waiting;
    size_t d_head = 0;
    uint64_t d_appended = 0, d_released = 0;
};

} // namespace gr::tanner

#endif

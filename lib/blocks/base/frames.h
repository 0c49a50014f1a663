// SPDX-License-Identifier: GPL-3.0-or-later
// Whole frames and symbols from a stream that comes in pieces of any size.
#ifndef TANNER_BLOCKS_BASE_FRAMES_H
#define TANNER_BLOCKS_BASE_FRAMES_H

#include "blocks/base/converter.h"

namespace gr::tanner
{

// Cuts a stream into groups of `size` items, and holds a partial one until the next call.
template <class Item>
class grouper
{
public:
    explicit grouper(size_t size) : d_size(size) {}

    // Calls `use(items, groups)` with whole groups.
    template <class Use>
    void push(const void *input, size_t count, Use use)
    {
        auto items = static_cast<const Item *>(input);
        const Item *const end = items + count;
        if (!d_held.empty()) {
            items += std::min(count, d_size - d_held.size());
            d_held.insert(d_held.end(), static_cast<const Item *>(input), items);
            if (d_held.size() < d_size)
                return;
            fill(use);
        }
        const size_t groups = static_cast<size_t>(end - items) / d_size;
        if (groups > 0)
            use(items, groups);
        d_held.assign(items + groups * d_size, end);
    }

    // Makes the partial group whole with zeros, and uses it.
    template <class Use>
    void fill(Use use)
    {
        if (d_held.empty())
            return;
        d_held.resize(d_size);
        use(d_held.data(), 1);
        drop();
    }

    void drop() { d_held.clear(); }
    size_t held() const { return d_held.size(); }
    size_t size() const { return d_size; }

private:
    size_t d_size;
    std::vector<Item> d_held;
};

// Turns each frame of `taken` items into `given` items. A frame that is cut short is filled with
// zeros, which are padding for bits and erasures for LLRs.
template <class Item>
class frame_converter : public converter
{
protected:
    // A frame of under `fewest` items is dropped instead, with the outcome `on_drop`.
    frame_converter(size_t output_item_size, size_t given, size_t taken, size_t fewest = 0,
                    tanner_outcome on_drop = TANNER_WARNING)
        : converter(output_item_size, given, taken), d_frame(taken), d_given(given),
          d_fewest(fewest), d_on_drop(on_drop)
    {
    }

    // Writes the frame's output to append_frame().
    virtual void convert(const Item *frame) = 0;
    template <class Output>
    Output *append_frame()
    {
        return static_cast<Output *>(append(d_given));
    }

private:
    void push(const void *items, size_t count, uint64_t) final
    {
        d_frame.push(items, count, [this](const Item *frame, size_t frames) {
            for (; frames > 0; frames--, frame += d_frame.size())
                convert(frame);
        });
    }

    tanner_outcome finish(tanner_error *err) final
    {
        const size_t held = d_frame.held();
        if (held == 0)
            return TANNER_DONE;
        if (held < d_fewest)
            d_frame.drop();
        d_frame.fill([this](const Item *frame, size_t) { convert(frame); });
        warning(err, "a frame ends after {} of its {} items, and was {}", held, d_frame.size(),
                held < d_fewest ? "dropped" : "filled with zeros");
        return held < d_fewest ? d_on_drop : TANNER_WARNING;
    }

    uint64_t output_index(uint64_t position) const final
    {
        const size_t taken = d_frame.size();
        return position / taken * d_given + position % taken * d_given / taken;
    }

    grouper<Item> d_frame;
    const size_t d_given, d_fewest;
    const tanner_outcome d_on_drop;
};

} // namespace gr::tanner

#endif

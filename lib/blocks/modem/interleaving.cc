// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/deinterleaver.h>
#include <gnuradio/tanner/interleaver.h>

#include "blocks/base/frames.h"
#include "cxx/modem.h"

namespace gr::tanner
{
namespace
{

// Tags keep their offsets, so those that mark a frame still do, and a round trip restores all.
template <class Interface, class Item, auto permute>
class permuter : public Interface, public frame_converter<Item>
{
public:
    // A few LLRs are a slip, or the filling of a symbol, and no frame of their own.
    permuter(const char *name, tanner_cxx::interleaver_ptr order, size_t length,
             option_reader options)
        : gr::block(name, stream_of<Item>(), stream_of<Item>()),
          frame_converter<Item>(sizeof(Item), length, length,
                                std::is_same_v<Item, float> ? length / 2 : 0),
          d_order(std::move(order))
    {
        this->obey_stream_tags(options);
        options.refuse_the_rest();
    }

private:
    void convert(const Item *frame) override
    {
        permute(d_order.get(), frame, this->template append_frame<Item>());
    }

    const tanner_cxx::interleaver_ptr d_order;
};

} // namespace

interleaver::sptr interleaver::make(const std::string &kind, size_t length, size_t columns,
                                    uint64_t seed, const option_map &options)
{
    return std::make_shared<permuter<interleaver, uint8_t, tanner_interleave>>(
        "tanner_interleaver", tanner_cxx::make_interleaver(kind, length, columns, seed), length,
        options);
}

deinterleaver::sptr deinterleaver::make(const std::string &kind, size_t length, size_t columns,
                                        uint64_t seed, const option_map &options)
{
    return std::make_shared<permuter<deinterleaver, float, tanner_deinterleave>>(
        "tanner_deinterleaver", tanner_cxx::make_interleaver(kind, length, columns, seed), length,
        options);
}

} // namespace gr::tanner

// SPDX-License-Identifier: GPL-3.0-or-later
// The private blocks that the PSK modem needs beside GNU Radio's. Blocks in Python would not
// do: a flowgraph does not keep them alive.
#include "bindings.h"

#include "blocks/base/tags.h"

#include <gnuradio/sync_block.h>

#include <atomic>

namespace bindings
{
namespace
{

gr::io_signature::sptr one_complex_stream()
{
    return gr::io_signature::make(1, 1, sizeof(gr_complex));
}

// Puts 0 for NaN and huge samples, one of which would stop GNU Radio's loops for good.
class sample_cleaner : public gr::sync_block
{
public:
    explicit sample_cleaner(float largest)
        : sync_block("tanner_sample_cleaner", one_complex_stream(), one_complex_stream()),
          d_largest(largest)
    {
    }

    int work(int count, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override
    {
        const auto in = static_cast<const float *>(inputs[0]);
        const auto out = static_cast<float *>(outputs[0]);
        for (int i = 0; i < 2 * count; i += 2) {
            const bool is_sane = fabsf(in[i]) < d_largest && fabsf(in[i + 1]) < d_largest;
            out[i] = is_sane ? in[i] : 0;
            out[i + 1] = is_sane ? in[i + 1] : 0;
            if (!is_sane && d_replaced++ == 0)
                d_logger->warn("a sample is NaN or huge; all such samples are taken for 0");
        }
        return count;
    }

    uint64_t replaced() const { return d_replaced; }

private:
    const float d_largest;
    std::atomic<uint64_t> d_replaced{0};
};

// Follows an interpolator, which has put each tag on the first sample of its symbol. Only the tags
// for a radio pass, since the others would steer the receiver of a simulated link.
class burst_tagger : public gr::sync_block
{
public:
    burst_tagger(uint64_t samples_per_symbol, const std::string &length_key)
        : sync_block("tanner_burst_tagger", one_complex_stream(), one_complex_stream()),
          d_samples_per_symbol(samples_per_symbol), d_length_key(gr::tanner::key_named(length_key))
    {
        set_tag_propagation_policy(TPP_DONT);
    }

    int work(int count, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override
    {
        std::copy_n(static_cast<const gr_complex *>(inputs[0]), count,
                    static_cast<gr_complex *>(outputs[0]));
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, 0, count);
        for (gr::tag_t &tag : tags) {
            gr::tanner::change_length(tag, d_length_key, [this](uint64_t symbols) {
                return symbols * d_samples_per_symbol;
            });
            if (tag.key == d_end_key)
                tag.offset += d_samples_per_symbol - 1;
            if (tag.key == d_length_key || gr::tanner::is_for_radio(tag.key))
                add_item_tag(0, tag);
        }
        return count;
    }

private:
    const uint64_t d_samples_per_symbol;
    const pmt::pmt_t d_length_key, d_end_key = pmt::mp("tx_eob");
};

// Gives each item that has the correlator's tag the one that our own blocks wait for.
class start_tagger : public gr::sync_block
{
public:
    start_tagger() : sync_block("tanner_start_tagger", one_complex_stream(), one_complex_stream())
    {
    }

    int work(int count, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override
    {
        std::copy_n(static_cast<const gr_complex *>(inputs[0]), count,
                    static_cast<gr_complex *>(outputs[0]));
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, 0, count, pmt::mp("corr_est"));
        for (const gr::tag_t &tag : tags)
            add_item_tag(0, tag.offset, pmt::mp("frame_start"), tag.value, alias_pmt());
        return count;
    }
};

template <class Block>
using stock_class = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

} // namespace

void bind_psk(py::module_ &module)
{
    stock_class<sample_cleaner>(module, "sample_cleaner")
        .def(py::init<float>())
        .def("replaced", &sample_cleaner::replaced);
    stock_class<start_tagger>(module, "start_tagger").def(py::init());
    stock_class<burst_tagger>(module, "burst_tagger")
        .def(py::init<uint64_t, const std::string &>());
}

} // namespace bindings

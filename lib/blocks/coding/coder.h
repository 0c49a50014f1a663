// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_CODING_CODER_H
#define TANNER_BLOCKS_CODING_CODER_H

#include "blocks/base/converter.h"
#include "blocks/coding/code_bank.h"
#include "blocks/coding/rates.h"
#include "cxx/collector.h"

namespace gr::tanner
{

// The keys of the tags that a coder obeys, and the options that are left for its core.
struct coder_options {
    explicit coder_options(option_reader options)
        : frame_start(options.key("frame_start")), burst_end(options.key("burst_end")),
          code(options.key("code")), core(options.rest())
    {
    }

    pmt::pmt_t frame_start, burst_end, code;
    option_map core;
};

// What the encoder and the decoders share.
template <class Core>
class coder : public converter
{
protected:
    coder(size_t output_item_size, uint64_t produced, uint64_t consumed, const coder_options &keys,
          const code &first, Core core)
        : converter(output_item_size, produced, consumed),
          d_bank(first, std::move(core), [this](const code &other) { return make_core(other); })
    {
        obey_tags(keys.code, [this](const pmt::pmt_t &name) { switch_code(name); });
        obey_tags(keys.frame_start, [this](const pmt::pmt_t &) { start_frame(); });
        end_streams_at(keys.burst_end);
    }

    // With the present options.
    virtual Core make_core(const code &other) const = 0;
    virtual tanner_outcome realign(tanner_error *err) = 0;

    code_bank<Core> d_bank;

private:
    void start_frame()
    {
        tanner_error err;
        log_fault(realign(&err), err);
    }

    void change_code(const std::function<void()> &change)
    {
        const std::string name = tanner_code_name(d_bank.present_code().get());
        attempt("the code stays " + name, change);
    }

    void switch_code(const pmt::pmt_t &name)
    {
        change_code([&] { d_bank.choose(name, [this] { end_stream(); }); });
        start_frame();
    }

    void begin_run() override
    {
        change_code([this] { d_bank.go_back_to_first(); });
    }
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_CODING_CODER_H
#define TANNER_BLOCKS_CODING_CODER_H

#include "blocks/base/converter.h"
#include "blocks/coding/code_bank.h"
#include "blocks/coding/rates.h"
#include "cxx/collector.h"

#include <numeric>

namespace gr::tanner
{

// The options of the block itself, and those that are left for its core.
struct coder_options {
    coder_options(option_reader options, bool encodes)
        : frame_start(options.key("frame_start")), burst_end(options.key("burst_end")),
          code(options.key("code")), packed(options.is_on("packed")),
          packed_output(encodes && options.is_on("packed_output")),
          announce(encodes && options.is_on("announce")), core(options.rest())
    {
    }

    pmt::pmt_t frame_start, burst_end, code;
    bool packed, packed_output, announce;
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
          d_bank(first, std::move(core),
                 [this](const code &other) { return make_core(other, core_settings()); })
    {
        obey_tags(keys.code, [this](const pmt::pmt_t &name) { switch_code(name); });
        obey_tags(keys.frame_start, [this](const pmt::pmt_t &) { start_frame(); });
        end_streams_at(keys.burst_end);
        d_live.add("code", label_of(first), adopting_code(first), [this](const std::string &label) {
            return adopting_code(code_labelled(label));
        });
        d_live.add("puncture", mask_in(keys.core), adopting_mask(mask_in(keys.core)),
                   [this](const std::string &mask) { return adopting_mask(mask); });
    }

    virtual Core make_core(const code &other, const option_map &options) const = 0;
    virtual option_map &core_settings() = 0;
    virtual tanner_outcome realign(tanner_error *err) = 0;
    // The input items after which frames and the mask begin together again.
    virtual uint64_t period() const = 0;

    // Both make a core at once, so that the caller hears of a refusal.
    void request_code(const code &wanted)
    {
        const std::lock_guard lock(d_mutex);
        make_core(wanted, core_settings());
        request_change("code", label_of(wanted), adopting_code(wanted));
    }

    void request_mask(const std::string &mask)
    {
        const std::lock_guard lock(d_mutex);
        make_core(d_bank.first_code(), with_mask(mask));
        request_change("puncture", mask, adopting_mask(mask));
    }

    void note_push(size_t count, uint64_t position)
    {
        d_since_start = (position == 0 ? 0 : d_since_start) + count;
    }

    code_bank<Core> d_bank;

private:
    option_map with_mask(const std::string &mask)
    {
        option_map options = core_settings();
        options["puncture"] = mask;
        return options;
    }

    live_settings::action adopting_code(const code &wanted)
    {
        return [this, wanted] { d_bank.start_over(wanted, make_core(wanted, core_settings())); };
    }

    live_settings::action adopting_mask(const std::string &mask)
    {
        return [this, mask] {
            const code present = d_bank.present_code();
            d_bank.start_over(present, make_core(present, with_mask(mask)));
            core_settings()["puncture"] = mask;
        };
    }

    uint64_t items_to_boundary(uint64_t) const final
    {
        const uint64_t items = period();
        return (items - d_since_start % items) % items;
    }

    void start_frame()
    {
        tanner_error err;
        log_fault(realign(&err), err);
        d_since_start = 0;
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

    uint64_t d_since_start = 0; // Input items since the stream or a tagged frame began.
};

} // namespace gr::tanner

#endif

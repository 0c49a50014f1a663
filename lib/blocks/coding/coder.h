// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_CODING_CODER_H
#define TANNER_BLOCKS_CODING_CODER_H

#include "blocks/base/coding.h"
#include "blocks/base/converter.h"
#include "blocks/base/keys.h"
#include "blocks/coding/code_bank.h"

namespace gr::tanner
{

// What the encoder and the decoders share: they obey frame_start, burst_end and code.
template <class Core>
class coder : public converter
{
protected:
    coder(size_t output_item_size, uint64_t produced, uint64_t consumed, const coding_keys &keys,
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
        complain(realign(&err), err);
    }

    template <class Change>
    void change_code(Change change)
    {
        try {
            change();
        } catch (const std::exception &refusal) {
            tanner_error err{TANNER_ERROR_VALUE, ""};
            fmt::format_to_n(err.message, sizeof err.message - 1, "the code stays {:s}: {:s}",
                             tanner_code_name(d_bank.present_code().get()), refusal.what());
            complain(TANNER_FAILED, err);
        }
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

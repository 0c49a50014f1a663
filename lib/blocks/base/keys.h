// SPDX-License-Identifier: GPL-3.0-or-later
// The keys of tags and metadata that blocks obey, which users can rename to suit other blocks.
#ifndef TANNER_BLOCKS_BASE_KEYS_H
#define TANNER_BLOCKS_BASE_KEYS_H

#include <gnuradio/tanner/options.h>
#include <pmt/pmt.h>

namespace gr::tanner
{

// An empty name gives a key that no tag has.
inline pmt::pmt_t key_named(const std::string &name)
{
    return name.empty() ? pmt::PMT_NIL : pmt::intern(name);
}

// The key `usual`, unless the option `usual`_key renames it. Removes that option, which the core
// does not know.
inline pmt::pmt_t take_key(option_map &options, const std::string &usual)
{
    const auto renamed = options.extract(usual + "_key");
    return key_named(renamed ? renamed.mapped() : usual);
}

// Those of an encoder or a decoder.
struct coding_keys {
    explicit coding_keys(option_map &options)
        : frame_start(take_key(options, "frame_start")), burst_end(take_key(options, "burst_end")),
          code(take_key(options, "code"))
    {
    }

    pmt::pmt_t frame_start, burst_end, code;
};

} // namespace gr::tanner

#endif

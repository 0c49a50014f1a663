// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_SYNDROME_H
#define GNURADIO_TANNER_SYNDROME_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

namespace gr::tanner
{

/** Computes the syndrome of each word. An input item is a vector with a bit for each column of H,
 *  and an output item has a bit for each parity check. */
class GR_TANNER_API syndrome_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<syndrome_encoder>;
    /** Creates the block. `code` must be a block code. */
    static sptr make(const code &code);
};

/** Finds the most likely word that has a given syndrome.
 *
 *  An item of input 0 is a vector of n LLRs, and an item of input 1 is the syndrome, with a bit for
 *  each parity check. An output item has a bit for each column of H, and has the tags `ok`,
 *  `iterations` and `corrected`. */
class GR_TANNER_API syndrome_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<syndrome_decoder>;
    /** Creates the block. `code` must be a block code. */
    static sptr make(const code &code, const option_map &options = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_SYNDROME_H
#define GNURADIO_TANNER_SYNDROME_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

namespace gr::tanner
{

/** Turns each word of a block code into its syndrome. An input item has a bit for each column of H,
 *  and an output item one for each check. */
class GR_TANNER_API syndrome_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<syndrome_encoder>;
    static sptr make(const code &code);
};

/** Finds the likeliest word that has a syndrome. An item of input 0 is n LLRs, one of input 1 is a
 *  bit for each check, and one of the output is a bit for each column, with the tags `ok`,
 *  `iterations` and `corrected`. */
class GR_TANNER_API syndrome_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<syndrome_decoder>;
    static sptr make(const code &code, const option_map &options = {});

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

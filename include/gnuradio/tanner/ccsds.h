// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CCSDS_H
#define GNURADIO_TANNER_CCSDS_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>
#include <gnuradio/tanner/status.h>

namespace gr::tanner
{

/** Turns each PDU of bytes on `in` into a PDU with the bits of its CLTU on `out`. `tail` is as for
 *  tanner_cltu_encode(). A PDU that cannot be sent goes to `failed`. */
class GR_TANNER_API cltu_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<cltu_encoder>;
    static sptr make(const code &code, const std::string &tail = "none");
};

/** Finds and decodes telemetry frames or CLTUs in soft symbols, and gives PDUs on `out` and
 *  `failed`. The arguments are those of tanner_ccsds_decoder_create(), but `scale` is auto unless
 *  it is given. */
class GR_TANNER_API ccsds_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ccsds_decoder>;
    static sptr make(const code &code, bool qpsk = false, const std::string &randomizer = "auto",
                     const option_map &options = {});

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

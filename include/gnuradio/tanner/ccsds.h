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

/** Encodes CCSDS telecommands. Each PDU of bytes on the port `in` becomes a PDU with the bits of
 *  its CLTU on `out`. A PDU that cannot be encoded goes to `failed`. */
class GR_TANNER_API cltu_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<cltu_encoder>;
    /** Creates the block. `tail` is as in tanner_cltu_encode(). */
    static sptr make(const code &code, const std::string &tail = "none");
};

/** Finds and decodes CCSDS telemetry frames or CLTUs in a stream of soft symbols. Good frames leave
 *  as PDUs on the port `out`, and the others on `failed`. */
class GR_TANNER_API ccsds_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ccsds_decoder>;
    /** Creates the block. The arguments are those of tanner_ccsds_decoder_create(), except that the
     *  option `scale` defaults to "auto". */
    static sptr make(const code &code, bool qpsk = false, const std::string &randomizer = "auto",
                     const option_map &options = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

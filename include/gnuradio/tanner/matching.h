// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_MATCHING_H
#define GNURADIO_TANNER_MATCHING_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>
#include <tanner/matching.h>

namespace gr::tanner
{

/** A standard's rate matching of k message bits to n bits. It never changes; copies share it. */
class GR_TANNER_API matching
{
public:
    static matching nr(const code &code, const tanner_nr_rule &rule);
    static matching nr_transport(const tanner_nr_transport &transport);
    static matching wifi(size_t payload_bits, const std::string &rate, size_t symbol_bits);

    /** For the tanner_matching_ functions of the C API. */
    const tanner_matching *get() const { return d_matching.get(); }

private:
    std::shared_ptr<const tanner_matching> d_matching;
};

/** Encodes each k bits to n. Both streams hold one bit per byte. */
class GR_TANNER_API matched_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<matched_encoder>;
    static sptr make(const matching &matching, const std::string &frame_start_key = "frame_start");
    /** With `packed`, the input is packed bytes. */
    static sptr make(const matching &matching, const std::string &frame_start_key, bool packed);
};

/** Decodes each n LLRs to k bits, the first of which has the tags `ok`, `iterations` and
 *  `corrected`. Like the encoder, it begins a frame at each `frame_start` tag. The option `packed`
 * packs the output. */
class GR_TANNER_API matched_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<matched_decoder>;
    static sptr make(const matching &matching, const option_map &options = {},
                     const std::string &frame_start_key = "frame_start");

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

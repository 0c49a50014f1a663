// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_MATCHING_H
#define GNURADIO_TANNER_MATCHING_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>
#include <tanner/matching.h>

namespace gr::tanner
{

/** A standard's rate matching of k message bits to n transmitted bits. It never changes, so copies
 *  share it. */
class GR_TANNER_API matching
{
public:
    /** Makes NR's rate matching, as tanner_matching_create_nr() does. */
    static matching nr(const code &code, const tanner_nr_rule &rule);
    /** Makes the matching of an NR transport block, as tanner_matching_create_nr_transport()
     *  does. */
    static matching nr_transport(const tanner_nr_transport &transport);
    /** Makes the matching of an IEEE 802.11n packet, as tanner_matching_create_wifi() does. */
    static matching wifi(size_t payload_bits, const std::string &rate, size_t symbol_bits);

    /** Returns the matching for the functions of the C API. This object keeps ownership. */
    const tanner_matching *get() const { return d_matching.get(); }

private:
    std::shared_ptr<const tanner_matching> d_matching;
};

/** Encodes each frame of k bits to the n bits of a matching. Both streams hold one bit per byte. */
class GR_TANNER_API matched_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<matched_encoder>;
    /** Creates the block. A frame begins at each tag that has the key `frame_start_key`. */
    static sptr make(const matching &matching, const std::string &frame_start_key = "frame_start");
    /** Does the same, and with `packed` takes packed bytes as its input. */
    static sptr make(const matching &matching, const std::string &frame_start_key, bool packed);
};

/** Decodes each frame of n LLRs to the k bits of a matching. The first bit has the tags `ok`,
 *  `iterations` and `corrected`. */
class GR_TANNER_API matched_decoder : public tunable
{
public:
    using sptr = std::shared_ptr<matched_decoder>;
    /** Creates the block. A frame begins at each tag that has the key `frame_start_key`. It takes
     *  the options of tanner_matched_decoder_create(), and `packed`, with which the output is
     *  packed bytes. */
    static sptr make(const matching &matching, const option_map &options = {},
                     const std::string &frame_start_key = "frame_start");

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

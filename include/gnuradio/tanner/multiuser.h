// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_MULTIUSER_H
#define GNURADIO_TANNER_MULTIUSER_H

#include <gnuradio/block.h>
#include <gnuradio/hier_block2.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>
#include <gnuradio/tanner/status.h>

namespace gr::tanner
{

/** Spreads the encoded bits of one user into real chips. */
class GR_TANNER_API multiuser_spreader : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multiuser_spreader>;
    /** Creates the block for codewords of `length` bits, with `spreading` chips for each bit. Users
     *  count from 0. The options are `seed`, `frame_start_key` and `burst_end_key`. */
    static sptr make(size_t length, size_t user, size_t spreading, const option_map &options = {});
};

/** Separates and decodes users who transmit at the same time (IDMA). Its input is the sum of all
 *  users' chips, and it has an output of message bits for each user. */
class GR_TANNER_API multiuser_receiver : virtual public gr::hier_block2
{
public:
    using sptr = std::shared_ptr<multiuser_receiver>;
    /** Creates the block.
     *  @param noise_power The variance of the noise on a chip.
     *  @param options Those of tanner_loop_create(), and `gains`, `rounds`, `passes`, `seed`,
     *      `noise_power_key`, `frame_start_key` and `burst_end_key`. `gains` is one number for all
     *      users, one for each with commas between them, or "stream" for a second input that has a
     *      vector of the users' gains for each chip. */
    static sptr make(const code &code, size_t users, size_t spreading, double noise_power,
                     const option_map &options = {});

    /** Returns the values in force of the options that set_options() takes, with each "auto" that
     *  applies replaced by the value that was chosen. */
    virtual option_map options() const = 0;

    /** Changes `noise_power`, `gains`, `rounds` or the decoder's options, as a message to the port
     *  `control` does. If one is refused, it throws std::invalid_argument and changes nothing. */
    virtual void set_options(const option_map &changes) = 0;

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

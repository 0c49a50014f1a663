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

/** Turns each `length` encoded bits of one user, counted from 0, into real chips.
 *  The options are seed, frame_start_key and burst_end_key. */
class GR_TANNER_API multiuser_spreader : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multiuser_spreader>;
    static sptr make(size_t length, size_t user, size_t spreading, const option_map &options = {});
};

/** Turns the sum of all users' chips into the message bits of each, on an output of its own.
 *  `noise_power` is the mean square of the noise on a chip.
 *
 *  The option gains is one number, one for each user with commas between, or "stream" for a second
 *  input whose items hold the users' gains on each chip. The others are rounds, passes and seed;
 *  noise_power_key, frame_start_key and burst_end_key; and those of tanner_loop_create(). */
class GR_TANNER_API multiuser_receiver : virtual public gr::hier_block2
{
public:
    using sptr = std::shared_ptr<multiuser_receiver>;
    static sptr make(const code &code, size_t users, size_t spreading, double noise_power,
                     const option_map &options = {});

    /** The values in force of what set_options() takes, with each "auto" that applies worked out.
     */
    virtual option_map options() const = 0;

    /** Changes noise_power, gains, rounds, or the decoder's options, as a message to `control`
     * does. If one is refused, throws std::invalid_argument and changes nothing. */
    virtual void set_options(const option_map &changes) = 0;

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif

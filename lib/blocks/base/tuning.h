// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_TUNING_H
#define TANNER_BLOCKS_BASE_TUNING_H

#include "blocks/base/control.h"
#include "cxx/core.h"

#include <gnuradio/tanner/tunable.h>

#include <mutex>

namespace gr::tanner
{

// Adds the port `control`, and the merging of options, to an interface that is `tunable`.
template <class Interface>
class tuning : public Interface
{
public:
    option_map options() const final
    {
        const std::lock_guard lock(d_tuning);
        option_map values;
        const unsigned kind = d_stream ? TANNER_FOR_STREAM_DECODER : TANNER_FOR_BLOCK_DECODER;
        for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
            if (option->applies_to & kind)
                values[option->name] = tanner_options_get(in_force(), option->name);
        // These three are the core's own business.
        values.erase("known_bits");
        values.erase("sync");
        values["scale"] = tanner_options_get(tanner_cxx::make_options(d_given).get(), "scale");
        return values;
    }

    void set_options(const option_map &changes) final
    {
        const std::lock_guard lock(d_tuning);
        option_map wanted = changes;
        wanted.insert(d_given.begin(), d_given.end());
        update(tanner_cxx::make_options(wanted).get());
        d_given = std::move(wanted);
    }

protected:
    tuning(option_map given, bool stream) : d_given(std::move(given)), d_stream(stream)
    {
        const pmt::pmt_t port = pmt::mp("control");
        this->message_port_register_in(port);
        this->set_msg_handler(port, [this](const pmt::pmt_t &message) {
            try {
                set_options(read_control(message));
            } catch (const std::exception &refusal) {
                this->d_logger->error("control message refused: {:s}", refusal.what());
            }
        });
    }

    virtual const tanner_options *in_force() const = 0;
    virtual void update(const tanner_options *options) = 0;

    // Held around those two. Take it to use the decoder.
    mutable std::mutex d_tuning;

private:
    option_map d_given; // So that each "auto" follows later changes.
    const bool d_stream;
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// The message port `control`, and options that change while a block runs.
#ifndef TANNER_BLOCKS_BASE_CONTROL_H
#define TANNER_BLOCKS_BASE_CONTROL_H

#include "blocks/base/scheduler.h"
#include "cxx/core.h"

#include <gnuradio/tanner/tunable.h>

namespace gr::tanner
{

// Reads a dictionary of options, or one (name . value) pair as GNU Radio's widgets send. A bare
// value sets `main_option`, if there is one. Throws std::invalid_argument on anything else.
option_map read_control(const pmt::pmt_t &message, const char *main_option = nullptr);

// Implements an interface that is `tunable`, with its port.
template <class Interface>
class controlled : public Interface, virtual public scheduled_block
{
public:
    option_map options() const final
    {
        const std::lock_guard lock(d_mutex);
        return options_in_force();
    }

    void set_options(const option_map &changes) final
    {
        const std::lock_guard lock(d_mutex);
        apply(changes);
    }

protected:
    explicit controlled(const char *main_option = nullptr)
    {
        const pmt::pmt_t port = pmt::mp("control");
        this->message_port_register_in(port);
        this->set_msg_handler(port, [this, main_option](const pmt::pmt_t &message) {
            try {
                set_options(read_control(message, main_option));
            } catch (const std::exception &refusal) {
                this->d_logger->error("control message refused: {:s}", refusal.what());
            }
        });
    }

    // d_mutex is held around these two. If apply() throws, it must have changed nothing.
    virtual option_map options_in_force() const = 0;
    virtual void apply(const option_map &changes) = 0;
};

// A block whose options are those of a decoder in the core.
template <class Interface>
class controlled_decoder : public controlled<Interface>
{
protected:
    // A decoder `is_wrapped` if packets or rate matching stand between it and the block.
    controlled_decoder(option_map given, bool is_stream, bool is_wrapped)
        : d_given(std::move(given)), d_is_stream(is_stream), d_is_wrapped(is_wrapped)
    {
    }

    virtual const tanner_options *core_options() const = 0;
    virtual void update_core(const tanner_options *options) = 0;

    option_map d_given; // As the user gave them, so that each "auto" follows later changes.

private:
    option_map options_in_force() const final
    {
        option_map values;
        const unsigned kind = d_is_stream ? TANNER_FOR_STREAM_DECODER : TANNER_FOR_BLOCK_DECODER;
        for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
            if (option->applies_to & kind)
                values[option->name] = tanner_options_get(core_options(), option->name);
        // The wrapper sets these four for its own ends.
        if (d_is_wrapped) {
            values.erase("known_bits");
            values.erase("sync");
            for (const char *name : {"scale", "invert"})
                values[name] = tanner_options_get(tanner_cxx::make_options(d_given).get(), name);
        }
        return values;
    }

    void apply(const option_map &changes) final
    {
        option_map wanted = changes;
        wanted.insert(d_given.begin(), d_given.end());
        update_core(tanner_cxx::make_options(wanted).get());
        d_given = std::move(wanted);
    }

    const bool d_is_stream, d_is_wrapped;
};

} // namespace gr::tanner

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_PACKET_FORMAT_H
#define TANNER_BLOCKS_PACKET_FORMAT_H

#include "cxx/packets.h"

#include <gnuradio/tanner/packets.h>

namespace gr::tanner
{

// The order of the settings goes only with the block's `own` code.
inline tanner_cxx::packet_format_ptr make_format(const code &code, const packet_settings &settings,
                                                 bool own)
{
    using namespace tanner_cxx;
    if (settings.rates.empty()) {
        if (!settings.order.empty())
            throw std::invalid_argument("an order needs rates, such as 3/4,1/2");
        return packet_format_ptr(
            checked(tanner_packet_format_create, code.get(), settings.puncture.c_str()));
    }
    if (!settings.puncture.empty())
        throw std::invalid_argument("rates choose the punctured bits; leave out puncture, and give "
                                    "a pattern file as the order");
    puncture_order_ptr order;
    if (own && !settings.order.empty())
        order.reset(
            checked(tanner_puncture_order_create, code.get(),
                    settings.order_length ? settings.order_length : tanner_code_n(code.get()),
                    settings.order.data(), settings.order.size()));
    return packet_format_ptr(checked(tanner_packet_format_create_nested, code.get(),
                                     settings.rates.c_str(), order.get()));
}

} // namespace gr::tanner

#endif

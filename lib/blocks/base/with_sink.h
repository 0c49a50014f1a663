// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_WITH_SINK_H
#define TANNER_BLOCKS_BASE_WITH_SINK_H

#include "cxx/core.h"

#include <exception>

namespace gr::tanner
{

// Runs `call(sink, user)`, where the two stand for `receiver` in a call to the core. An exception
// cannot cross the core's C frames, so one from `receiver` is thrown after the call has returned.
template <class Receiver, class Call>
void with_sink(Receiver receiver, Call call)
{
    std::exception_ptr failure;
    auto guarded = [&](auto... arguments) noexcept {
        try {
            receiver(arguments...);
        } catch (...) {
            failure = std::current_exception();
        }
    };
    call([](void *user,
            auto... arguments) { (*static_cast<decltype(guarded) *>(user))(arguments...); },
         &guarded);
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace gr::tanner

#endif

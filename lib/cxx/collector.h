// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_CXX_COLLECTOR_H
#define TANNER_CXX_COLLECTOR_H

#include <tanner/base.h>

#include <exception>
#include <functional>
#include <utility>

namespace tanner_cxx
{

// Stands for the `sink` and `user` arguments of the core's functions. An exception cannot cross the
// core's C frames, so one from the receiver is thrown after the function has returned.
template <class... Items>
class collector
{
public:
    explicit collector(std::function<void(Items...)> receiver) : d_receiver(std::move(receiver)) {}

    // Calls function(arguments..., sink, user).
    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments)
    {
        function(arguments..., receive, this);
        if (d_failure)
            std::rethrow_exception(std::exchange(d_failure, nullptr));
    }

    // Returns function(arguments..., sink, user, err).
    template <class Function, class... Arguments>
    auto call_with(tanner_error *err, Function function, Arguments... arguments)
    {
        decltype(function(arguments..., receive, this, err)) result{};
        call([&](auto... sink) { result = function(arguments..., sink..., err); });
        return result;
    }

private:
    static void receive(void *user, Items... items)
    {
        const auto self = static_cast<collector *>(user);
        try {
            self->d_receiver(items...);
        } catch (...) {
            self->d_failure = std::current_exception();
        }
    }

    const std::function<void(Items...)> d_receiver;
    std::exception_ptr d_failure;
};

} // namespace tanner_cxx

#endif

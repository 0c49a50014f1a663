// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/thread_pool.h"

#include "cxx/driver/text.h"

#include <sched.h>

namespace tanner_cxx
{

size_t usable_cores()
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

thread_pool::thread_pool(const experiment &setup, size_t threads)
    : d_axis(setup.axis), d_seed(setup.seed)
{
    if (threads < 1 || threads > most_threads)
        refuse("threads: found ", threads, "; use 1 to ", most_threads);
    while (d_simulators.size() < threads)
        d_simulators.push_back(make_simulator(setup));
    try {
        for (const auto &simulator : d_simulators)
            d_threads.emplace_back(&thread_pool::serve, this, simulator.get());
    } catch (const std::system_error &error) {
        stop();
        throw std::runtime_error(join("only ", d_threads.size(), " of ", threads,
                                      " threads could start (", error.what(), "); use fewer"));
    }
}

thread_pool::~thread_pool()
{
    stop();
}

void thread_pool::stop()
{
    cancel();
    {
        const std::lock_guard lock(d_mutex);
        d_stopping = true;
    }
    d_job_added.notify_all();
    for (auto &thread : d_threads)
        thread.join();
}

void thread_pool::submit(const batch &work)
{
    const std::lock_guard lock(d_mutex);
    d_jobs.push_back({work, d_cancellations});
    d_job_added.notify_one();
}

std::optional<batch_result> thread_pool::wait(std::chrono::milliseconds patience)
{
    std::unique_lock lock(d_mutex);
    if (!d_result_added.wait_for(lock, patience, [&] { return !d_results.empty(); }))
        return std::nullopt;
    const batch_result result = d_results.front();
    d_results.pop_front();
    return result;
}

batch_result thread_pool::run(tanner_simulator *simulator, const job &next) const
{
    auto wanted = [&] { return d_cancellations == next.cancellations; };
    const auto ask = [](void *user) { return (*static_cast<decltype(wanted) *>(user))(); };
    const auto &[value, first, frames] = next.work;
    tanner_channel_set(tanner_simulator_channel(simulator), d_axis, value, nullptr);
    const tanner_counts *counts =
        tanner_simulator_run(simulator, d_seed, first, frames, ask, &wanted);
    return {first, counts ? *counts : tanner_counts{}};
}

void thread_pool::serve(tanner_simulator *simulator)
{
    std::unique_lock lock(d_mutex);
    for (;;) {
        d_job_added.wait(lock, [&] { return d_stopping || !d_jobs.empty(); });
        if (d_stopping)
            return;
        const job next = d_jobs.front();
        d_jobs.pop_front();
        lock.unlock();
        const batch_result result = run(simulator, next);
        lock.lock();
        d_results.push_back(result);
        d_result_added.notify_one();
    }
}

} // namespace tanner_cxx

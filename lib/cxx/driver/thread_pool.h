// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_CXX_DRIVER_THREAD_POOL_H
#define TANNER_CXX_DRIVER_THREAD_POOL_H

#include "cxx/driver/workers.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

namespace tanner_cxx
{

constexpr size_t most_threads = 4096;

// The cores that this process may run on.
size_t usable_cores();

// Threads with a simulator each.
class thread_pool final : public workers
{
public:
    thread_pool(const experiment &setup, size_t threads);
    ~thread_pool() override;

    size_t threads() const override { return d_simulators.size(); }
    void submit(const batch &work) override;
    std::optional<batch_result> wait(std::chrono::milliseconds patience) override;
    void cancel() override { d_cancellations++; }

private:
    struct job {
        batch work;
        uint64_t cancellations; // When it was submitted.
    };

    void serve(tanner_simulator *simulator);
    batch_result run(tanner_simulator *simulator, const job &next) const;
    void stop();

    tanner_axis d_axis;
    uint64_t d_seed;
    std::vector<simulator_ptr> d_simulators;
    std::vector<std::thread> d_threads;
    std::atomic<uint64_t> d_cancellations{0};

    std::mutex d_mutex; // Guards what follows.
    std::condition_variable d_job_added, d_result_added;
    std::deque<job> d_jobs;
    std::deque<batch_result> d_results;
    bool d_stopping = false;
};

} // namespace tanner_cxx

#endif

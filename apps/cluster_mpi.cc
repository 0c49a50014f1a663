// SPDX-License-Identifier: GPL-3.0-or-later
// Only the main thread of a rank calls MPI. It polls, since MPI's own waiting would spin on a core
// that a decoder could use. Batches and results travel as bytes, so the machines must be alike.
#include "cluster.h"

#include "cxx/driver/text.h"
#include "cxx/driver/thread_pool.h"

#include <mpi.h>

#include <algorithm>
#include <numeric>

namespace tanner_command
{

using namespace tanner_cxx;
using namespace std::chrono_literals;

namespace
{

constexpr int first_rank = 0;
constexpr auto between_polls = 2ms;

enum tag { batch_tag, cancel_tag, quit_tag, result_tag };

// Buffered, so that two ranks that send to each other cannot both block.
template <class Message>
void send(const Message &message, size_t rank, tag kind)
{
    MPI_Bsend(&message, sizeof message, MPI_BYTE, static_cast<int>(rank), kind, MPI_COMM_WORLD);
}

template <class Message>
bool try_receive(Message &message, MPI_Status &status)
{
    int arrived = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (arrived)
        MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return arrived;
}

class all_ranks final : public workers
{
public:
    all_ranks(thread_pool &own, std::vector<uint64_t> threads)
        : d_own(own), d_threads(std::move(threads)), d_load(d_threads.size())
    {
    }

    size_t threads() const override { return std::reduce(d_threads.begin(), d_threads.end()); }

    // To the rank with the fewest batches for each thread.
    void submit(const batch &work) override
    {
        size_t best = first_rank;
        for (size_t rank = 0; rank < d_load.size(); rank++)
            if (d_load[rank] * d_threads[best] < d_load[best] * d_threads[rank])
                best = rank;
        d_load[best]++;
        if (best == first_rank)
            d_own.submit(work);
        else
            send(work, best, batch_tag);
    }

    std::optional<batch_result> wait(std::chrono::milliseconds patience) override
    {
        for (auto waited = 0ms; waited < patience; waited += between_polls) {
            batch_result remote{};
            MPI_Status status{};
            if (try_receive(remote, status)) {
                d_load[status.MPI_SOURCE]--;
                return remote;
            }
            if (const auto local = d_own.wait(between_polls)) {
                d_load[first_rank]--;
                return local;
            }
        }
        return std::nullopt;
    }

    void cancel() override
    {
        d_own.cancel();
        for (size_t rank = 1; rank < d_load.size(); rank++)
            if (d_load[rank] > 0)
                send(batch{}, rank, cancel_tag);
    }

private:
    thread_pool &d_own;
    std::vector<uint64_t> d_threads, d_load;
};

void follow(thread_pool &own)
{
    for (;;) {
        batch work{};
        MPI_Status status{};
        if (!try_receive(work, status)) {
            if (const auto result = own.wait(between_polls))
                send(*result, first_rank, result_tag);
        } else if (status.MPI_TAG == batch_tag) {
            own.submit(work);
        } else if (status.MPI_TAG == cancel_tag) {
            own.cancel();
        } else {
            return;
        }
    }
}

size_t share_of_cores()
{
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int neighbours = 1;
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    return std::clamp<size_t>(std::thread::hardware_concurrency() / neighbours, 1, usable_cores());
}

void compare_with_first_rank(const settings &identity, int rank)
{
    std::string own = tanner_version();
    for (const auto &[name, value] : identity)
        own += join(' ', name, '=', value);
    int length = static_cast<int>(own.size());
    MPI_Bcast(&length, 1, MPI_INT, first_rank, MPI_COMM_WORLD);
    std::string first = own;
    first.resize(length);
    MPI_Bcast(first.data(), length, MPI_CHAR, first_rank, MPI_COMM_WORLD);
    if (first != own)
        refuse("rank ", rank, " would simulate '", own, "' but rank 0 '", first,
               "'; give every machine the same version, code file and flags");
}

} // namespace

// An exception leaves MPI unfinished on purpose: the launcher then ends the other ranks.
void work_as_cluster(const experiment &setup, const settings &identity,
                     std::optional<size_t> threads, const leader &lead)
{
    int support = 0, rank = 0, ranks = 1;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    compare_with_first_rank(identity, rank);

    const uint64_t own_threads = threads.value_or(share_of_cores());
    thread_pool own(setup, own_threads);
    std::vector<uint64_t> threads_of(ranks);
    MPI_Allgather(&own_threads, 1, MPI_UINT64_T, threads_of.data(), 1, MPI_UINT64_T,
                  MPI_COMM_WORLD);
    all_ranks pool(own, threads_of);

    // Each thread has two batches under way and each rank two orders; twice that is ample.
    const size_t messages = 4 * (pool.threads() + ranks);
    std::vector<char> outbox(messages * (sizeof(batch_result) + MPI_BSEND_OVERHEAD));
    MPI_Buffer_attach(outbox.data(), static_cast<int>(outbox.size()));
    if (rank == first_rank) {
        lead(pool);
        for (int other = 1; other < ranks; other++)
            send(batch{}, other, quit_tag);
    } else {
        follow(own);
    }
    MPI_Finalize();
}

} // namespace tanner_command

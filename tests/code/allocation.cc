// SPDX-License-Identifier: GPL-3.0-or-later
// Makes each allocation fail in turn. The linker sends the core's calls through the two wrappers.
#include "code/matrices.h"

static long until_failure = -1, live = 0;

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *memory);

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    if (until_failure-- == 0)
        return nullptr;
    live++;
    return __real_aligned_alloc(alignment, size);
}

void __wrap_free(void *memory)
{
    live -= memory != nullptr;
    __real_free(memory);
}
}
// NOLINTEND(bugprone-reserved-identifier)

static bool use(const std::string &name, const std::string &copy, const tanner_options *options,
                tanner_error *err)
{
    using tanner_cxx::code_ptr;
    const code_ptr code(tanner_code_open(name.c_str(), 0, err));
    size_t girth;
    uint64_t cycles;
    return code && tanner_cxx::encoder_ptr(tanner_encoder_create(code.get(), options, err)) &&
           code_ptr(tanner_code_with_info(code.get(), tanner_code_info_columns(code.get()),
                                          tanner_code_k(code.get()), err)) &&
           (copy.empty() || (tanner_code_girth(code.get(), &girth, &cycles, err) &&
                             tanner_code_export(code.get(), copy.c_str(), err) != TANNER_FAILED));
}

TEST(every_failed_allocation_is_an_error_without_a_leak)
{
    const matrices::scratch folder;
    const auto options = tanner_cxx::make_options({{"puncture", "110"}});
    std::mt19937 random(20);
    tanner_code_export(matrices::from_rows(matrices::random_rows(30, 50, 0.06, random)).get(),
                       (folder / "sparse.mtx").c_str(), nullptr);
    // Each copy is read by a later case.
    const std::pair<std::string, std::string> cases[] = {{"cc-203-1/2", folder / "h.hd"},
                                                         {"ccsds-tc-128", folder / "h.alist"},
                                                         {folder / "h.alist", folder / "h.qc"},
                                                         {folder / "h.qc", ""},
                                                         {folder / "sparse.mtx", folder / "h.csv"},
                                                         {folder / "h.csv", ""},
                                                         {"nr-bg2-z2", ""},
                                                         {"dvbs2-short-1/4", ""},
                                                         {"ccsds-ar4ja-1024-1/2", ""},
                                                         {"ccsds-c2", ""}};
    for (const auto &[name, copy] : cases) {
        for (long failing = 0;; failing++) {
            const long before = live;
            tanner_error err{};
            until_failure = failing;
            const bool ok = use(name, copy, options.get(), &err), none_failed = until_failure >= 0;
            until_failure = -1;
            CPPUNIT_ASSERT_EQUAL_MESSAGE(name, before, live);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(name + ": " + err.message, none_failed, ok);
            if (ok)
                break;
            CPPUNIT_ASSERT_EQUAL(TANNER_ERROR_MEMORY, err.kind);
        }
    }
}

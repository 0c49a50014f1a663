# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_test(properties properties.cc ../code/matrices.cc)

tanner_add_test(stream-properties stream_properties.cc ../code/matrices.cc)

# The linker lets this test make each allocation of the core fail.
if(APPLE)
    tanner_skip_tests(allocation "they need a linker that has --wrap")
    return()
endif()
tanner_add_test(allocation allocation.cc ../code/matrices.cc)
target_link_libraries(test-allocation PRIVATE tanner-design-core tanner-test-station tanner-radio-core)
target_link_options(test-allocation PRIVATE LINKER:--wrap=aligned_alloc,--wrap=free)

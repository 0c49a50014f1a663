# SPDX-License-Identifier: GPL-3.0-or-later
add_library(tanner-fuzz-targets STATIC targets.cc radio.cc standards.cc forged_head.c)
target_link_libraries(tanner-fuzz-targets PUBLIC tanner-test-station tanner-driver)
if(NOT TANNER_HAS_DESIGN)
    target_compile_definitions(tanner-fuzz-targets PRIVATE TANNER_DESIGN_ABSENT)
endif()
if(TARGET tanner-recording)
    target_sources(tanner-fuzz-targets PRIVATE recordings.cc)
    target_link_libraries(tanner-fuzz-targets PUBLIC tanner-recording)
    target_compile_definitions(tanner-fuzz-targets PRIVATE TANNER_HAS_RECORDINGS)
endif()

tanner_add_test(replay replay.cc)
target_link_libraries(test-replay PRIVATE tanner-fuzz-targets tanner-design-core tanner-radio-core)
target_compile_definitions(test-replay PRIVATE TANNER_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")

# tools/fuzz builds this one.
if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
    add_executable(tanner-fuzzer fuzzer.cc)
    target_link_libraries(tanner-fuzzer PRIVATE tanner-fuzz-targets tanner-design-core tanner-radio-core tanner-core)
    target_link_options(tanner-fuzzer PRIVATE -fsanitize=fuzzer)
endif()

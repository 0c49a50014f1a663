# SPDX-License-Identifier: GPL-3.0-or-later
add_library(tanner-test-station STATIC station.cc standard_frames.cc)
target_link_libraries(tanner-test-station PUBLIC tanner-test-support)
foreach(name bursts streams)
    tanner_add_test(radio-${name} ${name}.cc)
    target_link_libraries(test-radio-${name} PRIVATE tanner-test-station tanner-radio-core)
endforeach()

# SPDX-License-Identifier: GPL-3.0-or-later
target_sources(tanner-core PRIVATE
    checker.c
    decoder.c
    float_rules.c
    frame_choice.c
    frame_io.c
    frame_plan.c
    frames.c
    int8_rules.c
    settings.c
    stream.c
    threads.c
    window.c
)
find_package(Threads REQUIRED)
target_link_libraries(tanner-core PUBLIC Threads::Threads)

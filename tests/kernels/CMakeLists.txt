# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(sources *.cc)
tanner_add_test(kernels ${sources})

# For the stages of .ci/run that emulate other processors.
add_executable(print-isa EXCLUDE_FROM_ALL print_isa.c)
target_link_libraries(print-isa PRIVATE tanner)

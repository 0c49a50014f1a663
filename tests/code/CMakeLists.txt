# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(sources *.cc)
tanner_add_test(code ${sources})
# So that allocation.cc can make each allocation of the core fail.
target_link_options(test-code PRIVATE LINKER:--wrap=aligned_alloc,--wrap=free)

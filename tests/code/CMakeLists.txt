# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_test(code matrices.cc
    allocation.cc bad_files.cc block.cc builtins.cc convolutional.cc encoder.cc files.cc girth.cc
    pattern.cc)
# So that allocation.cc can make each allocation of the core fail.
target_link_options(test-code PRIVATE LINKER:--wrap=aligned_alloc,--wrap=free)

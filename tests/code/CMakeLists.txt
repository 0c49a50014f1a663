# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(sources *.cc)
tanner_add_test(code ${sources})

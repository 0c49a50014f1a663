# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(sources *.cc)
tanner_add_test(code ${sources})
set_source_files_properties(builtins.cc PROPERTIES
    COMPILE_DEFINITIONS TANNER_STANDARDS="${CMAKE_CURRENT_SOURCE_DIR}/standards")

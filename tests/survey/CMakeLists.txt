# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_test(survey survey.cc)
target_link_libraries(test-survey PRIVATE tanner-radio-core)

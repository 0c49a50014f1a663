# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_test(decoder decoder.cc run.cc)
tanner_add_test(frames frames.cc run.cc)
tanner_add_test(stream stream.cc run.cc)
tanner_add_test(threads threads.cc run.cc)

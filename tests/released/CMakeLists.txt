# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_python_tests(released)

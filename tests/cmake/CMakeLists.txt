# SPDX-License-Identifier: GPL-3.0-or-later
tanner_add_unittests(cmake ${TANNER_PATH_PYTHON}
    TANNER_CMAKE=${CMAKE_COMMAND} "CMAKE_GENERATOR=${CMAKE_GENERATOR}")

# SPDX-License-Identifier: GPL-3.0-or-later
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/tanner
    PATTERN CMakeLists.txt EXCLUDE)

# SPDX-License-Identifier: GPL-3.0-or-later
install(FILES block_link.grc live_error_rate.grc stream_link.grc
    DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/tanner)

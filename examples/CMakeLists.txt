# SPDX-License-Identifier: GPL-3.0-or-later
set(destination ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/tanner)
install(DIRECTORY ./ DESTINATION ${destination} PATTERN CMakeLists.txt EXCLUDE)

# Release 1.0 had a pair of examples for each kind of link and radio. Their names lead to the one pair.
foreach(former packet_@_soapy packet_@_uhd convolutional_@_soapy convolutional_@_uhd)
    foreach(end tx:transmitter rx:receiver)
        string(REGEX MATCH "(.*):(.*)" _ ${end})
        string(REPLACE @ ${CMAKE_MATCH_1} name ${former}.grc)
        set(link ${CMAKE_CURRENT_BINARY_DIR}/${name})
        file(CREATE_LINK radio_${CMAKE_MATCH_2}.grc ${link} SYMBOLIC)
        install(FILES ${link} DESTINATION ${destination})
    endforeach()
endforeach()

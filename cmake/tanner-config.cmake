# SPDX-License-Identifier: GPL-3.0-or-later
# find_package(tanner) gives tanner::tanner, tanner::design and, if it was built, tanner::radio. With
# COMPONENTS blocks it also finds GNU Radio, and gives tanner::blocks.
include(${CMAKE_CURRENT_LIST_DIR}/tanner-target.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/design-target.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/radio-target.cmake OPTIONAL)

foreach(tanner_component IN LISTS tanner_FIND_COMPONENTS)
    if(tanner_component STREQUAL blocks AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/blocks-target.cmake)
        include(CMakeFindDependencyMacro)
        find_dependency(Gnuradio COMPONENTS blocks fec)
        include(${CMAKE_CURRENT_LIST_DIR}/blocks-target.cmake)
    elseif(tanner_FIND_REQUIRED_${tanner_component})
        set(tanner_FOUND FALSE)
        set(tanner_NOT_FOUND_MESSAGE "There is no component '${tanner_component}'. The only one is \
blocks, in an installation that was built with GNU Radio.")
    endif()
endforeach()

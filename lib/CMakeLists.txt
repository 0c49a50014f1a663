# SPDX-License-Identifier: GPL-3.0-or-later
# libtanner. Each room adds its sources to tanner-core, which the tests link to reach inside.
find_package(Volk REQUIRED)

add_library(tanner-headers INTERFACE)
target_include_directories(tanner-headers INTERFACE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(tanner-headers INTERFACE
    $<$<COMPILE_LANGUAGE:C>:_POSIX_C_SOURCE=200809L>)

add_library(tanner-core OBJECT)
target_link_libraries(tanner-core PUBLIC tanner-headers Volk::volk m)
add_subdirectory(base)
add_subdirectory(kernels)
add_subdirectory(code)
add_subdirectory(decode)
add_subdirectory(simulate)

add_library(tanner SHARED)
target_link_libraries(tanner PRIVATE tanner-core)
target_include_directories(tanner INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
set_target_properties(tanner PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C)

install(TARGETS tanner LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/tanner DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

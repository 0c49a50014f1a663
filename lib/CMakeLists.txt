# SPDX-License-Identifier: GPL-3.0-or-later
# libtanner. Its rooms make up tanner-core, which the tests link to reach inside.
find_package(Threads REQUIRED)
find_package(Volk REQUIRED)

add_library(tanner-headers INTERFACE)
target_include_directories(tanner-headers INTERFACE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(tanner-headers INTERFACE
    $<$<COMPILE_LANGUAGE:C>:_POSIX_C_SOURCE=200809L>)

add_library(tanner-core OBJECT)
target_link_libraries(tanner-core PUBLIC tanner-headers Volk::volk Threads::Threads m)
target_compile_definitions(tanner-core PRIVATE TANNER_VERSION="${PROJECT_VERSION}")
tanner_list_files(sources base/*.c code/*.c decode/*.c link/*.c simulate/*.c)
target_sources(tanner-core PRIVATE ${sources})
add_subdirectory(kernels)

add_library(tanner SHARED)
target_link_libraries(tanner PRIVATE tanner-core)
target_include_directories(tanner INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(tanner PROPERTIES LINKER_LANGUAGE C)
tanner_install_library(tanner tanner "" "Encoders and decoders of LDPC block and convolutional codes")
add_subdirectory(design)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/tanner DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

# SPDX-License-Identifier: GPL-3.0-or-later
# libtanner. Its rooms make up tanner-core, which the tests link to reach inside.
find_package(Threads REQUIRED)
find_package(Volk REQUIRED)

add_library(tanner-headers INTERFACE)
target_include_directories(tanner-headers INTERFACE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(tanner-headers INTERFACE
    $<$<COMPILE_LANGUAGE:C>:_POSIX_C_SOURCE=200809L>)

# ARMv6, for which Raspberry Pi OS compiles, has its 64-bit atomics in a library.
include(CheckCXXSourceCompiles)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    check_cxx_source_compiles("#include <atomic>
        std::atomic<long long> count;
        int main() { return ++count > 0; }" TANNER_HAS_WIDE_ATOMICS)
    target_link_libraries(tanner-headers INTERFACE $<$<NOT:$<BOOL:${TANNER_HAS_WIDE_ATOMICS}>>:atomic>)
endif()

add_library(tanner-core OBJECT)
target_link_libraries(tanner-core PUBLIC tanner-headers Volk::volk Threads::Threads m)
target_compile_definitions(tanner-core PRIVATE TANNER_VERSION="${PROJECT_VERSION}")
pkg_check_modules(ZLIB zlib)
if(ZLIB_FOUND)
    target_link_libraries(tanner-core PUBLIC ${ZLIB_LINK_LIBRARIES})
    set_source_files_properties(code/files/foreign/binary.c PROPERTIES
        COMPILE_DEFINITIONS TANNER_HAS_ZLIB INCLUDE_DIRECTORIES "${ZLIB_INCLUDE_DIRS}")
endif()
tanner_list_files(sources base/*.c code/*.c decode/*.c link/*.c simulate/*.c)
target_sources(tanner-core PRIVATE ${sources})
add_subdirectory(kernels)

add_library(tanner SHARED)
target_link_libraries(tanner PRIVATE tanner-core)
target_include_directories(tanner INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(tanner PROPERTIES LINKER_LANGUAGE C)
tanner_install_library(tanner tanner "" "Encoders and decoders of LDPC block and convolutional codes")

# libtanner exports only its public functions. The private ones that the other libraries need come
# from this archive and stay hidden. The core has no global state, so a second copy does no harm.
add_library(tanner-private STATIC)
target_link_libraries(tanner-private PRIVATE tanner-core)

# Makes libtanner-NAME, which stands on libtanner, from the objects of tanner-NAME-core.
function(tanner_add_upper_library name description)
    add_library(tanner-${name} SHARED)
    target_link_libraries(tanner-${name} PUBLIC tanner PRIVATE tanner-${name}-core tanner-private)
    if(NOT APPLE)
        target_link_options(tanner-${name} PRIVATE LINKER:--exclude-libs,ALL)
    endif()
    set_target_properties(tanner-${name} PROPERTIES LINKER_LANGUAGE C)
    tanner_install_library(tanner-${name} ${name} tanner "${description}")
endfunction()
add_subdirectory(radio)
add_subdirectory(design)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/tanner DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

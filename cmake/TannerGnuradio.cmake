# SPDX-License-Identifier: GPL-3.0-or-later
# Finds GNU Radio and pybind11, and sets
#   PYTHON_EXECUTABLE  the interpreter that GNU Radio was built for, whatever is first on PATH
#   TANNER_PYTHON_DIR  where the package goes, relative to the prefix
#   TANNER_BINDING_DEFINITIONS  what makes our bindings match GNU Radio's

function(tanner_refuse_gnuradio reason)
    message(FATAL_ERROR "${reason} Or build the C libraries and the command without GNU Radio: "
        "-DENABLE_GNURADIO=OFF")
endfunction()

set(oldest_gnuradio 3.10.1)
find_package(Gnuradio ${oldest_gnuradio} QUIET COMPONENTS blocks fec)
if(NOT Gnuradio_DIR)
    set(finding "No GNU Radio was found")
    if(Gnuradio_CONSIDERED_VERSIONS)
        list(GET Gnuradio_CONSIDERED_VERSIONS 0 version)
        list(GET Gnuradio_CONSIDERED_CONFIGS 0 config)
        set(finding "GNU Radio ${version} is too old (${config})")
    endif()
    tanner_refuse_gnuradio("${finding}. Install ${oldest_gnuradio} or later with its headers \
(gnuradio-dev on Debian 12 and Ubuntu 22.04), and name its prefix in CMAKE_PREFIX_PATH if that is \
not the system's.")
endif()

set(found_gnuradio "GNU Radio ${Gnuradio_VERSION} (${Gnuradio_DIR})")
if(NOT Gnuradio_FOUND)
    # Only a search that is not quiet names the package that is missing.
    find_package(Gnuradio COMPONENTS blocks fec)
    tanner_refuse_gnuradio("${found_gnuradio} needs a package that is missing. Install the one \
that is named above.")
elseif(NOT TARGET gnuradio::gnuradio-fec OR NOT ENABLE_PYTHON)
    tanner_refuse_gnuradio("${found_gnuradio} was built without gr-fec or without Python. Use one \
that has both.")
elseif(Gnuradio_VERSION VERSION_GREATER_EQUAL 3.12)
    message(WARNING "${found_gnuradio} is newer than 3.10 and 3.11, with which gr-tanner was tried. "
        "Run the tests before you rely on this build.")
endif()
message(STATUS "Using ${found_gnuradio}")
find_package(pybind11 2.8 REQUIRED)

execute_process(
    COMMAND ${PYTHON_EXECUTABLE} -I -c
        "import gnuradio, pathlib; print(pathlib.Path(gnuradio.__file__).parents[1])"
    OUTPUT_VARIABLE gnuradio_site OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)

# Modules share types only under one pybind11 tag. conda-forge's GNU Radio leaves the compiler and
# its ABI out of that tag, so we must too.
file(GLOB gnuradio_bindings ${gnuradio_site}/gnuradio/gr/gr_python*.so)
foreach(library ${gnuradio_bindings})
    file(STRINGS ${library} bare_tag REGEX "__pybind11_internals_v[0-9]+(_lib(std)?cpp)?__")
    if(bare_tag)
        set(TANNER_BINDING_DEFINITIONS PYBIND11_COMPILER_TYPE="" PYBIND11_BUILD_ABI="")
    endif()
endforeach()

# In GNU Radio's own prefix we go beside it. Its guess for /usr is a folder that Debian never reads.
get_filename_component(install_prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
string(FIND "${gnuradio_site}" "${install_prefix}/lib" place)
if(place EQUAL 0 AND NOT DEFINED CACHE{GR_PYTHON_DIR})
    file(RELATIVE_PATH TANNER_PYTHON_DIR ${install_prefix} ${gnuradio_site})
else()
    set(TANNER_PYTHON_DIR ${GR_PYTHON_DIR})
endif()

# The module's description goes where gr_modtool's template puts it.
install(FILES MANIFEST.yml RENAME MANIFEST-${PROJECT_VERSION}.yml
    DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/manifests/tanner)

configure_file(${CMAKE_CURRENT_LIST_DIR}/env.sh.in ${PROJECT_BINARY_DIR}/env.sh @ONLY)

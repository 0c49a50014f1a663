# SPDX-License-Identifier: GPL-3.0-or-later
# What other projects find the installed libraries by, and the target that uninstalls.
include(CMakePackageConfigHelpers)
set(tanner_package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tanner)

# How a search path names the folder of the file that holds it.
if(APPLE)
    set(tanner_origin @loader_path)
else()
    set(tanner_origin $ORIGIN)
endif()

# `target` becomes tanner::`alias`, from a file of its own, and gets a pkg-config file.
function(tanner_install_library target alias requires description)
    target_include_directories(${target} INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${alias} INSTALL_RPATH ${tanner_origin}
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    install(TARGETS ${target} EXPORT ${alias}-target LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
    install(EXPORT ${alias}-target NAMESPACE tanner:: DESTINATION ${tanner_package_folder})

    file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(${PROJECT_SOURCE_DIR}/cmake/library.pc.in ${target}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${target}.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

write_basic_package_version_file(tanner-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/tanner-config.cmake ${PROJECT_BINARY_DIR}/tanner-config-version.cmake
    DESTINATION ${tanner_package_folder})

add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -DMANIFEST=${PROJECT_BINARY_DIR}/install_manifest.txt
    -P ${PROJECT_SOURCE_DIR}/cmake/uninstall.cmake)

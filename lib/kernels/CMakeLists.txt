# SPDX-License-Identifier: GPL-3.0-or-later
# Each template is compiled once for each instruction set, and no other file gets these flags.
tanner_list_files(templates *_tmpl.c)

add_library(tanner-kernels STATIC dispatch.c)
target_link_libraries(tanner-kernels PRIVATE tanner-headers Volk::volk)

function(tanner_add_isa isa)
    string(TOUPPER ${isa} upper)
    add_library(tanner-${isa} OBJECT ${templates})
    target_link_libraries(tanner-${isa} PRIVATE tanner-headers Volk::volk)
    target_compile_definitions(tanner-${isa} PRIVATE
        VEC_ISA=${isa} VEC_${upper} $<$<CONFIG:Debug>:VEC_DEBUG>)
    # Fused multiply-adds would round differently from one instruction set to the next.
    # Nothing here reads errno or the floating-point flags, which would keep plain loops scalar.
    target_compile_options(tanner-${isa} PRIVATE
        -ffp-contract=off -fno-math-errno -fno-trapping-math $<$<NOT:$<CONFIG:Debug>>:-O3> ${ARGN})
    target_sources(tanner-kernels PRIVATE $<TARGET_OBJECTS:tanner-${isa}>)
endfunction()

tanner_add_isa(generic)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    tanner_add_isa(sse41 -msse4.1)
    tanner_add_isa(avx2 -mavx2 -mpopcnt)
    tanner_add_isa(avx512 -mavx512f -mavx512bw -mpopcnt)
    # Only one kernel gains from VBMI.
    set(templates rules/phi_tmpl.c)
    tanner_add_isa(vbmi -mavx512f -mavx512bw -mavx512vbmi -mpopcnt)
    target_compile_definitions(tanner-vbmi PRIVATE VEC_AVX512 VEC_WIDE_TABLES)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    tanner_add_isa(neon)
endif()
target_link_libraries(tanner-core PUBLIC tanner-kernels)

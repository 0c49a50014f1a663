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

include(CheckCSourceCompiles)
# Sets `variable` if the preprocessor finds `condition` true after target.h.
function(tanner_check_target variable condition)
    check_c_source_compiles("#include \"${CMAKE_CURRENT_SOURCE_DIR}/target.h\"
        #if !(${condition})
        #error
        #endif
        int main(void) { return 0; }" ${variable})
endfunction()
tanner_check_target(TANNER_IS_X86 TANNER_TARGET_X86)
tanner_check_target(TANNER_MAY_HAVE_NEON TANNER_TARGET_NEON)

tanner_add_isa(generic)
if(TANNER_IS_X86)
    tanner_add_isa(sse41 -msse4.1)
    tanner_add_isa(avx2 -mavx2 -mpopcnt)
    tanner_add_isa(avx512 -mavx512f -mavx512bw -mpopcnt)
    # Only one kernel gains from VBMI.
    set(templates rules/phi_tmpl.c)
    tanner_add_isa(vbmi -mavx512f -mavx512bw -mavx512vbmi -mpopcnt)
    target_compile_definitions(tanner-vbmi PRIVATE VEC_AVX512 VEC_WIDE_TABLES)
elseif(TANNER_MAY_HAVE_NEON)
    # Only the missing flags are added, so that they do not conflict with the user's -mcpu.
    tanner_check_target(TANNER_MAY_LACK_NEON TANNER_TARGET_MAY_LACK_NEON)
    tanner_check_target(TANNER_IS_BEFORE_ARMV7 "__ARM_ARCH < 7")
    tanner_add_isa(neon $<$<BOOL:${TANNER_IS_BEFORE_ARMV7}>:-march=armv7-a>
        $<$<BOOL:${TANNER_MAY_LACK_NEON}>:-mfpu=neon>)
endif()
target_link_libraries(tanner-core PUBLIC tanner-kernels)

# Without MUSTER_FUZZ they are still compiled, to catch build errors, but not linked.
add_custom_target(fuzzers)

function(muster_fuzzer name runs)
    if(NOT MUSTER_FUZZ)
        add_library(fuzz_${name} OBJECT fuzz_${name}.c)
        target_link_libraries(fuzz_${name} PRIVATE soak)
        return()
    endif()
    add_executable(fuzz_${name} fuzz_${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE soak)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})

    # libFuzzer adds what it finds to the first folder, and only reads the others.
    set(corpus ${CMAKE_CURRENT_BINARY_DIR}/${name}_corpus)
    file(MAKE_DIRECTORY ${corpus})
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -runs=${runs} ${corpus} ${ARGN})
endfunction()

muster_fuzzer(messages 2000 -len_control=0 -max_len=300)
muster_fuzzer(datagrams 1000)
muster_fuzzer(snapshot 15000)
muster_fuzzer(http 30000)
muster_fuzzer(scenario 3000 ${PROJECT_SOURCE_DIR}/resources/scenarios)
muster_fuzzer(farm_link 2000 -max_len=2000 ${PROJECT_SOURCE_DIR}/tests/formats)
muster_fuzzer(recording 3000 ${PROJECT_SOURCE_DIR}/tests/formats)

# Tests of LAN discovery, the Agones script and the Debian packages.
set(here ${CMAKE_CURRENT_SOURCE_DIR})
muster_script_test(deploy_lan ${here}/test_lan.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
if(NOT MUSTER_SANITIZE)
    muster_script_test(deploy_agones ${here}/test_agones.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
    muster_script_test(deploy_packages ${here}/test_packages.sh ${PROJECT_BINARY_DIR})
endif()

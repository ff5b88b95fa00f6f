# libmuster and the Python package, as their users get them.
# Python cannot load a library that was built with a sanitizer.
if(MUSTER_SANITIZE)
    return()
endif()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(env env PYTHONPATH=${PROJECT_BINARY_DIR}/python SERVER=$<TARGET_FILE:muster-server>)
muster_script_test(library_install ${here}/test_install.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
muster_script_test(library_pip ${here}/test_pip.sh ${PROJECT_SOURCE_DIR})
muster_script_test(library_python ${env} /usr/bin/python3 ${here}/test_python.py)
muster_script_test(library_examples ${env} /usr/bin/python3 ${here}/test_examples.py)
muster_script_test(library_gymnasium ${env} ${here}/../support/gymnasium_python.sh
                   ${here}/test_gymnasium.py)

# build/python/muster: the package, with its own copy of the library.
set(package ${PROJECT_BINARY_DIR}/python/muster)
file(GLOB modules CONFIGURE_DEPENDS muster/*.py muster/py.typed)
add_custom_target(python ALL VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:libmuster> ${package}/libmuster.so)

pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET libmicrohttpd)
find_library(wslay_library wslay REQUIRED) # it has no .pc file

muster_library(http
    SOURCES certificate.c connection_table.c headers.c http_server.c limited_log.c proxies.c site.c
            stream.c tcp_socket.c web_transport.c websocket.c websocket_peer.c
    USES udp PkgConfig::gnutls PkgConfig::microhttpd PkgConfig::zlib ${wslay_library})

# A library that holds page_resources: the files of that folder, gzipped. "" gives an empty table.
function(muster_page name folder)
    set(files "")
    if(folder)
        if(NOT EXISTS ${folder}/index.html)
            message(FATAL_ERROR "The page's folder, ${folder}, has no index.html")
        endif()
        file(GLOB files LIST_DIRECTORIES false CONFIGURE_DEPENDS ${folder}/*)
    endif()
    set(gzipped "")
    foreach(file IN LISTS files)
        get_filename_component(copy ${file} NAME)
        set(copy ${CMAKE_CURRENT_BINARY_DIR}/${name}/${copy})
        add_custom_command(OUTPUT ${copy}.gz DEPENDS ${file} VERBATIM
            COMMAND ${CMAKE_COMMAND} -E copy ${file} ${copy}
            COMMAND gzip --best --no-name --force ${copy})
        list(APPEND gzipped ${copy}.gz)
    endforeach()
    set(CMAKE_CURRENT_BINARY_DIR ${CMAKE_CURRENT_BINARY_DIR}/${name}_table)
    muster_embed(page_resources ${gzipped})
    muster_library(${name} SOURCES ${page_resources} USES base)
endfunction()

muster_library(soak
    SOURCES bot_driver.c ground_truth.c report.c soak.c soak_client.c udp_proxy.c websocket_client.c
    USES host http session udp bot)

add_executable(muster-soak main.c)
target_link_libraries(muster-soak PRIVATE soak)

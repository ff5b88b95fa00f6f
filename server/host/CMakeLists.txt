muster_library(host
    SOURCES auth_guard.c bans.c control.c handshake.c host.c input_buffer.c status_responder.c
    USES replication)

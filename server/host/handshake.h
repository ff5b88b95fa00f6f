/* Who gets in and who leaves: the handshake, seats, rejoining, and the limits on all of them. */
#pragma once

#include "host/client_table.h"

void door_connected(Host *host, Peer peer, Seconds now);

/* Takes a Hello or a Proof from a guest that is not yet seated. The guest may be gone after. */
void door_knock(Host *host, Guest *guest, const Message *message, Seconds now);

/* Hangs up and frees the guest. After GOODBYE_LOST its seat is kept for a while. */
void door_dismiss(Host *host, Guest *guest, Goodbye reason, Seconds now);

/* Takes a seat from its player, who may be away. */
void door_evict(Host *host, Seat *seat, Goodbye reason, Seconds now);

bool door_is_barred(const Host *host, Address address);

/* As door_dismiss, when it was the guest who hung up. */
void door_departed(Host *host, Guest *guest, uint32_t goodbye, Seconds now);

/* Answers waiting passwords, and clears out silent guests and abandoned seats. */
void door_sweep(Host *host, Seconds now);

/* Who gets in and who leaves: the handshake, seats, rejoining, and the limits on all of them. */
#pragma once

#include "host/client_table.h"

void handshake_accept(Host *host, PeerId peer, Seconds now);

/* Takes a Hello or a Proof from a guest that is not yet seated. The guest may be gone after. */
void handshake_receive(Host *host, Client *client, const Message *message, Seconds now);

/* Hangs up and frees the guest. After DISCONNECT_LOST its seat is kept for a while. */
void handshake_drop(Host *host, Client *client, DisconnectReason reason, Seconds now);

/* Takes a seat from its player, who may be away. */
void handshake_evict(Host *host, PlayerSlot *slot, DisconnectReason reason, Seconds now);

bool handshake_is_banned(const Host *host, Address address);

/* As handshake_drop, when it was the guest who hung up. */
void handshake_disconnected(Host *host, Client *client, uint32_t disconnect_code, Seconds now);

/* Answers waiting passwords, and clears out silent guests and abandoned seats. */
void handshake_update(Host *host, Seconds now);

/* The servers that a LAN search has found. */
#pragma once

#include "net/address.h"
#include "protocol/status.h"

enum { SERVER_LIST_MAX = 64 };

typedef struct ServerListItem {
    Address address;
    ServerStatus status;
} ServerListItem;

typedef struct ServerList {
    ServerListItem items[SERVER_LIST_MAX];
    int count;
    bool is_searching;
} ServerList;

#include "protocol/disconnect.h"

static const char *const explanations[DISCONNECT_COUNT] = {
    [DISCONNECT_LOST] = "the connection was lost",
    [DISCONNECT_LEAVING] = "the other end left",
    [DISCONNECT_SHUTDOWN] = "the server shut down",
    [DISCONNECT_FULL] = "the server is full",
    [DISCONNECT_NEEDS_PASSWORD] = "the server needs a password; give it with --password",
    [DISCONNECT_WRONG_PASSWORD] = "the password is wrong",
    [DISCONNECT_MALFORMED] = "a message was malformed",
    [DISCONNECT_ADDRESS_LIMIT] =
        "too many players are at one address for the server's --max-per-address",
    [DISCONNECT_REPLACED] = "the same player rejoined on another connection",
    [DISCONNECT_KICKED] = "the host removed you from the game",
    [DISCONNECT_BANNED] = "the host has banned this address",
};

void disconnect_describe(uint32_t word, Error *error)
{
    uint32_t reason = word & UINT16_MAX;
    if (reason == DISCONNECT_VERSION) {
        error_format(error, "the server speaks protocol version %u, and this program version %d",
                     word >> 16, PROTOCOL_VERSION);
    } else if (reason < DISCONNECT_COUNT) {
        error_format(error, "%s", explanations[reason]);
    } else {
        error_format(error,
                     "the server ended the connection, for a reason (%u) newer than this program",
                     reason);
    }
}

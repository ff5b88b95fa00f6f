#include "protocol/disconnect.h"

static const char *const explanations[GOODBYE_COUNT] = {
    [GOODBYE_LOST] = "the connection was lost",
    [GOODBYE_LEAVING] = "the other end left",
    [GOODBYE_SHUTDOWN] = "the server shut down",
    [GOODBYE_FULL] = "the server is full",
    [GOODBYE_NEEDS_PASSWORD] = "the server needs a password; give it with --password",
    [GOODBYE_WRONG_PASSWORD] = "the password is wrong",
    [GOODBYE_MALFORMED] = "a message was malformed",
    [GOODBYE_CROWDED_ADDRESS] =
        "too many players are at one address for the server's --max-per-address",
    [GOODBYE_REPLACED] = "the same player rejoined on another connection",
    [GOODBYE_KICKED] = "the host removed you from the game",
    [GOODBYE_BANNED] = "the host has banned this address",
};

void goodbye_explain(uint32_t word, Error *error)
{
    uint32_t reason = word & UINT16_MAX;
    if (reason == GOODBYE_VERSION) {
        error_format(error, "the server speaks protocol version %u, and this program version %d",
                     word >> 16, PROTOCOL_VERSION);
    } else if (reason < GOODBYE_COUNT) {
        error_format(error, "%s", explanations[reason]);
    } else {
        error_format(error,
                     "the server ended the connection, for a reason (%u) newer than this program",
                     reason);
    }
}

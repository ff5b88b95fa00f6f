#include "net/invite.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"

#define SCHEME "muster://"

static char *skip_prefix(char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) ? text : text + strlen(prefix);
}

/* Ends `*host` before its port, and returns that, or NULL. An IPv6 address loses its brackets. */
static char *split_port(char **host)
{
    char *text = *host;
    char *bracket = *text == '[' ? strchr(text, ']') : NULL;
    if (bracket && memchr(text, ':', (size_t)(bracket - text)) &&
        (!bracket[1] || bracket[1] == ':')) {
        *bracket = '\0';
        *host = text + 1;
        return bracket[1] ? bracket + 2 : NULL;
    }
    char *colon = strchr(text, ':');
    if (!colon || strchr(colon + 1, ':')) {
        return NULL;
    }
    *colon = '\0';
    return colon + 1;
}

static bool parse_host(const char *text, Invite *invite, Error *error)
{
    Address address = {0};
    if (address_parse_ip(text, &address)) {
        snprintf(invite->host, sizeof invite->host, "%s", address_format_ip(address).text);
        return true;
    }
    if (strchr(text, ':')) {
        return FAIL(error, "'%s' is not an IPv6 address%s", text,
                    strchr(text, '%') ? " that can be used: it is tied to one interface"
                                      : "; with a port, write one as [2001:db8::7]:24700");
    }
    if (!text[strspn(text, "0123456789.")] || strpbrk(text, " /\\@[]") || !utf8_is_plain(text) ||
        strlen(text) >= sizeof invite->host) {
        return FAIL(error, "'%s' is not a host name or an IP address", text);
    }
    for (size_t i = 0; text[i]; i++) {
        invite->host[i] = (char)tolower((unsigned char)text[i]);
    }
    return true;
}

bool invite_parse(const char *text, uint16_t default_port, Invite *invite, Error *error)
{
    *invite = (Invite){0};
    char copy[INVITE_TEXT_SIZE];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy) {
        return FAIL(error, "the address '%.40s...' is too long", text);
    }
    for (size_t end = strlen(copy); end > 0 && isspace((unsigned char)copy[end - 1]);) {
        copy[--end] = '\0';
    }
    /* The server prints its invite after that word, and people paste the whole line. */
    char *const link = skip_prefix(text_trim(copy), "invite ");
    char *host = skip_prefix(link, SCHEME);
    char *end = host + strcspn(host, "#");
    if (*end && !fingerprint_parse(end + 1, &invite->key)) {
        return FAIL(error,
                    "the invite '%s' is damaged: it should end in %d letters, digits, '-' or '_' "
                    "after the '#'",
                    link, FINGERPRINT_LENGTH);
    }
    end -= host != link && end > host && end[-1] == '/'; /* which browsers add */
    *end = '\0';

    const char *port_text = split_port(&host);
    int64_t port = default_port;
    if (port_text && !number_parse_int(port_text, 1, UINT16_MAX, &port, error)) {
        return FAIL_AT(error, "the port of '%s'", text);
    }
    invite->port = (uint16_t)port;
    return parse_host(text_trim(host), invite, error);
}

Invite invite_from_address(Address address, Fingerprint key)
{
    Invite invite = {.port = address.port, .key = key};
    snprintf(invite.host, sizeof invite.host, "%s", address_format_ip(address).text);
    return invite;
}

InviteText invite_format_address(const Invite *invite)
{
    InviteText out;
    snprintf(out.text, sizeof out.text, strchr(invite->host, ':') ? "[%s]:%u" : "%s:%u",
             invite->host, invite->port);
    return out;
}

InviteText invite_format(const Invite *invite)
{
    const InviteText address = invite_format_address(invite);
    InviteText out;
    snprintf(out.text, sizeof out.text, SCHEME "%.270s#%s", address.text, invite->key.text);
    return fingerprint_is_set(&invite->key) ? out : address;
}

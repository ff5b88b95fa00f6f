/* A server's identity: an Ed25519 key, kept in a file as PKCS #8 PEM. */
#pragma once

#include "base/error.h"
#include "net/fingerprint.h"
#include "protocol/wire.h"

typedef struct ServerKey {
    Fingerprint fingerprint;
    struct gnutls_certificate_credentials_st *credentials;
} ServerKey;

/* A passing key, which is kept nowhere. NULL on failure. */
ServerKey *server_key_generate(Error *error);

/* Makes the file, with mode 0600, unless it exists. Of two servers that do so at once, one wins,
 * and the other never sees a part of its file. */
bool server_key_ensure_file(const char *path, Error *error);

/* Only reads. NULL on failure. */
ServerKey *server_key_load(const char *path, Error *error);
void server_key_destroy(ServerKey *key);

/* `public_key` is a SubjectPublicKeyInfo, in DER. */
Fingerprint server_key_fingerprint(Bytes public_key);

#include "http/certificate.h"

#include "base/memory.h"
#include "os/file.h"

enum { MAX_FILE_SIZE = 256 << 10 };

static bool read_pem(const char *path, gnutls_datum_t *pem, Error *error)
{
    size_t size = 0;
    pem->data = (unsigned char *)file_read(path, MAX_FILE_SIZE, &size, error);
    pem->size = (unsigned)size;
    return pem->data != NULL;
}

Certificate *certificate_load(const char *chain_path, const char *key_path, Error *error)
{
    Certificate *certificate = certificate_retain(NEW(Certificate, 1));
    gnutls_datum_t chain = {0};
    gnutls_datum_t key = {0};
    bool ok = read_pem(chain_path, &chain, error) && read_pem(key_path, &key, error);
    if (ok) {
        int result = gnutls_certificate_allocate_credentials(&certificate->credentials);
        if (result >= 0) {
            result = gnutls_certificate_set_x509_key_mem(certificate->credentials, &chain, &key,
                                                         GNUTLS_X509_FMT_PEM);
        }
        ok = result >= 0 || FAIL(error, "cannot use the certificate %s with the key %s: %s",
                                 chain_path, key_path, gnutls_strerror(result));
        gnutls_memset(key.data, 0, key.size);
    }
    free(chain.data);
    free(key.data);
    if (!ok) {
        certificate_release(certificate);
        return NULL;
    }
    return certificate;
}

Certificate *certificate_retain(Certificate *certificate)
{
    if (certificate) {
        certificate->references++;
    }
    return certificate;
}

void certificate_release(Certificate *certificate)
{
    if (certificate && --certificate->references == 0) {
        if (certificate->credentials) {
            gnutls_certificate_free_credentials(certificate->credentials);
        }
        free(certificate);
    }
}

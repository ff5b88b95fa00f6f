/* The few functions that shared code calls, and that the page has no library for. */
#include <errno.h>
#include <sodium.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include "web/browser.h"

int sodium_init(void)
{
    return 0;
}

int sodium_memcmp(const void *const b1_, const void *const b2_, size_t len)
{
    return memcmp(b1_, b2_, len); /* only the page's own host checks secrets, and only its own */
}

void randombytes_buf(void *const buf, const size_t size)
{
    browser_random(buf, size);
}

int crypto_pwhash(unsigned char *const out, unsigned long long outlen, const char *const passwd,
                  unsigned long long passwdlen, const unsigned char *const salt,
                  unsigned long long opslimit, size_t memlimit, int alg)
{
    browser_argon2id(out, (size_t)outlen, passwd, (size_t)passwdlen, salt, crypto_pwhash_SALTBYTES,
                     (size_t)opslimit, memlimit / 1024);
    return alg == crypto_pwhash_ALG_ARGON2ID13 ? 0 : -1;
}

int crypto_auth_hmacsha256(unsigned char *out, const unsigned char *in, unsigned long long inlen,
                           const unsigned char *k)
{
    browser_hmac_sha256(out, in, (size_t)inlen, k, crypto_auth_hmacsha256_KEYBYTES);
    return 0;
}

int crypto_auth_hmacsha256_verify(const unsigned char *h, const unsigned char *in,
                                  unsigned long long inlen, const unsigned char *k)
{
    unsigned char mac[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256(mac, in, inlen, k);
    return sodium_memcmp(mac, h, sizeof mac);
}

int compress2(Bytef *dest, uLongf *destLen, const Bytef *source, uLong sourceLen, int level)
{
    *destLen = browser_deflate(dest, *destLen, source, sourceLen, level);
    return *destLen > 0 ? Z_OK : Z_BUF_ERROR;
}

int uncompress(Bytef *dest, uLongf *destLen, const Bytef *source, uLong sourceLen)
{
    const size_t room = *destLen;
    *destLen = browser_inflate(dest, room, source, sourceLen);
    return *destLen > 0 ? Z_OK : Z_DATA_ERROR;
}

ssize_t fgetxattr(int file, const char *name, void *value, size_t size)
{
    (void)file, (void)name, (void)value, (void)size;
    errno = ENOTSUP;
    return -1;
}

/* The page's files are in memory, and its disk is the browser's storage. */
int fsync(int file)
{
    const StoreResult result = browser_store_file(file);
    errno = result == STORE_FULL ? ENOSPC : EACCES;
    return result == STORE_KEPT ? 0 : -1;
}

/* The page opens no recordings. Were it to, every chunk would read as damaged. */
size_t ZSTD_decompress(void *dst, size_t dstCapacity, const void *src, size_t compressedSize)
{
    (void)dst, (void)dstCapacity, (void)src, (void)compressedSize;
    return SIZE_MAX;
}

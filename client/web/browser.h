/* What the page's script does for the C code. The build binds each function to the one of the same
 * name in page/. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "menu", "playing", or "lost" while there is no graphics context. */
void browser_show_state(const char *state, bool is_in_lobby);

/* The last exception passed through the game, which cannot go on. */
void browser_show_crash(void);

/* Puts the room's code in the address bar. It is empty for none. */
void browser_show_room(const char *code);

/* The app has ended, and the player is now called `name`. `failure` is empty if the player asked
 * for the form. `heading` may be NULL. */
void browser_show_form(const char *name, const char *heading, const char *failure,
                       bool asks_for_password);

/* page/storage.js has the same numbers. */
typedef enum StoreResult { STORE_KEPT, STORE_FULL, STORE_BLOCKED } StoreResult;

/* Copies an open file to the browser's storage, or tells the player what will be lost. */
StoreResult browser_store_file(int descriptor);

/* Bytes that outlast a reload of this tab; 0 of them forgets the last. Reading forgets them too,
 * and changes nothing unless there are just as many. */
void browser_write_seat(const void *bytes, size_t size);
void browser_read_seat(void *bytes, size_t size);

/* For screen readers, which cannot read the canvas. */
void browser_announce_chat(const char *name, const char *text);

/* On a touch screen, opens the device's own text field and keyboard, for up to `size` bytes.
 * Otherwise the browser only composes the characters, for events_type. A NULL label ends either. */
void browser_edit_text(const char *label, const char *text, size_t size, bool is_on_touch);

/* As a FontFallback, by a 2D canvas. */
float browser_draw_glyph(uint32_t character, int pixels, uint8_t *square, int side);

/* A browser allows it only during a press. */
bool browser_copy_text(const char *text);

/* The link or the file of the farm that is being visited or edited, which a reload is to return
 * to. It is empty for none. */
void browser_note_farm(const char *source);

/* Lets the player choose a file for page_open_farm, or downloads one. */
void browser_ask_for_file(void);
void browser_save_file(const char *name, const char *text);

bool browser_reduces_motion(void);

/* Fills in rows of `side` modules, and returns the code's width; 0 if that would be more. */
int browser_make_qr_code(const char *text, bool *is_dark, int side);

void browser_set_fullscreen(bool is_fullscreen);

/* Argon2id with one lane. */
void browser_argon2id(uint8_t *key, size_t key_size, const char *password, size_t password_size,
                      const uint8_t *salt, size_t salt_size, size_t passes, size_t kibibytes);
void browser_hmac_sha256(uint8_t *mac, const uint8_t *message, size_t size, const uint8_t *key,
                         size_t key_size);
void browser_random(void *bytes, size_t size);

/* To and from zlib's format. Each returns the size written, or 0 on failure. Inflating stops when
 * `out` is full. */
size_t browser_deflate(uint8_t *out, size_t room, const uint8_t *in, size_t size, int level);
size_t browser_inflate(uint8_t *out, size_t room, const uint8_t *in, size_t size);

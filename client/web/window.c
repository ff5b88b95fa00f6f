/* platform.h in the page: the canvas, its WebGL context, and pads. */
#include "web/window.h"

#include <emscripten/html5.h>
#include <string.h>

#include "input/gamepads.h"
#include "ui/canvas.h"
#include "web/browser.h"

static const float max_pixel_ratio = 2; /* more costs a phone's battery, and is hardly seen */
static const float min_css_pixels_per_unit = 0.85F;

PageWindow window = {.state.awaits_gesture = true};

static EMSCRIPTEN_WEBGL_CONTEXT_HANDLE context; /* lasts as long as the page */
static Gamepads gamepads;

static void update_size(void)
{
    WindowState *state = &window.state;
    double width = 0;
    double height = 0;
    emscripten_get_element_css_size(CANVAS_ELEMENT, &width, &height);
    const float ratio = min_float((float)emscripten_get_device_pixel_ratio(), max_pixel_ratio);
    const Vec2 pixels = {roundf((float)width * ratio), roundf((float)height * ratio)};
    if (pixels.x != state->pixels.x || pixels.y != state->pixels.y) {
        emscripten_set_canvas_element_size(CANVAS_ELEMENT, (int)pixels.x, (int)pixels.y);
    }
    window.pixel_ratio = ratio;
    state->pixels = pixels;
    state->min_ui_scale = min_css_pixels_per_unit * ratio;
    state->is_visible = pixels.x > 0 && pixels.y > 0 && !window.is_hidden &&
                        !window.has_lost_context && !emscripten_is_webgl_context_lost(context);
    window.touch.scale = canvas_scale_for(pixels, state->min_ui_scale);
    window.touch.size = vec2_scale(pixels, 1 / window.touch.scale);
}

/* The renderer does its own multisampling. */
static void create_context(void)
{
    EmscriptenWebGLContextAttributes attributes;
    emscripten_webgl_init_context_attributes(&attributes);
    attributes.majorVersion = 2;
    attributes.alpha = attributes.antialias = attributes.enableExtensionsByDefault = false;
    attributes.stencil = true;
    context = emscripten_webgl_create_context(CANVAS_ELEMENT, &attributes);
}

bool platform_open_window(const WindowDef *def, Error *error)
{
    if (context <= 0) {
        create_context();
    }
    if (context <= 0) {
        return FAIL(error, "this browser has no WebGL 2, which the game needs. Turn on its "
                           "hardware acceleration, or try another browser");
    }
    emscripten_webgl_make_context_current(context);
    emscripten_webgl_enable_extension(context, "WEBGL_debug_renderer_info");
    window.state.width = def->width;
    window.state.height = def->height;
    update_size();
    return true;
}

void platform_close_window(void)
{
    window.state.input = (InputState){.is_on_touch = window.state.input.is_on_touch};
    window.touch = (Touch){0};
}

static PadReading read_pad(int slot)
{
    /* Where the standard mapping has each of our buttons, from PAD_A. */
    static const int buttons[PAD_BUTTONS] = {0, 1, 2, 3, 4, 5, 8, 9, 16, 10, 11, 12, 15, 13, 14};
    const int left_trigger = 6;
    EmscriptenGamepadEvent pad = {0};
    PadReading reading = {.is_present = emscripten_get_gamepad_status(slot, &pad) ==
                                            EMSCRIPTEN_RESULT_SUCCESS &&
                                        !strcmp(pad.mapping, "standard")};
    for (int i = 0; i < PAD_BUTTONS; i++) {
        reading.buttons[i] = pad.digitalButton[buttons[i]];
    }
    for (int i = 0; i < AXIS_COUNT; i++) {
        const int trigger = left_trigger + i - AXIS_LEFT_TRIGGER;
        reading.axes[i] =
            (float)(i < AXIS_LEFT_TRIGGER ? pad.axis[i] : 2 * pad.analogButton[trigger] - 1);
    }
    return reading;
}

bool platform_poll_input(bool is_typing, Seconds now)
{
    InputState *input = &window.state.input;
    update_size();
    window.state.reduces_motion = browser_reduces_motion();
    PadReading readings[PAD_SLOTS] = {0};
    if (!window.has_lost_focus && emscripten_sample_gamepad_data() == EMSCRIPTEN_RESULT_SUCCESS) {
        for (int slot = 0; slot < min_int(emscripten_get_num_gamepads(), PAD_SLOTS); slot++) {
            readings[slot] = read_pad(slot);
        }
    }
    gamepads_update(&gamepads, readings, input, now);
    touch_update(&window.touch, input);
    input_state_advance(input, is_typing);
    input->is_on_touch &= !button_is_pad(input->stroke);
    return true;
}

/* A browser takes a touch for a gesture only once the finger has lifted. */
void platform_set_fullscreen(bool is_fullscreen)
{
    if (is_fullscreen != window.is_fullscreen && !window.state.input.held[MOUSE_LEFT]) {
        window.is_fullscreen = is_fullscreen;
        browser_set_fullscreen(is_fullscreen);
    }
}

const WindowState *platform_window(void)
{
    return &window.state;
}

float platform_draw_glyph(uint32_t character, int pixels, uint8_t *square, int side)
{
    return browser_draw_glyph(character, pixels, square, side);
}

bool platform_copy_text(const char *text)
{
    return browser_copy_text(text);
}

const char *platform_ask_for_farm(void)
{
    browser_ask_for_file();
    return NULL;
}

void platform_save_file(const char *name, const char *text)
{
    browser_save_file(name, text);
}

void platform_make_qr_code(QrCode *code, const char *text)
{
    code->width = *text ? browser_make_qr_code(text, *code->is_dark, QR_MAX_WIDTH) : 0;
}

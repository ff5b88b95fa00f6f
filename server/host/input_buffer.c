#include "host/input_buffer.h"

enum { MAX_DEPTH = 10, HOLD_TICKS = 8, WINDOW_TICKS = 2 * TICK_RATE };

static void restart_at(InputBuffer *buffer, uint16_t sequence)
{
    *buffer = (InputBuffer){.has_started = true,
                            .applied = (uint16_t)(sequence - 1),
                            .newest = sequence,
                            .last = buffer->last};
}

void input_buffer_push(InputBuffer *buffer, const InputMessage *input)
{
    if (input->control_count == 0) {
        return;
    }
    /* After a stall at either end, the queued inputs are stale: restart from this one. */
    if (!buffer->has_started ||
        message_sequence_lead(input->sequence, buffer->applied) > MAX_DEPTH) {
        restart_at(buffer, input->sequence);
    }
    for (int age = 0; age < input->control_count; age++) {
        uint16_t sequence = (uint16_t)(input->sequence - age);
        int lead = message_sequence_lead(sequence, buffer->applied);
        if (lead > 0 && lead <= MAX_DEPTH) {
            buffer->controls[sequence % INPUT_BUFFER_SIZE] = input->controls[age];
            buffer->present[sequence % INPUT_BUFFER_SIZE] = true;
            buffer->newest =
                message_sequence_lead(sequence, buffer->newest) > 0 ? sequence : buffer->newest;
        }
    }
}

static void advance(InputBuffer *buffer)
{
    int index = ++buffer->applied % INPUT_BUFFER_SIZE;
    buffer->last = buffer->present[index] ? buffer->controls[index] : buffer->last;
    buffer->present[index] = false;
}

Controls input_buffer_pop(InputBuffer *buffer)
{
    int depth = message_sequence_lead(buffer->newest, buffer->applied);
    buffer->min_depth = buffer->window_ticks == 0 ? depth : min_int(buffer->min_depth, depth);
    if (++buffer->window_ticks == WINDOW_TICKS) {
        /* The buffer held over 2 inputs for 2 s. Skip the surplus: it only adds latency. */
        for (int surplus = buffer->min_depth; surplus > 2; surplus--) {
            advance(buffer);
        }
        buffer->window_ticks = 0;
    }
    if (depth > 0) {
        buffer->starved_ticks = 0;
        advance(buffer);
    } else if (buffer->starved_ticks < HOLD_TICKS) {
        buffer->starved_ticks++;
    } else {
        buffer->last = (Controls){0};
    }
    return buffer->last;
}

#include "host/input_buffer.h"

enum { MAX_WAITING = 10, HOLD_TICKS = 8, WATCH_TICKS = 2 * TICK_RATE };

static void restart_at(InputBuffer *input_buffer, uint16_t sequence)
{
    *input_buffer = (InputBuffer){.has_started = true,
                                  .applied = (uint16_t)(sequence - 1),
                                  .newest = sequence,
                                  .last = input_buffer->last};
}

void input_buffer_put(InputBuffer *input_buffer, const InputMessage *input)
{
    if (input->control_count == 0) {
        return;
    }
    /* After a stall at either end, what piled up is stale: carry on from the present. */
    if (!input_buffer->has_started ||
        message_sequence_lead(input->sequence, input_buffer->applied) > MAX_WAITING) {
        restart_at(input_buffer, input->sequence);
    }
    for (int age = 0; age < input->control_count; age++) {
        uint16_t sequence = (uint16_t)(input->sequence - age);
        int lead = message_sequence_lead(sequence, input_buffer->applied);
        if (lead > 0 && lead <= MAX_WAITING) {
            input_buffer->controls[sequence % INPUT_BUFFER_SIZE] = input->controls[age];
            input_buffer->present[sequence % INPUT_BUFFER_SIZE] = true;
            input_buffer->newest = message_sequence_lead(sequence, input_buffer->newest) > 0
                                       ? sequence
                                       : input_buffer->newest;
        }
    }
}

static void advance(InputBuffer *input_buffer)
{
    int slot = ++input_buffer->applied % INPUT_BUFFER_SIZE;
    input_buffer->last =
        input_buffer->present[slot] ? input_buffer->controls[slot] : input_buffer->last;
    input_buffer->present[slot] = false;
}

Controls input_buffer_take(InputBuffer *input_buffer)
{
    int waiting = message_sequence_lead(input_buffer->newest, input_buffer->applied);
    input_buffer->min_waiting =
        input_buffer->watched_ticks == 0 ? waiting : min_int(input_buffer->min_waiting, waiting);
    if (++input_buffer->watched_ticks == WATCH_TICKS) {
        /* Whatever never ran out in all that time is only delay. */
        for (int spare = input_buffer->min_waiting; spare > 2; spare--) {
            advance(input_buffer);
        }
        input_buffer->watched_ticks = 0;
    }
    if (waiting > 0) {
        input_buffer->hungry_ticks = 0;
        advance(input_buffer);
    } else if (input_buffer->hungry_ticks < HOLD_TICKS) {
        input_buffer->hungry_ticks++;
    } else {
        input_buffer->last = (Controls){0};
    }
    return input_buffer->last;
}

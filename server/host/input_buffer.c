#include "host/input_buffer.h"

enum { MOST_WAITING = 10, HOLD_TICKS = 8, WATCH_TICKS = 2 * TICK_RATE };

static void restart_at(Inbox *inbox, uint16_t sequence)
{
    *inbox = (Inbox){.has_started = true,
                     .applied = (uint16_t)(sequence - 1),
                     .newest = sequence,
                     .last = inbox->last};
}

void inbox_put(Inbox *inbox, const Input *input)
{
    if (input->control_count == 0) {
        return;
    }
    /* After a stall at either end, what piled up is stale: carry on from the present. */
    if (!inbox->has_started ||
        message_sequence_lead(input->sequence, inbox->applied) > MOST_WAITING) {
        restart_at(inbox, input->sequence);
    }
    for (int age = 0; age < input->control_count; age++) {
        uint16_t sequence = (uint16_t)(input->sequence - age);
        int lead = message_sequence_lead(sequence, inbox->applied);
        if (lead > 0 && lead <= MOST_WAITING) {
            inbox->controls[sequence % INBOX_SIZE] = input->controls[age];
            inbox->present[sequence % INBOX_SIZE] = true;
            inbox->newest =
                message_sequence_lead(sequence, inbox->newest) > 0 ? sequence : inbox->newest;
        }
    }
}

static void advance(Inbox *inbox)
{
    int slot = ++inbox->applied % INBOX_SIZE;
    inbox->last = inbox->present[slot] ? inbox->controls[slot] : inbox->last;
    inbox->present[slot] = false;
}

Controls inbox_take(Inbox *inbox)
{
    int waiting = message_sequence_lead(inbox->newest, inbox->applied);
    inbox->least_waiting =
        inbox->watched_ticks == 0 ? waiting : min_int(inbox->least_waiting, waiting);
    if (++inbox->watched_ticks == WATCH_TICKS) {
        /* Whatever never ran out in all that time is only delay. */
        for (int spare = inbox->least_waiting; spare > 2; spare--) {
            advance(inbox);
        }
        inbox->watched_ticks = 0;
    }
    if (waiting > 0) {
        inbox->hungry_ticks = 0;
        advance(inbox);
    } else if (inbox->hungry_ticks < HOLD_TICKS) {
        inbox->hungry_ticks++;
    } else {
        inbox->last = (Controls){0};
    }
    return inbox->last;
}

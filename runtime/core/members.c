/* The members of the predefined blocks, as seen from outside the program. */
#include "core/objects.h"

#include <pl7/text.h>

typedef enum Member {
    STORED,
    TIMER_V,
    TIMER_Q,
    TIMER7_V,
    TIMER7_D,
    TIMER7_R,
    MONOSTABLE_V,
    MONOSTABLE_R,
    COUNTER_V,
    REGISTER_E,
    REGISTER_F,
    DRUM_S,
    DRUM_V,
    DRUM_F
} Member;

/* A terminal may write a little more than a program can. */
static const struct {
    uint8_t kind;
    char letter;
    uint8_t type, member;
    bool is_writable;
    uint16_t offset;
} MEMBERS[] = {
    {PL7_ENTRY_TIMER, 'P', PL7_WORD, STORED, true, offsetof(pl7_timer, preset)},
    {PL7_ENTRY_TIMER, 'V', PL7_WORD, TIMER_V, true, 0},
    {PL7_ENTRY_TIMER, 'Q', PL7_BIT, TIMER_Q, false, 0},
    {PL7_ENTRY_TIMER7, 'P', PL7_WORD, STORED, true, offsetof(pl7_timer7, preset)},
    {PL7_ENTRY_TIMER7, 'V', PL7_WORD, TIMER7_V, false, 0},
    {PL7_ENTRY_TIMER7, 'D', PL7_BIT, TIMER7_D, false, 0},
    {PL7_ENTRY_TIMER7, 'R', PL7_BIT, TIMER7_R, false, 0},
    {PL7_ENTRY_MONOSTABLE, 'P', PL7_WORD, STORED, true, offsetof(pl7_monostable, preset)},
    {PL7_ENTRY_MONOSTABLE, 'V', PL7_WORD, MONOSTABLE_V, false, 0},
    {PL7_ENTRY_MONOSTABLE, 'R', PL7_BIT, MONOSTABLE_R, false, 0},
    {PL7_ENTRY_COUNTER, 'P', PL7_WORD, STORED, true, offsetof(pl7_counter, preset)},
    {PL7_ENTRY_COUNTER, 'V', PL7_WORD, COUNTER_V, true, 0},
    {PL7_ENTRY_COUNTER, 'D', PL7_BIT, STORED, false, offsetof(pl7_counter, done)},
    {PL7_ENTRY_COUNTER, 'E', PL7_BIT, STORED, false, offsetof(pl7_counter, empty)},
    {PL7_ENTRY_COUNTER, 'F', PL7_BIT, STORED, false, offsetof(pl7_counter, full)},
    {PL7_ENTRY_REGISTER, 'I', PL7_WORD, STORED, true, offsetof(pl7_register, input)},
    {PL7_ENTRY_REGISTER, 'O', PL7_WORD, STORED, true, offsetof(pl7_register, output)},
    {PL7_ENTRY_REGISTER, 'E', PL7_BIT, REGISTER_E, false, 0},
    {PL7_ENTRY_REGISTER, 'F', PL7_BIT, REGISTER_F, false, 0},
    {PL7_ENTRY_DRUM, 'S', PL7_WORD, DRUM_S, true, 0},
    {PL7_ENTRY_DRUM, 'V', PL7_WORD, DRUM_V, false, 0},
    {PL7_ENTRY_DRUM, 'F', PL7_BIT, DRUM_F, false, 0},
    {PL7_ENTRY_DRUM, 'W', PL7_WORD, STORED, false, offsetof(pl7_drum, words)},
};

/* The j of a drum's Wj, or -1. */
static int32_t step_number(const char *digits) {
    int32_t number = *digits ? 0 : -1;
    for (; *digits; digits++) {
        if (!pl7_is_digit(*digits) || (number = number * 10 + *digits - '0') >= PL7_DRUM_STEPS)
            return -1;
    }
    return number;
}

bool pl7_select_member(pl7_object *object, pl7_entry_kind kind, uint8_t *block, const char *name) {
    const char letter = pl7_ascii_upper(*name);
    for (size_t row = 0; row < sizeof MEMBERS / sizeof *MEMBERS; row++) {
        if (MEMBERS[row].kind != kind || MEMBERS[row].letter != letter)
            continue;
        const int32_t rank = letter == 'W' ? step_number(name + 1) : -(name[1] != '\0');
        if (rank < 0)
            return false;
        object->type = (pl7_type)MEMBERS[row].type;
        object->hidden.data = block + MEMBERS[row].offset + rank * (int32_t)sizeof(int16_t);
        object->hidden.member = MEMBERS[row].member;
        object->hidden.access =
            MEMBERS[row].member == STORED ? PL7_ACCESS_MEMORY : PL7_ACCESS_MEMBER;
        object->hidden.is_read_only = !MEMBERS[row].is_writable;
        return true;
    }
    return false;
}

int32_t pl7_get_member(const pl7_object *object) {
    const void *block = object->hidden.data;
    switch ((Member)object->hidden.member) {
    case TIMER_V: return pl7_timer_value(block);
    case TIMER_Q: return pl7_timer_expired(block) == (((const pl7_timer *)block)->mode == PL7_TON);
    case TIMER7_V: return pl7_timer7_value(block);
    case TIMER7_D: return pl7_timer7_done(block);
    case TIMER7_R: return pl7_timer7_running(block);
    case MONOSTABLE_V: return pl7_monostable_value(block);
    case MONOSTABLE_R: return pl7_monostable_running(block);
    case COUNTER_V: return ((const pl7_counter *)block)->value;
    case REGISTER_E: return pl7_register_empty(block);
    case REGISTER_F: return pl7_register_full(block);
    case DRUM_S: return ((const pl7_drum *)block)->step;
    case DRUM_V: return pl7_drum_value(block);
    case DRUM_F: return pl7_drum_full(block);
    case STORED: break;
    }
    return 0;
}

void pl7_set_member(const pl7_object *object, int16_t value) {
    void *block = object->hidden.data;
    if (object->hidden.member == TIMER_V) {
        pl7_timer_adjust(block, value);
    } else if (object->hidden.member == COUNTER_V) {
        pl7_counter *counter = block;
        counter->value = value;
        counter->done = value == counter->preset;
    } else if (object->hidden.member == DRUM_S) {
        pl7_drum_go_to(block, value);
        if (pl7_program.update_drums)
            pl7_program.update_drums();
    }
}

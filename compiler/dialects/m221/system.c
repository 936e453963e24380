/* Reports the use of a system object whose function on an M221 is not carried out. */
#include "check/warnings/accesses.h"
#include "dialects/m221/m221.h"

typedef enum Lack {
    INERT,   /* it is only memory: a warning */
    REFUSED, /* to go on without it could drive outputs wrongly */
    RESERVED /* nothing on an M221, and the runtime's own */
} Lack;

typedef struct Missing {
    int16_t first, last;
    Lack lack;
    const char *purpose;
} Missing;

static const Missing BITS[] = {
    {24, 24, RESERVED, ""},
    {30, 31, RESERVED, ""},
    {32, 36, INERT, "the Ethernet port's settings"},
    {49, 49, INERT, "rearming short-circuited outputs"},
    {66, 66, INERT, "the battery's lamp"},
    {90, 93, INERT, "the backup of %MW"},
    {94, 94, REFUSED, "restoring %MW from their backup"},
    {95, 95, RESERVED, ""},
    {101, 102, INERT, "a serial line's settings"},
    {105, 105, INERT, "the modem"},
    {106, 107, INERT, "restarting the expansion bus"},
    {110, 112, INERT, "resetting an I/O scanner"},
    {113, 115, REFUSED, "suspending an I/O scanner"},
    {122, 123, INERT, "the remote display"},
    {0, 0, INERT, NULL},
};

static const Missing WORDS[] = {
    {7, 7, INERT, "the state of the controller's memory"},
    {8, 10, RESERVED, ""},
    {13, 16, INERT, "the firmware's version"},
    {20, 25, RESERVED, ""},
    {33, 38, INERT, "the Ethernet port's settings"},
    {39, 47, INERT, "the timing of tasks"},
    {61, 62, INERT, "the state of the Ethernet port"},
    {67, 67, INERT, "the controller's model"},
    {70, 75, INERT, "the timing of tasks"},
    {94, 95, INERT, "the application's signature"},
    {96, 96, INERT, "the backup of %MW"},
    {98, 102, INERT, "a port's settings"},
    {107, 109, INERT, "the MAC address"},
    {114, 114, INERT, "schedule blocks"},
    {115, 117, INERT, "the serial number"},
    {118, 120, INERT, "the diagnosis of modules"},
    {128, 129, INERT, "the diagnosis of cartridges"},
    {130, 138, INERT, "the timing of tasks"},
    {139, 139, INERT, "the detection of short circuits"},
    {140, 143, INERT, "the error log"},
    {147, 148, INERT, "the backup of %MW"},
    {149, 166, INERT, "the timing of tasks"},
    {167, 167, INERT, "the modem"},
    {168, 181, INERT, "the statistics of a port"},
    {182, 185, INERT, "the remote display"},
    {188, 207, INERT, "the statistics of a port"},
    {210, 212, INERT, "the state of an I/O scanner"},
    {0, 0, INERT, NULL},
};

static void report(Checker *checker, const Access *access, int32_t number, const Missing *row) {
    const char *area = access->place.area->name;
    if (!is_first_miss(checker, arena_format(checker->code, "missing %s", area), number))
        return;
    if (row->lack == RESERVED)
        error_at(checker, access->span, "%s%d is reserved on an M221", area, (int)number);
    else if (row->lack == REFUSED)
        error_at(checker, access->span, "%s%d is for %s, which pl7c does not provide", area,
                 (int)number, row->purpose);
    else
        report_warning(checker->diagnostics, WARN_MISSING_HARDWARE, access->span,
                       "%s%d is for %s, which pl7c does not provide: it is only memory here", area,
                       (int)number, row->purpose);
}

void check_m221_system_access(Checker *checker, const Access *access) {
    const Place *place = &access->place;
    const bool is_bit = place->area->kind == AREA_SYSTEM_BITS;
    const int32_t end = is_bit ? place->first + element_count(place) : end_byte(place) / 2;
    for (const Missing *row = is_bit ? BITS : WORDS; row->purpose; row++)
        if (place->first <= row->last && end > row->first)
            report(checker, access, place->first > row->first ? place->first : row->first, row);
    if (!is_bit && is_write(access) && place->first <= PL7_SW_WATCHDOG && end > PL7_SW_WATCHDOG)
        report_warning(checker->diagnostics, WARN_MISSING_HARDWARE, access->span,
                       "writing %%SW11 does not change the watchdog here: configure MAST's TMAX");
}

const char *explain_m221_system_object(Arena *arena, bool is_bit, int32_t number) {
    for (const Missing *row = is_bit ? BITS : WORDS; row->purpose; row++)
        if (number >= row->first && number <= row->last)
            return row->lack == RESERVED
                       ? "Reserved on an M221"
                       : arena_format(arena, "For %s, which pl7c does not provide", row->purpose);
    return NULL;
}

/* The saved form of a PLC's memory. docs/deploy.md describes the format. */
#ifndef PL7_STATE_H
#define PL7_STATE_H

#include "core/core.h"

enum { PL7_STATE_VERSION = 1, PL7_MAGIC_SIZE = 8 };

/* What a state holds besides the application's memory. */
typedef struct pl7_snapshot {
    pl7_system_objects system;
    pl7_retained retained;
    pl7_time now;
    uint64_t archive_generation; /* names the archive file that goes with it; 0 for none */
    uint8_t mode;                /* a pl7_mode */
    uint8_t owes_cold_start;     /* the program has asked for one with %S0 */
    uint8_t unused[6];
} pl7_snapshot;

/* Takes the PLC as a power cut now would leave it. */
void pl7_take_snapshot(pl7_snapshot *snapshot);
/* Whether some timer, drum or step time is counting. */
bool pl7_time_matters(void);
/* As pl7_save without the archive cards, from a snapshot and a copy of the memory, so that any
 * thread can do it. */
size_t pl7_encode_state(const pl7_snapshot *snapshot, const uint8_t *memory, void *buffer,
                        size_t capacity);
/* What pl7_restore would return, without touching the PLC. */
pl7_restored pl7_inspect_state(const void *buffer, size_t size, uint64_t *archive_generation);

/* State and archive files share an envelope: magic, version and size before, a CRC-32 after. */
enum { PL7_ENVELOPE_HEAD = PL7_MAGIC_SIZE + 8, PL7_ENVELOPE_TAIL = 4 };
void pl7_seal(uint8_t *file, size_t size, const char *magic);
/* PL7_RESTORED_WARM if the envelope is whole. */
pl7_restored pl7_check_seal(const uint8_t *file, size_t size, const char *magic);

#endif

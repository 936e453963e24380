/* Text on serial ports. The scan decides what goes out and who gets what came in; a thread for each
 * port, or else a scenario, stands at the other end of the two queues. */
#ifndef PL7_SERIAL_H
#define PL7_SERIAL_H

#include "core/exchanges.h"
#include "host/commands/session.h"

#include <pl7/modbus_address.h>
#include <pl7/station.h>

#include <stdatomic.h>

enum { PL7_SERIAL_QUEUE = 4096 };

/* One thread puts, and one takes. The counts run on for ever. */
typedef struct pl7_byte_queue {
    atomic_uint put, taken;
    uint8_t bytes[PL7_SERIAL_QUEUE];
} pl7_byte_queue;

typedef enum pl7_post { PL7_POST_EMPTY, PL7_POST_WAITING, PL7_POST_SENT, PL7_POST_LOST } pl7_post;

typedef struct pl7_serial_line {
    pl7_byte_queue received;
    /* The text below is the port thread's while this is PL7_POST_WAITING, and else the scan's. */
    _Atomic pl7_post post;
    uint8_t text[PL7_EXCHANGE_TEXT];
    uint32_t length, serial;
    atomic_bool is_open;
    bool is_handed_over;                        /* what was received is the next program's */
    void (*announce)(struct pl7_serial_line *); /* a post; null in a scenario */
} pl7_serial_line;
extern pl7_serial_line pl7_serial_lines[PL7_MAX_SERIAL_PORTS];

/* queue.c */
uint32_t pl7_queue_length(const pl7_byte_queue *queue);
/* What does not fit is lost. */
void pl7_queue_put(pl7_byte_queue *queue, const uint8_t *bytes, size_t count);
uint8_t pl7_queue_at(const pl7_byte_queue *queue, uint32_t rank);
void pl7_queue_drop(pl7_byte_queue *queue, uint32_t count);

/* commands.c */
extern const pl7_command pl7_serial_commands[];
void pl7_serial_transcribe(int32_t port, const uint8_t *text, uint32_t length);

#endif

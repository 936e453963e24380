/* What the parts of the Modbus server share. They cut requests out of the stream themselves,
 * because modbus_receive would wait on a half-sent one. */
#ifndef PL7_MODBUS_SERVER_H
#define PL7_MODBUS_SERVER_H

#include "services/modbus/service.h"

#include <poll.h>

enum { PL7_MODBUS_ADDRESSES = 65536 };

typedef struct pl7_modbus_range {
    int32_t first, count;
} pl7_modbus_range;

typedef struct pl7_modbus_request {
    uint8_t *frame; /* whole, with its header and any checksum */
    int32_t size;
    const uint8_t *pdu; /* the function and its data */
    int32_t pdu_size;
    uint8_t exception; /* 0 if it can be carried out */
    bool is_bits;
    pl7_modbus_range read, written;
    const uint8_t *data;                  /* what is written */
    uint8_t result[MODBUS_MAX_READ_BITS]; /* what was read: a byte a bit, or words */
} pl7_modbus_request;

/* One port, with its own thread. */
typedef struct pl7_modbus_server {
    const pl7_modbus_address *address;
    modbus_t *context;
    int listener;
    int ending; /* a descriptor that becomes readable when the server is to stop */
    pthread_t thread;
    struct pl7_modbus_clients *clients;
    /* modbus_reply works on these, in place of the PLC's memory. */
    uint8_t bits[PL7_MODBUS_ADDRESSES];
    uint16_t words[PL7_MODBUS_ADDRESSES];
} pl7_modbus_server;

static inline int32_t pl7_modbus_word_at(const uint8_t *bytes) {
    return bytes[0] << 8 | bytes[1];
}

/* servers.c. As poll, but until a time. */
int pl7_modbus_wait(struct pollfd *watched, size_t count, int64_t until);

/* validation.c */
/* The size that the first `size` bytes of a PDU call for; 0 if its function is not served. */
int32_t pl7_modbus_pdu_size(const uint8_t *pdu, int32_t size);
/* Works out from `pdu` what a request asks, or its exception. */
void pl7_modbus_validate(pl7_modbus_request *request);

/* memory.c */
void pl7_modbus_find_memory(void);
bool pl7_modbus_is_in_memory(bool is_bits, pl7_modbus_range range);
/* Carries all the valid ones out between two cycles. False if the executable is ending. */
bool pl7_modbus_carry_out(pl7_modbus_request *requests, size_t count);

/* reply.c. False if it could not be sent whole. */
bool pl7_modbus_reply(pl7_modbus_server *server, pl7_modbus_request *request);

/* tcp_server.c, rtu_server.c. Opening says why if it fails; the threads take the server. */
bool pl7_modbus_open_tcp(pl7_modbus_server *server);
void *pl7_modbus_serve_tcp(void *argument);
bool pl7_modbus_open_rtu(pl7_modbus_server *server);
void *pl7_modbus_serve_rtu(void *argument);

#endif

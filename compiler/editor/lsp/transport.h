/* JSON-RPC messages on standard input and output, each after its header. */
#ifndef EDITOR_LSP_TRANSPORT_H
#define EDITOR_LSP_TRANSPORT_H

#include "support/buffer.h"

#include <jansson.h>
#include <stdbool.h>

typedef enum ErrorCode {
    ERROR_NONE = 0,
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMS = -32602,
    ERROR_NOT_INITIALIZED = -32002,
    ERROR_REQUEST_FAILED = -32803
} ErrorCode;

typedef struct Transport {
    int output;
    Buffer input;
    size_t taken; /* of the input */
} Transport;

/* From now on, whatever else is printed on standard output goes to standard error. */
Transport open_transport(void);
void close_transport(Transport *transport);
bool has_input(const Transport *transport);
/* Null at the end of the input. What is no JSON is answered here, and skipped. */
json_t *receive_message(Transport *transport);

/* These take the JSON that they are given, except `id`. A request has an id, and a notice none. */
void send_call(Transport *transport, const char *id, const char *method, json_t *parameters);
void send_result(Transport *transport, json_t *id, json_t *result);
void send_error(Transport *transport, json_t *id, ErrorCode code, const char *message);

/* A string, even of bytes that are not UTF-8. */
json_t *json_text(const char *text);
/* Follows keys, up to a null. Null if one is missing. */
json_t *json_at(json_t *object, ...) __attribute__((sentinel));

#endif

/* The base protocol: headers, lengths, and the shapes of JSON-RPC's messages. */
#include "editor/lsp/transport.h"
#include "support/source.h"

#include <pl7/text.h>

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_MESSAGE = 8 * MAX_SOURCE_BYTES, ESCAPE_LENGTH = sizeof "\\uD800" - 1 };

static void *allocate(size_t size) {
    return must_reallocate(NULL, size);
}

Transport open_transport(void) {
    Transport transport = {.output = dup(STDOUT_FILENO)};
    dup2(STDERR_FILENO, STDOUT_FILENO);
    signal(SIGPIPE, SIG_IGN);
    json_set_alloc_funcs(allocate, free);
    put(&transport.input, "");
    return transport;
}

void close_transport(Transport *transport) {
    close(transport->output);
    buffer_free(&transport->input);
}

bool has_input(const Transport *transport) {
    return transport->taken < transport->input.length ||
           poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

static bool read_more(Transport *transport) {
    Buffer *input = &transport->input;
    if (transport->taken) {
        input->length -= transport->taken;
        memmove(input->text, input->text + transport->taken, input->length);
        transport->taken = 0;
    }
    char block[1 << 16];
    ssize_t size;
    while ((size = read(STDIN_FILENO, block, sizeof block)) < 0 &&
           (errno == EINTR || errno == EAGAIN))
        poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
    put_bytes(input, block, size > 0 ? (size_t)size : 0);
    return size > 0;
}

/* Without its end, and valid until more is read. Null at the end of the input. */
static const char *read_line(Transport *transport) {
    for (;;) {
        char *line = transport->input.text + transport->taken;
        char *end = memchr(line, '\n', transport->input.length - transport->taken);
        if (end) {
            transport->taken += (size_t)(end + 1 - line);
            end[end > line && end[-1] == '\r' ? -1 : 0] = '\0';
            return line;
        }
        if (!read_more(transport))
            return NULL;
    }
}

/* The field is sought anywhere in its line, since it follows the body of a message without one. */
static bool read_header(Transport *transport, long *length) {
    static const char FIELD[] = "Content-Length:";
    bool has_begun = false;
    *length = -1;
    for (const char *line; (line = read_line(transport)); has_begun |= *line != '\0') {
        if (!*line && has_begun)
            return true;
        const char *field = strcasestr(line, FIELD);
        if (!field)
            continue;
        const char *digits = pl7_skip_blanks(field + strlen(FIELD));
        char *end;
        const long value = strtol(digits, &end, 10);
        if (pl7_is_digit(*digits) && !*pl7_skip_blanks(end) && value <= LONGEST_MESSAGE)
            *length = value;
    }
    return false;
}

static bool is_escape_of(const char *at, const char *end, const char *second_digits) {
    return end - at >= ESCAPE_LENGTH && at[0] == '\\' && at[1] == 'u' &&
           pl7_ascii_upper(at[2]) == 'D' && at[3] && strchr(second_digits, pl7_ascii_upper(at[3]));
}

/* An editor's buffer may hold half a pair, which jansson refuses; the edit must not be lost. */
static void replace_lone_surrogates(char *at, const char *end) {
    while (at < end && (at = memchr(at, '\\', (size_t)(end - at)))) {
        if (is_escape_of(at, end, "89AB") && is_escape_of(at + ESCAPE_LENGTH, end, "CDEF"))
            at += ESCAPE_LENGTH;
        else if (is_escape_of(at, end, "89ABCDEF"))
            for (int digit = 0; digit < 4; digit++)
                at[2 + digit] = "FFFD"[digit];
        at += end - at > 1 ? 2 : 1;
    }
}

json_t *receive_message(Transport *transport) {
    for (long length; read_header(transport, &length);) {
        if (length < 0) {
            send_error(transport, NULL, ERROR_PARSE, "the header has no usable Content-Length");
            continue;
        }
        while (transport->input.length - transport->taken < (size_t)length)
            if (!read_more(transport))
                return NULL;
        char *body = transport->input.text + transport->taken;
        transport->taken += (size_t)length;
        replace_lone_surrogates(body, body + length);
        json_error_t error;
        json_t *message =
            json_loadb(body, (size_t)length, JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
        if (message)
            return message;
        send_error(transport, NULL, ERROR_PARSE, error.text);
    }
    return NULL;
}

/* A client that has gone is noticed at the end of the input. */
static void write_all(int output, const char *bytes, size_t size) {
    while (size) {
        const ssize_t written = write(output, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EINTR || errno == EAGAIN) {
            poll(&(struct pollfd){.fd = output, .events = POLLOUT}, 1, -1);
        } else {
            return;
        }
    }
}

static void send_message(Transport *transport, json_t *message) {
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    char *body = json_dumps(message, JSON_COMPACT);
    Buffer whole = {0};
    putf(&whole, "Content-Length: %zu\r\n\r\n", strlen(body));
    put(&whole, body);
    write_all(transport->output, whole.text, whole.length);
    buffer_free(&whole);
    free(body);
    json_decref(message);
}

void send_call(Transport *transport, const char *id, const char *method, json_t *parameters) {
    send_message(transport,
                 json_pack("{ss*ssso}", "id", id, "method", method, "params", parameters));
}

void send_result(Transport *transport, json_t *id, json_t *result) {
    send_message(transport, json_pack("{sOso?}", "id", id, "result", result));
}

void send_error(Transport *transport, json_t *id, ErrorCode code, const char *message) {
    send_message(transport, json_pack("{sO?s{siso}}", "id", id, "error", "code", (int)code,
                                      "message", json_text(message)));
}

json_t *json_text(const char *text) {
    json_t *string = json_string(text);
    if (string)
        return string;
    Arena scratch = {0};
    string = json_string(as_utf8(&scratch, text));
    arena_free(&scratch);
    return string;
}

json_t *json_at(json_t *object, ...) {
    va_list keys;
    va_start(keys, object);
    for (const char *key; (key = va_arg(keys, const char *));)
        object = json_object_get(object, key);
    va_end(keys);
    return object;
}

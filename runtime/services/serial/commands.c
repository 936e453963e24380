/* The commands with which a scenario plays the other end of a port. */
#include "services/serial/serial.h"

#include <pl7/literal.h>

enum { LONGEST_LITERAL = 2048 };

/* What each port has sent, and the scenario has yet to expect. */
static pl7_byte_queue transcripts[PL7_MAX_SERIAL_PORTS];

typedef struct Speech {
    int32_t port;
    pl7_span literal;
    uint8_t bytes[LONGEST_LITERAL];
    size_t count;
} Speech;

void pl7_serial_transcribe(int32_t port, const uint8_t *text, uint32_t length) {
    pl7_queue_put(&transcripts[port], text, length);
}

static pl7_outcome read_speech(pl7_session *session, pl7_span rest, Speech *speech) {
    if (!session->is_virtual)
        return pl7_refuse(session, "only a scenario stands in for a port");
    const pl7_span name = pl7_next_word(&rest), literal = pl7_next_word(&rest);
    if (literal.length < 2 || *literal.text != '\'' || pl7_trim(rest).length)
        return pl7_refuse(session, "expected the name of a PORT, then a text such as 'OK$R'");
    while (pl7_program_ports[speech->port].name &&
           !pl7_is_word(name, pl7_program_ports[speech->port].name))
        speech->port++;
    if (!pl7_program_ports[speech->port].name)
        return pl7_refuse(session, "%.*s is not a PORT", (int)name.length, name.text);
    speech->literal = literal;
    const char *fault = "is too long";
    if (literal.length <= LONGEST_LITERAL)
        fault = pl7_read_string(literal.text, literal.length, speech->bytes, &speech->count);
    return fault ? pl7_refuse(session, "%.*s %s", (int)literal.length, literal.text, fault)
                 : PL7_DONE;
}

static pl7_outcome feed(pl7_session *session, pl7_span rest) {
    Speech speech = {0};
    if (read_speech(session, rest, &speech) != PL7_DONE)
        return PL7_WRONG;
    pl7_queue_put(&pl7_serial_lines[speech.port].received, speech.bytes, speech.count);
    return PL7_DONE;
}

static void print_transcript(FILE *stream, const pl7_byte_queue *transcript) {
    for (uint32_t rank = 0; rank < pl7_queue_length(transcript); rank++) {
        const uint8_t byte = pl7_queue_at(transcript, rank);
        if (byte < ' ' || byte > '~')
            fprintf(stream, "$%02X", byte);
        else
            fprintf(stream, byte == '$' || byte == '\'' ? "$%c" : "%c", byte);
    }
}

static pl7_outcome sent(pl7_session *session, pl7_span rest) {
    Speech speech = {0};
    if (read_speech(session, rest, &speech) != PL7_DONE)
        return PL7_WRONG;
    pl7_byte_queue *transcript = &transcripts[speech.port];
    bool is_same = pl7_queue_length(transcript) == speech.count;
    for (uint32_t rank = 0; is_same && rank < speech.count; rank++)
        is_same = pl7_queue_at(transcript, rank) == speech.bytes[rank];
    if (!is_same) {
        pl7_begin_message(session);
        fprintf(session->err, "expected %.*s on %s, but the program sent '",
                (int)speech.literal.length, speech.literal.text,
                pl7_program_ports[speech.port].name);
        print_transcript(session->err, transcript);
        fputs("'\n", session->err);
    }
    pl7_queue_drop(transcript, pl7_queue_length(transcript));
    return is_same ? PL7_DONE : PL7_FAILED;
}

const pl7_command pl7_serial_commands[] = {
    {"feed", "PORT 'TEXT'", "have a serial port receive", feed},
    {"sent", "PORT 'TEXT'", "test what it has sent since the last test", sent},
    {0},
};

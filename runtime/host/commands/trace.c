/* Records the objects that the program names as a Value Change Dump (IEEE 1364). */
#include "host/commands/trace.h"
#include "core/objects.h"
#include "host/commands/watched.h"
#include "host/realtime/messages.h"
#include "host/realtime/outbox.h"
#include "host/realtime/settings.h"

#include <pl7/real.h>

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_CHANGE = 48, SMALLEST_OUTBOX = 1 << 22 };

static FILE *file, *stream;
static pl7_outbox *outbox;
static pl7_watched *signals;
static size_t signal_count;
static pl7_time last_time = -1;
static unsigned long skipped_cycles;

static bool is_traced(const pl7_watched *signal) {
    return signal->object.type != PL7_TEXT &&
           !(signal->object.type == PL7_BYTE && signal->object.hidden.is_table);
}

static void put_identifier(size_t number) {
    do
        fputc('!' + (int)(number % 94), stream);
    while (number /= 94);
}

static int width_of(pl7_type type) {
    return type == PL7_BIT ? 1 : pl7_type_size(type) * 8;
}

static const char *kind_of(pl7_type type) {
    if (type == PL7_BIT)
        return "wire";
    return type == PL7_REAL ? "real" : "integer";
}

static void put_header(void) {
    fputs("$version pl7c $end\n$timescale 1ms $end\n$scope module plc $end\n", stream);
    for (size_t rank = 0; rank < signal_count; rank++) {
        const pl7_type type = signals[rank].object.type;
        if (!is_traced(&signals[rank]))
            continue;
        fprintf(stream, "$var %s %d ", kind_of(type), type == PL7_REAL ? 64 : width_of(type));
        put_identifier(rank);
        /* Viewers take brackets for the bits of a vector. */
        fprintf(stream, signals[rank].rank < 0 ? " %s $end\n" : " %s(%d) $end\n",
                signals[rank].name, (int)signals[rank].rank);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", stream);
}

bool pl7_open_trace(bool may_block) {
    if (!pl7_host.trace)
        return true;
    static char name[PATH_MAX];
    const unsigned earlier = pl7_host.swaps + pl7_host.trace_number;
    if (earlier) { /* each program has other signals, and each test its own time */
        snprintf(name, sizeof name, "%s.%u", pl7_host.trace, earlier + 1);
        pl7_host.trace = name;
    }
    if (!(stream = file = fopen(pl7_host.trace, "we")) ||
        !(signals = pl7_list_watched(&signal_count))) {
        pl7_say("%s: %s", pl7_host.trace, strerror(errno));
        return false;
    }
    put_header();
    if (may_block)
        return true;
    size_t capacity = SMALLEST_OUTBOX;
    while (capacity < 4 * signal_count * LONGEST_CHANGE)
        capacity *= 2;
    fflush(file);
    outbox = pl7_open_outbox(fileno(file), capacity);
    stream = outbox ? pl7_outbox_stream(outbox) : NULL;
    return outbox;
}

static void put_value(size_t rank) {
    const pl7_type type = signals[rank].object.type;
    const uint32_t bits = (uint32_t)signals[rank].last;
    if (type == PL7_REAL) {
        fprintf(stream, "r%.9g ", pl7_real_from_bits(bits));
    } else {
        fputs(type == PL7_BIT ? "" : "b", stream);
        int bit = width_of(type) - 1;
        while (bit && !(bits >> bit & 1U))
            bit--;
        for (; bit >= 0; bit--)
            fputc('0' + (int)(bits >> bit & 1U), stream);
        fputs(type == PL7_BIT ? "" : " ", stream);
    }
    put_identifier(rank);
    fputc('\n', stream);
}

static void put_time(pl7_time time) {
    if (time > last_time)
        fprintf(stream, "#%" PRId64 "\n", last_time = time);
}

void pl7_sample_trace(void) {
    if (outbox && pl7_outbox_room(outbox) < (signal_count + 1) * LONGEST_CHANGE) {
        skipped_cycles++;
        return;
    }
    const bool is_first = last_time < 0;
    for (size_t rank = 0; rank < signal_count; rank++) {
        pl7_watched *signal = &signals[rank];
        if (!is_traced(signal))
            continue;
        const int32_t value = pl7_get_shown(&signal->object, signal->rank < 0 ? 0 : signal->rank);
        if (is_first || value != signal->last) {
            signal->last = value;
            put_time(pl7_now - pl7_core.epoch);
            put_value(rank);
        }
    }
}

pl7_time pl7_last_traced_change(void) {
    return last_time;
}

bool pl7_close_trace(pl7_time end) {
    if (!file || !stream)
        return true;
    put_time(end);
    bool is_whole = (!outbox || pl7_close_outbox(outbox)) && !ferror(file);
    is_whole &= fclose(file) == 0;
    free(signals);
    file = stream = NULL;
    if (skipped_cycles)
        pl7_say("%s: the disk was too slow, so %lu cycles are not in the trace", pl7_host.trace,
                skipped_cycles);
    if (!is_whole)
        pl7_say("%s: the trace could not be written whole", pl7_host.trace);
    return is_whole;
}

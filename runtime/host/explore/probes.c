/* What is new in a state: a bit's other value, a word's first few values, its nearness to one of
 * the program's constants, its record, or a situation, which is all of those together. */
#include "host/commands/values.h"
#include "host/commands/watched.h"
#include "host/explore/search.h"

#include <stdlib.h>
#include <string.h>

enum { FEW_VALUES = 40, FREE_RECORDS = 8, SEEN_BITS = 1 << 27, NAMES_A_LINE = 16 };

typedef struct Probe {
    pl7_watched watched;
    const uint8_t *byte; /* of a bit that can be read directly */
    double highest, lowest;
    uint64_t share; /* of the situation, for the last value */
    uint32_t values, records;
    bool is_read, is_reached;
} Probe;

static Probe *probes;
static uint32_t *unreached; /* the ranks of such steps */
static uint32_t probe_count, unreached_count;
static uint8_t *seen;

static bool is_step(const Probe *probe) {
    return probe->watched.object.type == PL7_BIT &&
           probe->watched.object.hidden.access == PL7_ACCESS_STEP;
}

static int32_t value_of(const Probe *probe) {
    return probe->byte ? *probe->byte : pl7_get_image(&probe->watched.object, probe->watched.rank);
}

void pl7_note_steps(void) {
    for (uint32_t rank = unreached_count; rank-- > 0;) {
        Probe *step = &probes[unreached[rank]];
        if (value_of(step)) {
            step->is_reached = true;
            unreached[rank] = unreached[--unreached_count];
        }
    }
}

uint32_t pl7_find_probes(void) {
    size_t count;
    pl7_watched *all = pl7_list_watched(&count);
    probes = pl7_grow(NULL, (count + 1) * sizeof *probes);
    unreached = pl7_grow(NULL, (count + 1) * sizeof *unreached);
    for (const pl7_watched *watched = all; watched < all + count; watched++) {
        const pl7_object *object = &watched->object;
        const uint8_t access = object->hidden.access;
        if (access == PL7_ACCESS_INPUT || access == PL7_ACCESS_SYSTEM || object->type == PL7_TEXT)
            continue;
        Probe *probe = &probes[probe_count++];
        *probe = (Probe){.watched = *watched};
        probe->watched.rank = watched->rank < 0 ? 0 : watched->rank;
        if (object->type == PL7_BIT && object->hidden.bit == PL7_NO_BIT &&
            access != PL7_ACCESS_MEMBER)
            probe->byte = pl7_element(object, object->hidden.data, probe->watched.rank);
        if (is_step(probe))
            unreached[unreached_count++] = probe_count - 1;
    }
    free(all);
    pl7_note_steps();
    if (!(seen = calloc(SEEN_BITS / 8, 1)))
        pl7_grow(NULL, SIZE_MAX / 2);
    return probe_count;
}

static uint64_t feature(uint32_t probe, uint32_t kind, uint64_t value) {
    return pl7_scramble((value << 24 | kind << 20) + pl7_scramble(probe + 1));
}

static bool is_first(uint64_t hash) {
    uint8_t *byte = &seen[hash % SEEN_BITS / 8];
    const uint8_t before = *byte;
    *byte |= (uint8_t)(1U << hash % 8);
    return *byte != before;
}

/* How many constants are below it. */
static uint32_t rank_among_constants(double value) {
    uint32_t low = 0, high = pl7_program_outline.constant_count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (pl7_program_outline.constants[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Each halving of the distance is a step towards an equality. */
static bool comes_nearer(uint32_t rank, uint32_t constant, double value) {
    if (constant >= pl7_program_outline.constant_count)
        return false;
    const double distance = value - pl7_program_outline.constants[constant];
    uint64_t bits;
    memcpy(&bits, &distance, sizeof bits);
    return is_first(feature(rank, 2, (uint64_t)constant << 12 | bits >> 52));
}

static void observe_number(uint32_t rank, int32_t bits, int32_t focus, pl7_news *news) {
    Probe *probe = &probes[rank];
    const double value = pl7_as_number(probe->watched.object.type, bits);
    const uint32_t above = rank_among_constants(value);
    const bool is_new_value =
        probe->values < FEW_VALUES && is_first(feature(rank, 1, (uint32_t)bits));
    probe->values += is_new_value;
    if (is_new_value + comes_nearer(rank, above, value) + comes_nearer(rank, above - 1, value))
        news->probe = (int32_t)rank;
    const bool is_record = !probe->is_read || value > probe->highest || value < probe->lowest;
    if (is_record &&
        ((int32_t)rank == focus || (news->record < 0 && probe->records < FREE_RECORDS))) {
        probe->highest = !probe->is_read || value > probe->highest ? value : probe->highest;
        probe->lowest = !probe->is_read || value < probe->lowest ? value : probe->lowest;
        probe->records++;
        news->record = (int32_t)rank;
    }
    const bool is_constant =
        above < pl7_program_outline.constant_count && pl7_program_outline.constants[above] == value;
    probe->share = probe->values < FEW_VALUES ? feature(rank, 3, (uint32_t)bits)
                                              : feature(rank, 4, 2 * above + is_constant);
}

pl7_news pl7_observe(int32_t focus) {
    pl7_news news = {-1, -1, false};
    uint64_t situation = 0;
    for (uint32_t rank = 0; rank < probe_count; rank++) {
        Probe *probe = &probes[rank];
        const int32_t bits = value_of(probe);
        if (bits != probe->watched.last || !probe->is_read || (int32_t)rank == focus) {
            if (probe->watched.object.type != PL7_BIT) {
                observe_number(rank, bits, focus, &news);
            } else if (probe->share = feature(rank, 0, (uint32_t)bits),
                       !(probe->values >> bits & 1U)) {
                probe->values |= 1U << bits;
                news.probe = (int32_t)rank;
            }
            probe->watched.last = bits;
            probe->is_read = true;
        }
        situation += probe->share;
    }
    news.is_new_situation = is_first(pl7_scramble(situation));
    return news;
}

double pl7_some_value(void) {
    const pl7_watched *watched = probe_count ? &probes[pl7_roll(probe_count)].watched : NULL;
    return watched
               ? pl7_as_number(watched->object.type, pl7_get_image(&watched->object, watched->rank))
               : 0;
}

void pl7_report_reach(FILE *stream) {
    uint32_t bits = 0, turned = 0, steps = 0, missed = 0;
    for (const Probe *probe = probes; probe < probes + probe_count; probe++) {
        const bool is_bit = probe->watched.object.type == PL7_BIT;
        bits += is_bit;
        turned += is_bit && (probe->values | (uint32_t)probe->is_reached << 1) == 3;
        steps += is_step(probe);
        if (is_step(probe) && !probe->is_reached)
            fprintf(stream, missed++ % NAMES_A_LINE ? ", %s" : "\nNever reached: %s",
                    probe->watched.name);
    }
    fprintf(stream, "\n%u of %u bits were seen at both 0 and 1", (unsigned)turned, (unsigned)bits);
    if (steps)
        fprintf(stream, ", and %u of %u steps were reached", (unsigned)(steps - missed),
                (unsigned)steps);
    fputs(".\n", stream);
}

#include "support/cuts.h"

/* Names that differ only at their end have hashes that differ only in a few bits. */
uint32_t mark_of(uint64_t hash) {
    return (uint32_t)((hash ^ hash >> 32) * 0x9E3779B97F4A7C15U >> 33);
}

size_t first_run(const Piece *pieces, size_t count, uint64_t usual_weight) {
    size_t best = 0;
    uint64_t taken = 0;
    for (size_t next = 1; next <= count; next++) {
        taken += pieces[next - 1].weight;
        if (best && 2 * taken > (pieces[best].mark == ATTACHED ? 4 : 3) * usual_weight)
            return best;
        if (next == count || 2 * taken < usual_weight)
            continue;
        if (!best || pieces[next].mark < pieces[best].mark ||
            (pieces[next].mark == pieces[best].mark && taken <= usual_weight))
            best = next;
    }
    return count;
}

/* Cuts a sequence into runs of about one weight, at places that its content chooses. Counting from
 * the start would move every cut after an edit; these move only near it. */
#ifndef SUPPORT_CUTS_H
#define SUPPORT_CUTS_H

#include <stddef.h>
#include <stdint.h>

/* The mark of a piece that should stay with the one before it. */
#define ATTACHED UINT32_MAX

typedef struct Piece {
    uint32_t weight;
    uint32_t mark; /* a run starts at the lowest within reach */
} Piece;

/* Spreads a hash of a piece's content over the marks. Never ATTACHED. */
uint32_t mark_of(uint64_t hash);
/* How many pieces the first run takes: at least one, if there is one. */
size_t first_run(const Piece *pieces, size_t count, uint64_t usual_weight);

#endif

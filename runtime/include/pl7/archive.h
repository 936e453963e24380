/* The storage behind the two archive cards. Only a program that uses them defines it. */
#ifndef PL7_ARCHIVE_H
#define PL7_ARCHIVE_H

#include <pl7/system.h>

enum { PL7_ARCHIVE_CARDS = 2, PL7_ARCHIVE_PAGE_WORDS = 2048 };

typedef struct pl7_archive {
    int16_t *cards[PL7_ARCHIVE_CARDS];
    uint8_t *dirty[PL7_ARCHIVE_CARDS]; /* a flag a page: set by a write, cleared by a save */
    int32_t card_words;
    int16_t *memory; /* %MW */
    int32_t memory_words;
} pl7_archive;
extern const pl7_archive pl7_program_archive;

#endif

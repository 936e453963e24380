/* Mutates text by words and lines. Changing bytes alone seldom leaves a program valid, and so
 * seldom reaches the later passes. */
#include "fuzz.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PIECE = 512, TRIES = 32 };

typedef struct Text {
    uint8_t *bytes;
    size_t size, capacity;
    unsigned seed;
} Text;

typedef struct Piece {
    size_t start, end;
} Piece;

/* Words that can stand for each other, each before a blank. */
static const char *const NUMBERS =
    "0 1 2 7 8 15 16 17 31 32 33 63 64 127 128 255 256 999 9999 10000 "
    "32766 32767 32768 65535 65536 2147483647 2147483648 ";
static const char *const FAMILIES[] = {
    "AND OR XOR ",
    "+ - * / REM ",
    "= <> < > <= >= ",
    "TRUE FALSE ",
    "RE FE NOT ",
    "SET RESET ",
    "INC DEC ",
    "EXIT RETURN HALT ",
    "LD LDN LDR LDF ",
    "AND ANDN ANDR ANDF OR ORN ORR ORF XOR XORN XORR XORF ",
    "ST STN S R ",
    "JMP JMPC JMPCN ",
    "RET RETC RETCN END ENDC ENDCN NOP N MPS MRD MPP ",
    "SHL SHR ROL ROR ",
    "MAST FAST ",
    "P1 N1 P0 ",
    "BOOL EBOOL WORD DWORD REAL ",
    "AR_X AR_W AR_D AR_R STRING ",
    "BOOL SINT INT DINT USINT UINT UDINT REAL LREAL TIME DATE STRING LONG_STRING ",
    "VAR VAR_INPUT VAR_IN_OUT VAR_OUTPUT VAR_PUBLIC ",
    "%M %S %X %I %Q ",
    "%MW %KW %SW %MD %KD %SD %MF %KF %MB %KB ",
    "%IW %QW %ID %QD %MW %KW ",
    "%TM %T %MN %C %R %DR ",
};

static size_t below(Text *text, size_t limit) {
    return (size_t)rand_r(&text->seed) % limit;
}

static bool is_digit(uint8_t byte) {
    return isdigit(byte);
}

static bool is_in_name(uint8_t byte) {
    return isalpha(byte) || byte == '_' || byte == '%' || byte >= 0x80;
}

static bool is_in_operand(uint8_t byte) {
    return is_in_name(byte) || isdigit(byte) || byte == '.' || byte == '#';
}

static bool is_in_operator(uint8_t byte) {
    return byte && strchr("+-*/<=>", byte);
}

static bool is_in_line(uint8_t byte) {
    return byte != '\n';
}

/* A whole run of bytes that belong. It is empty if none was found. */
static Piece pick(Text *text, bool (*belongs)(uint8_t)) {
    size_t at = below(text, text->size);
    for (int tries = 0; tries < TRIES && !belongs(text->bytes[at]); tries++)
        at = below(text, text->size);
    Piece piece = {at, at};
    while (piece.start && belongs(text->bytes[piece.start - 1]))
        piece.start--;
    while (piece.end < text->size && belongs(text->bytes[piece.end]))
        piece.end++;
    return piece;
}

static bool replace(Text *text, Piece old, const void *bytes, size_t size) {
    uint8_t copy[LONGEST_PIECE];
    const size_t new_size = text->size - (old.end - old.start) + size;
    if (size > sizeof copy || new_size > text->capacity || !new_size)
        return false;
    memcpy(copy, bytes, size);
    memmove(text->bytes + old.start + size, text->bytes + old.end, text->size - old.end);
    memcpy(text->bytes + old.start, copy, size);
    text->size = new_size;
    return true;
}

static bool replace_by_member(Text *text, Piece old, const char *family) {
    const char *word = family + below(text, strlen(family));
    while (word > family && word[-1] != ' ')
        word--;
    return replace(text, old, word, strcspn(word, " "));
}

static bool is_member(const Text *text, Piece piece, const char *family) {
    for (size_t length; (length = strcspn(family, " ")); family += length + 1)
        if (length == piece.end - piece.start &&
            memcmp(family, text->bytes + piece.start, length) == 0)
            return true;
    return false;
}

static bool swap_within_family(Text *text) {
    for (int tries = 0; tries < TRIES * 4; tries++) {
        const Piece piece = pick(text, below(text, 4) ? is_in_name : is_in_operator);
        const char *family = FAMILIES[below(text, sizeof FAMILIES / sizeof *FAMILIES)];
        if (is_member(text, piece, family))
            return replace_by_member(text, piece, family);
    }
    return false;
}

static bool copy_over(Text *text, Piece old, Piece new) {
    return replace(text, old, text->bytes + new.start, new.end - new.start);
}

/* Keywords mostly end in a letter, and objects and literals in a digit. */
static Piece pick_operand(Text *text) {
    Piece piece = pick(text, is_in_operand);
    for (int tries = 0; tries < 3 && piece.end && isupper(text->bytes[piece.end - 1]); tries++)
        piece = pick(text, is_in_operand);
    return piece;
}

static Piece pick_lines(Text *text) {
    Piece lines = pick(text, is_in_line);
    for (size_t count = below(text, 2) ? 1 : 1 + below(text, 8); count && lines.end < text->size;)
        count -= text->bytes[lines.end++] == '\n';
    return lines;
}

static bool mutate(Text *text) {
    const Piece lines = pick_lines(text), operand = pick_operand(text);
    switch (below(text, 10)) {
    case 0:
    case 1: return swap_within_family(text);
    case 2: return replace_by_member(text, pick(text, is_digit), NUMBERS);
    case 3: return replace_by_member(text, operand, NUMBERS);
    case 4:
    case 5: return copy_over(text, operand, pick_operand(text));
    case 6: return copy_over(text, (Piece){lines.start, lines.start}, pick_lines(text));
    case 7: return replace(text, lines, "", 0);
    default: return false;
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed) {
    Text text = {bytes, size, capacity, seed};
    return size && mutate(&text) ? text.size : LLVMFuzzerMutate(bytes, size, capacity);
}

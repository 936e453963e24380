/* Lines of code and comments, which are lined up when the page is complete. */
#ifndef EDITOR_FORMAT_PAGE_H
#define EDITOR_FORMAT_PAGE_H

#include "editor/format/lexemes.h"
#include "support/buffer.h"

typedef struct PageLine {
    size_t start, end; /* of its code, in the page's */
    int32_t indent, width;
    Remarks comments; /* after the code */
    int32_t comment_column;
    bool follows_blank;
    bool stands_apart; /* its comment is not lined up with others */
} PageLine;

typedef struct Page {
    Arena *arena;
    Buffer code;
    VECTOR(PageLine) lines;
} Page;

PageLine *last_line(const Page *page);
/* More than one of `breaks` leaves a blank line. */
void open_line(Page *page, int32_t indent, int32_t breaks);
/* Whether a blank goes between a comment and this, which may be empty. */
bool is_spaced_from_comment(const char *text);
/* The blanks are left out at the start of a line. */
void write_code(Page *page, int32_t blanks, const char *text);
void write_comment(Page *page, Remark comment);
char *finish_page(Page *page);

#endif

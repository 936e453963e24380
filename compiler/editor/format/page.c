/* Puts lines together, with the comments that end them in columns. */
#include "editor/format/page.h"

#include <string.h>

enum { COMMENT_GAP = 2, WIDEST_LINED_UP = 80 };

PageLine *last_line(const Page *page) {
    return &page->lines.items[page->lines.count - 1];
}

static bool has_code(const PageLine *line) {
    return line->end > line->start;
}

void open_line(Page *page, int32_t indent, int32_t breaks) {
    const PageLine line = {.start = page->code.length,
                           .end = page->code.length,
                           .indent = indent,
                           .width = indent,
                           .follows_blank = breaks > 1 && page->lines.count};
    PUSH(page->arena, page->lines, line);
}

static int32_t put_blanks(Buffer *out, int32_t column, int32_t count) {
    for (int32_t done = 0; done < count; done++)
        put_bytes(out, " ", 1);
    return column + count;
}

static size_t margin_of(const char *line) {
    return strspn(line, " \t");
}

/* How far the later lines of a comment can follow its first, which has moved by `shift`. */
static int32_t possible_shift(const char *text, int32_t shift) {
    while ((text = strchr(text, '\n'))) {
        const size_t margin = margin_of(++text);
        if (text[margin] != '\n' && shift < -column_after(0, text, margin))
            shift = -column_after(0, text, margin);
    }
    return shift;
}

/* Returns the column after it. */
static int32_t put_comment(Buffer *out, int32_t column, const Remark *comment) {
    const size_t start = out->length;
    const int32_t shift = possible_shift(comment->text, column - comment->column);
    const char *text = comment->text;
    for (const char *end; shift && (end = strchr(text, '\n'));) {
        put_bytes(out, text, (size_t)(++end - text));
        text = end + margin_of(end);
        if (*text != '\n')
            put_blanks(out, 0, column_after(0, end, margin_of(end)) + shift);
    }
    put(out, text);
    return column_after(column, out->text + start, out->length - start);
}

static int32_t put_comments(Buffer *out, int32_t column, Remarks comments) {
    for (size_t rank = 0; rank < comments.count; rank++)
        column = put_comment(out, put_blanks(out, column, rank > 0), &comments.items[rank]);
    return column;
}

bool is_spaced_from_comment(const char *text) {
    return !strchr(";,)]", *text);
}

void write_code(Page *page, int32_t blanks, const char *text) {
    PageLine *line = last_line(page);
    if (line->comments.count) {
        line->width = put_blanks(&page->code, line->width, has_code(line));
        line->width = put_comments(&page->code, line->width, line->comments);
        line->comments = (Remarks){0};
        blanks = is_spaced_from_comment(text);
    } else if (!has_code(line)) {
        blanks = 0;
    }
    const size_t length = strlen(text);
    line->width = column_after(put_blanks(&page->code, line->width, blanks), text, length);
    put_bytes(&page->code, text, length);
    line->end = page->code.length;
}

void write_comment(Page *page, Remark comment) {
    PUSH(page->arena, last_line(page)->comments, comment);
}

static bool is_lined_up(const PageLine *line) {
    return has_code(line) && line->comments.count && !line->stands_apart &&
           line->width <= WIDEST_LINED_UP;
}

/* A paragraph ends at a blank line, and where the code's indentation changes. */
static PageLine *end_of_paragraph(PageLine *first, const PageLine *end) {
    PageLine *line = first + 1;
    while (has_code(first) && line < end && !line->follows_blank &&
           (!has_code(line) || line->indent == first->indent))
        line++;
    return line;
}

static void line_up(PageLine *first, const PageLine *end) {
    int32_t widest = 0;
    for (const PageLine *line = first; line < end; line++)
        if (is_lined_up(line) && line->width > widest)
            widest = line->width;
    for (PageLine *line = first; line < end; line++) {
        /* The author may have gone on with a comment just below it. */
        const bool goes_on = line > first && line->comments.count && line[-1].comments.count &&
                             line[-1].comment_column > line[-1].indent && !line[-1].stands_apart &&
                             line->comments.items[0].column == line[-1].comments.items[0].column;
        if (!has_code(line))
            line->comment_column = goes_on ? line[-1].comment_column : line->indent;
        else if (line->stands_apart)
            line->comment_column = line->width + 1;
        else
            line->comment_column = (is_lined_up(line) ? widest : line->width) + COMMENT_GAP;
    }
}

char *finish_page(Page *page) {
    PageLine *const end = page->lines.items + page->lines.count;
    for (PageLine *first = page->lines.items, *next; first < end; first = next)
        line_up(first, next = end_of_paragraph(first, end));
    Buffer out = {0};
    for (const PageLine *line = page->lines.items; line < end; line++) {
        put(&out, line->follows_blank ? "\n" : "");
        put_blanks(&out, 0, line->indent);
        if (has_code(line))
            put_bytes(&out, page->code.text + line->start, line->end - line->start);
        if (line->comments.count)
            put_comments(&out, put_blanks(&out, line->width, line->comment_column - line->width),
                         line->comments);
        put(&out, "\n");
    }
    buffer_free(&page->code);
    return buffer_finish(&out, page->arena);
}

/* The requests about a document. Each gives its result, or null for none or after `refuse`. */
#ifndef EDITOR_LSP_REQUESTS_H
#define EDITOR_LSP_REQUESTS_H

#include "editor/lsp/positions.h"
#include "editor/lsp/workspace.h"

/* What the client can take. */
typedef struct Client {
    bool has_markdown, has_nested_symbols, has_document_changes, has_versioned_diagnostics;
    bool can_prepare_rename, can_watch_files;
} Client;

typedef struct Request {
    Arena *arena; /* until it is answered */
    const Client *client;
    Transport *transport;
    Workspace *workspace;
    json_t *parameters;
    File *file;
    Analysis *analysis;
    uint32_t offset; /* of its position, if it has one */
    ErrorCode error;
    const char *message;
} Request;

json_t *refuse(Request *request, ErrorCode error, const char *format, ...) PRINTF_LIKE(3);

json_t *answer_hover(Request *request);
json_t *answer_completion(Request *request);
json_t *answer_outline(Request *request);
json_t *answer_formatting(Request *request);

/* rename.c */
json_t *answer_prepare_rename(Request *request);
json_t *answer_rename(Request *request);

/* navigation.c */
json_t *answer_definition(Request *request);
json_t *answer_references(Request *request);
json_t *answer_highlights(Request *request);

#endif

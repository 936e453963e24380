/* The life of the server, the documents that the client opens, and which function answers what. */
#include "config.h"
#include "editor/lsp/applications.h"
#include "editor/lsp/paths.h"
#include "editor/lsp/requests.h"

#include <malloc.h>
#include <string.h>

enum { SYNC_INCREMENTAL = 2 };

typedef enum Phase { PHASE_NEW, PHASE_SERVING, PHASE_SHUT_DOWN } Phase;

typedef struct Server {
    Transport transport;
    Workspace workspace;
    Client client;
    Arena arena; /* for one message */
    Phase phase;
    bool is_stale, has_exited;
} Server;

static const struct Method {
    const char *name;
    json_t *(*answer)(Request *request);
    bool has_position;
} METHODS[] = {
    {"textDocument/hover", answer_hover, true},
    {"textDocument/definition", answer_definition, true},
    {"textDocument/references", answer_references, true},
    {"textDocument/documentHighlight", answer_highlights, true},
    {"textDocument/completion", answer_completion, true},
    {"textDocument/documentSymbol", answer_outline, false},
    {"textDocument/prepareRename", answer_prepare_rename, true},
    {"textDocument/rename", answer_rename, true},
    {"textDocument/formatting", answer_formatting, false},
};

json_t *refuse(Request *request, ErrorCode error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    request->message = arena_vformat(request->arena, format, arguments);
    va_end(arguments);
    request->error = error;
    return NULL;
}

static bool is_text(json_t *value, const char *text) {
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

static Client read_client(json_t *capabilities) {
    json_t *document = json_object_get(capabilities, "textDocument");
    json_t *workspace = json_object_get(capabilities, "workspace");
    return (Client){
        .has_markdown = is_text(
            json_array_get(json_at(document, "hover", "contentFormat", NULL), 0), "markdown"),
        .has_nested_symbols = json_is_true(
            json_at(document, "documentSymbol", "hierarchicalDocumentSymbolSupport", NULL)),
        .has_document_changes =
            json_is_true(json_at(workspace, "workspaceEdit", "documentChanges", NULL)),
        .has_versioned_diagnostics =
            json_is_true(json_at(document, "publishDiagnostics", "versionSupport", NULL)),
        .can_prepare_rename = json_is_true(json_at(document, "rename", "prepareSupport", NULL)),
        .can_watch_files =
            json_is_true(json_at(workspace, "didChangeWatchedFiles", "dynamicRegistration", NULL))};
}

static json_t *initialize(Server *server, json_t *parameters) {
    server->phase = PHASE_SERVING;
    server->client = read_client(json_object_get(parameters, "capabilities"));
    json_t *offers = json_pack("{s{sbsisb}s{s[ss]}}", "textDocumentSync", "openClose", true,
                               "change", SYNC_INCREMENTAL, "save", true, "completionProvider",
                               "triggerCharacters", ".", "%");
    static const char *const PROVIDERS[] = {"hoverProvider",          "definitionProvider",
                                            "referencesProvider",     "documentHighlightProvider",
                                            "documentSymbolProvider", "documentFormattingProvider"};
    for (size_t row = 0; row < LENGTH_OF(PROVIDERS); row++)
        json_object_set_new(offers, PROVIDERS[row], json_true());
    json_object_set_new(offers, "renameProvider",
                        server->client.can_prepare_rename
                            ? json_pack("{sb}", "prepareProvider", true)
                            : json_true());
    return json_pack("{sos{ssss}}", "capabilities", offers, "serverInfo", "name", PACKAGE_NAME,
                     "version", PACKAGE_VERSION);
}

/* Without this, a change on the disk is noticed at the next message. */
static void watch_files(Server *server) {
    send_call(&server->transport, "watch", "client/registerCapability",
              json_pack("{s[{sssss{s[{ss}{ss}]}}]}", "registrations", "id", "sources", "method",
                        "workspace/didChangeWatchedFiles", "registerOptions", "watchers",
                        "globPattern",
                        "**/*.{st,il,ld,gr7,pl7,fef,scy,txt,ST,IL,LD,GR7,PL7,FEF,SCY,TXT}",
                        "globPattern", "**/" PROJECT_FILE));
}

static const char *uri_in(json_t *parameters) {
    return json_string_value(json_at(parameters, "textDocument", "uri", NULL));
}

/* Null unless it is open. */
static File *document_in(Server *server, json_t *parameters) {
    const char *uri = uri_in(parameters);
    File *file = uri ? find_file(&server->workspace.files, path_of_uri(&server->arena, uri)) : NULL;
    return file && file->is_open ? file : NULL;
}

static void take_version(File *file, json_t *parameters) {
    file->version = json_integer_value(json_at(parameters, "textDocument", "version", NULL));
}

static void open_document(Server *server, json_t *parameters) {
    const char *uri = uri_in(parameters);
    json_t *text = json_at(parameters, "textDocument", "text", NULL);
    if (!uri || !json_is_string(text) || is_scenario(uri) ||
        is_text(json_at(parameters, "textDocument", "languageId", NULL), "pl7-scenario"))
        return;
    Files *files = &server->workspace.files;
    File *file = open_file(files, path_of_uri(&server->arena, uri), uri);
    edit_file(files, file, 0, file->text.length, json_string_value(text), json_string_length(text));
    take_version(file, parameters);
}

static void apply_change(Files *files, File *file, json_t *change) {
    json_t *text = json_object_get(change, "text"), *range = json_object_get(change, "range");
    size_t start = 0, end = file->text.length;
    if (range && !json_is_null(range)) {
        Cursor from, to;
        if (!read_cursor(json_object_get(range, "start"), &from) ||
            !read_cursor(json_object_get(range, "end"), &to))
            return;
        start = byte_at_cursor(&file->text, from);
        end = byte_at_cursor(&file->text, to);
    }
    if (json_is_string(text))
        edit_file(files, file, start < end ? start : end, start < end ? end : start,
                  json_string_value(text), json_string_length(text));
}

static void change_document(Server *server, File *file, json_t *parameters) {
    json_t *changes = json_object_get(parameters, "contentChanges");
    for (size_t rank = 0; rank < json_array_size(changes); rank++)
        apply_change(&server->workspace.files, file, json_array_get(changes, rank));
    take_version(file, parameters);
}

static void take_notice(Server *server, const char *method, json_t *parameters) {
    server->has_exited = strcmp(method, "exit") == 0;
    if (server->phase != PHASE_SERVING)
        return;
    File *file = document_in(server, parameters);
    if (strcmp(method, "initialized") == 0 && server->client.can_watch_files)
        watch_files(server);
    else if (strcmp(method, "textDocument/didOpen") == 0)
        open_document(server, parameters);
    else if (file && strcmp(method, "textDocument/didChange") == 0)
        change_document(server, file, parameters);
    else if (file && strcmp(method, "textDocument/didClose") == 0)
        close_file(file);
    else if (file && strcmp(method, "textDocument/didSave") == 0)
        file->surveyed_revision = 0;
    /* Any notice is a good moment to look at the disk. */
    server->is_stale |= *method != '$';
}

static void refresh(Server *server) {
    refresh_workspace(&server->workspace, &server->transport,
                      server->client.has_versioned_diagnostics);
    server->is_stale = false;
}

/* A document need not be open to be asked about: it then counts as open for that long. */
static json_t *ask_document(Server *server, const struct Method *method, Request *request) {
    const char *uri = uri_in(request->parameters);
    Cursor cursor = {0};
    if (!uri)
        return refuse(request, ERROR_INVALID_PARAMS, "%s needs a textDocument", method->name);
    if (method->has_position &&
        !read_cursor(json_object_get(request->parameters, "position"), &cursor))
        return refuse(request, ERROR_INVALID_PARAMS, "%s needs a position", method->name);
    server->workspace.asked = path_of_uri(&server->arena, uri);
    refresh(server);
    request->file = find_file(&server->workspace.files, server->workspace.asked);
    server->workspace.asked = NULL;
    server->is_stale = !request->file || !request->file->is_open;
    request->analysis = analysis_with(server->workspace.analyses, request->file);
    if (!request->analysis)
        return NULL;
    request->offset = offset_at_cursor(request->analysis, request->file, cursor);
    return request->offset ? method->answer(request) : NULL;
}

static json_t *answer(Server *server, const char *method, Request *request) {
    const bool is_first = strcmp(method, "initialize") == 0;
    if (server->phase == PHASE_NEW)
        return is_first ? initialize(server, request->parameters)
                        : refuse(request, ERROR_NOT_INITIALIZED, "initialize must come first");
    if (server->phase == PHASE_SHUT_DOWN)
        return refuse(request, ERROR_INVALID_REQUEST, "only exit may follow shutdown");
    if (is_first)
        return refuse(request, ERROR_INVALID_REQUEST, "initialize may come only once");
    if (strcmp(method, "shutdown") == 0) {
        if (server->is_stale)
            refresh(server);
        server->phase = PHASE_SHUT_DOWN;
        return NULL;
    }
    for (size_t row = 0; row < LENGTH_OF(METHODS); row++)
        if (strcmp(method, METHODS[row].name) == 0)
            return ask_document(server, &METHODS[row], request);
    return refuse(request, ERROR_METHOD_NOT_FOUND, "pl7c does not provide %s", method);
}

static void take_request(Server *server, json_t *id, const char *method, json_t *parameters) {
    Request request = {.arena = &server->arena,
                       .client = &server->client,
                       .transport = &server->transport,
                       .workspace = &server->workspace,
                       .parameters = parameters};
    json_t *result = answer(server, method, &request);
    if (request.error)
        send_error(&server->transport, id, request.error, request.message);
    else
        send_result(&server->transport, id, result);
}

static void take_message(Server *server, json_t *message) {
    json_t *id = json_object_get(message, "id"), *parameters = json_object_get(message, "params");
    const char *method = json_string_value(json_object_get(message, "method"));
    const bool has_good_id = json_is_number(id) || json_is_string(id);
    const bool is_response =
        json_object_get(message, "result") || json_object_get(message, "error");
    if (method && !id)
        take_notice(server, method, parameters);
    else if (method && has_good_id)
        take_request(server, id, method, parameters);
    else if (method || !is_response)
        send_error(&server->transport, has_good_id ? id : NULL, ERROR_INVALID_REQUEST,
                   "a request is an object with a method, and a number or a string for its id");
}

/* Each analysis needs what the last one freed, and the kernel is slow to give pages back. */
static void keep_freed_memory(void) {
#ifdef M_TRIM_THRESHOLD
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
#endif
}

int serve_language(const Passes *passes) {
    keep_freed_memory();
    Server server = {.transport = open_transport(), .workspace = {.passes = passes}};
    for (json_t *message; !server.has_exited && (message = receive_message(&server.transport));) {
        take_message(&server, message);
        json_decref(message);
        arena_free(&server.arena);
        /* Edits that are already waiting would make the analysis of this one useless. */
        if (server.is_stale && !server.has_exited && !has_input(&server.transport))
            refresh(&server);
    }
    close_workspace_files(&server.workspace);
    close_transport(&server.transport);
    return server.phase == PHASE_SHUT_DOWN ? 0 : 1;
}

/* Writes JSON. */
#include "reports/json.h"

#include <string.h>

Buffer *json_next(Buffer *json) {
    put(json, strchr("[{:", json->text[json->length - 1]) ? "" : ",");
    return json;
}

void put_json_string(Buffer *json, const char *text) {
    put(json_next(json), "\"");
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            putf(json, "\\%c", *text);
        else if (*text == '\n')
            put(json, "\\n");
        else if ((uint8_t)*text < ' ')
            putf(json, "\\u%04x", (unsigned)*text);
        else
            put_bytes(json, text, 1);
    }
    put(json, "\"");
}

void json_field(Buffer *json, const char *key, const char *text) {
    if (!text)
        return;
    putf(json_next(json), "\"%s\":", key);
    put_json_string(json, text);
}

void json_span(Buffer *json, Span span) {
    putf(json_next(json), "\"start\":%u,\"end\":%u", (unsigned)span.start, (unsigned)span.end);
}

/* Writes JSON without blanks. The text must already hold its first bracket. */
#ifndef REPORTS_JSON_H
#define REPORTS_JSON_H

#include "support/buffer.h"
#include "support/source.h"

/* Adds the comma that a value needs, unless it is the first of its list or follows its key. */
Buffer *json_next(Buffer *json);
void put_json_string(Buffer *json, const char *text);
/* Nothing if `text` is null. */
void json_field(Buffer *json, const char *key, const char *text);
/* The fields "start" and "end". */
void json_span(Buffer *json, Span span);

#endif

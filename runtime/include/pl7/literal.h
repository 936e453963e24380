/* Literals, read the same way in sources and scenarios. Each function takes exactly one literal,
 * and returns null or what is wrong with it. */
#ifndef PL7_LITERAL_H
#define PL7_LITERAL_H

#include <pl7/pl7.h>

/* 12, 1_000, 16#FF00, 8#17 or 2#0101: no sign, at most 32 bits. */
const char *pl7_read_integer(const char *text, size_t length, int64_t *value);
/* 10ms, 1mn, t#1h_30m or T#10.5s, in milliseconds. */
const char *pl7_read_duration(const char *text, size_t length, int64_t *value);
/* 'It$'s', into Windows-1252. `bytes` has room for `length`. */
const char *pl7_read_string(const char *text, size_t length, uint8_t *bytes, size_t *count);
/* A PL7_DATE, PL7_TOD or PL7_DT in seconds: D#02-Sep-1991, 14:30:00, DT#1991-09-02-14:30:00. */
const char *pl7_read_moment(const char *text, size_t length, pl7_type type, int64_t *value);

#endif

/* Saves text the way that an earlier file was saved. */
#ifndef EDITOR_FORMAT_ENCODING_H
#define EDITOR_FORMAT_ENCODING_H

#include "support/buffer.h"

#include <stdbool.h>

/* Adds `text` to `out` with the encoding, the byte-order mark, the commonest line end and the DOS
 * end mark of `model`. False if it would then be read as another text. */
bool encode_like(Buffer *out, const char *text, const Buffer *model);

#endif

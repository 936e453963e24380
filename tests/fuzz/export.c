/* Fuzzes the reader of PL7's exports, with and without a unit left out. */
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!size || !memchr(bytes, '[', size))
        return 0;
    run_passes(bytes, size, size % 7 == 0, NULL);
    run_passes(bytes, size, false, "Ladder");
    return 0;
}

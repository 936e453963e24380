/* Fuzzes the source reader and every pass behind it, in both dialects. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    run_passes(bytes, size, false, NULL);
    run_passes(bytes, size, true, NULL);
    return 0;
}

/* Fuzzes the source reader, every pass behind it and the formatter, in each dialect. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const DIALECT_NAMES[] = {"pl7", "pc3000", "m221"};
    run_passes(bytes, size, "pl7", NULL);
    run_passes(bytes, size, "pc3000", NULL);
    run_passes(bytes, size, "m221", NULL);
    run_formatter(bytes, size, DIALECT_NAMES[size % 3]);
    return 0;
}

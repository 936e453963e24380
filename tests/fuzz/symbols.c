/* Fuzzes the readers of PL7's symbol files, and --import. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    run_passes(bytes, size, "pl7", NULL);
    run_import(bytes, size, "first.scy");
    return 0;
}

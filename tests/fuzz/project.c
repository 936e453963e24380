/* Fuzzes the reader of M221 projects, every pass behind it, and --import. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!size || *bytes != '<')
        return 0;
    run_passes(bytes, size, "pl7", NULL);
    run_import(bytes, size, "first.smbp");
    return 0;
}

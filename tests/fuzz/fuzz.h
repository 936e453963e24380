/* What libFuzzer calls and offers, and what the targets share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);

/* passes.c. Takes one file as far towards C as it goes. `excluded` names a unit, or is null. */
void run_passes(const uint8_t *bytes, size_t size, bool is_pc3000, const char *excluded);

/* power.c. Puts the PLC back as a new process has it. */
void cut_power(void);

#endif

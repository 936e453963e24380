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
void run_passes(const uint8_t *bytes, size_t size, const char *dialect, const char *excluded);
/* The same for --import. What that writes goes through the passes in its turn. */
void run_import(const uint8_t *bytes, size_t size, const char *name);
/* Formats a file. The result must stay as it is when it is formatted again. */
void run_formatter(const uint8_t *bytes, size_t size, const char *dialect);

/* power.c. Puts the PLC back as a new process has it. */
void cut_power(void);

/* serving.c. Starts the PLC anew, with pl7_call served on the spot. */
void start_serving(void);

#endif

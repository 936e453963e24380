/* The M221's map of system objects. */
#include "notation/m221_system_rows.h"

const pl7_system_map pl7_m221_system_map = {M221_BITS, M221_WORDS,
                                            sizeof M221_BITS / sizeof *M221_BITS,
                                            sizeof M221_WORDS / sizeof *M221_WORDS};

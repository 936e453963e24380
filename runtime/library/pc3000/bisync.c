/* EI Bisync's form of a float: '@', then its bits six at a time from the top, each group plus 64.
 */
#include "library/pc3000/support.h"

enum { GROUP_BITS = 6, GROUP_OFFSET = 64, TOP_GROUP_SHIFT = 32 - GROUP_BITS };

double pl7_pc3000_ieee_string_to_real(const pl7_text *in) {
    Reader reader = start_reading(in);
    if (!take(&reader, '@'))
        return 0.0;
    uint32_t bits = 0;
    for (uint32_t filled = 0; filled < 32; filled += GROUP_BITS, reader.next++) {
        const uint32_t group = (uint32_t)peek(&reader) - GROUP_OFFSET;
        if (group >> GROUP_BITS != 0)
            break;
        bits |= group << TOP_GROUP_SHIFT >> filled;
    }
    return real_from_bits(bits);
}

void pl7_pc3000_real_to_ieee_string(pl7_text *result, double in) {
    result->length = 0;
    append_byte(result, '@');
    /* Trailing groups of zeros are not sent. */
    for (uint32_t bits = pl7_real_bits(pl7_pc3000_to_single(in)); bits != 0; bits <<= GROUP_BITS)
        append_byte(result, (uint8_t)(GROUP_OFFSET + (bits >> TOP_GROUP_SHIFT)));
}

/* Reads a file's bytes as text, however its editor saved them. */
#include <pl7/text.h>

#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_MARK = 0x1A, REPLACEMENT = 0xFFFD };

typedef struct Reader {
    const uint8_t *at, *end;
    pl7_encoding encoding;
} Reader;

/* Each combining accent, with pairs of a plain letter and that letter accented. */
static const struct {
    uint16_t accent;
    const char *pairs;
} COMPOSITIONS[] = {
    {0x300, "AÀEÈIÌOÒUÙaàeèiìoòuù"},
    {0x301, "AÁEÉIÍOÓUÚYÝCĆNŃSŚZŹaáeéiíoóuúyýcćnńsśzź"},
    {0x302, "AÂEÊIÎOÔUÛaâeêiîoôuû"},
    {0x303, "AÃNÑOÕaãnñoõ"},
    {0x306, "AĂGĞИЙaăgğий"},
    {0x307, "ZŻzż"},
    {0x308, "AÄEËIÏOÖUÜYŸЕЁaäeëiïoöuüyÿеё"},
    {0x30A, "AÅUŮaåuů"},
    {0x30B, "OŐUŰoőuű"},
    {0x30C, "CČDĎEĚNŇRŘSŠTŤZŽcčdďeěnňrřsštťzž"},
    {0x327, "CÇSŞTŢcçsştţ"},
    {0x328, "AĄEĘaąeę"},
};

static uint32_t compose(uint32_t letter, uint32_t accent) {
    for (size_t row = 0; row < sizeof COMPOSITIONS / sizeof *COMPOSITIONS; row++) {
        if (COMPOSITIONS[row].accent != accent)
            continue;
        for (const char *pair = COMPOSITIONS[row].pairs; *pair;) {
            const uint32_t plain = pl7_next_character(&pair);
            const uint32_t accented = pl7_next_character(&pair);
            if (plain == letter)
                return accented;
        }
    }
    return 0;
}

/* The size of the well-formed UTF-8 character at `at`, or 0. */
static size_t utf8_size(const uint8_t *at, const uint8_t *end) {
    if (*at < 0x80)
        return 1;
    const size_t size = 2U + (*at >= 0xE0) + (*at >= 0xF0);
    if (*at < 0xC2 || *at > 0xF4 || (size_t)(end - at) < size)
        return 0;
    for (size_t rank = 1; rank < size; rank++)
        if ((at[rank] & 0xC0) != 0x80)
            return 0;
    const uint32_t lead = (uint32_t)at[0] << 8 | at[1];
    const bool is_overlong = (lead >= 0xE080 && lead < 0xE0A0) || (lead >= 0xF080 && lead < 0xF090);
    const bool is_surrogate = lead >= 0xEDA0 && lead <= 0xEDBF;
    return is_overlong || is_surrogate || lead >= 0xF490 ? 0 : size;
}

static pl7_encoding utf16_kind(const uint8_t *bytes, size_t size) {
    if (size < 2)
        return PL7_UTF8;
    /* Without a mark, the zero half of a first ASCII character tells the order. */
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))
        return PL7_UTF16_LITTLE;
    return (bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]) ? PL7_UTF16_BIG
                                                                             : PL7_UTF8;
}

bool pl7_is_utf16(const uint8_t *bytes, size_t size) {
    return utf16_kind(bytes, size) != PL7_UTF8;
}

/* How many of the bytes from `at` on are printable ASCII, and so read the same in UTF-8 as in
 * Windows-1252. */
static size_t plain_run(const uint8_t *at, const uint8_t *end) {
    const uint64_t ones = UINT64_MAX / 0xFF;
    const uint8_t *const start = at;
    for (uint64_t eight; (size_t)(end - at) >= sizeof eight; at += sizeof eight) {
        memcpy(&eight, at, sizeof eight);
        if ((eight | (eight - ones * ' ')) & ones * 0x80)
            break;
    }
    while (at < end && *at >= ' ' && *at < 0x80)
        at++;
    return (size_t)(at - start);
}

static Reader open_reader(const uint8_t *bytes, size_t size) {
    Reader reader = {bytes, bytes + size, utf16_kind(bytes, size)};
    if (reader.encoding != PL7_UTF8)
        return reader;
    /* A line pasted from another editor must not change how the rest is read: the majority decides.
     */
    ptrdiff_t votes = 0;
    for (const uint8_t *at = bytes; at < reader.end && *at != DOS_END_MARK;) {
        const size_t step = utf8_size(at, reader.end);
        votes += (step > 1) - !step;
        at += step ? step : 1;
        at += plain_run(at, reader.end);
    }
    const bool has_mark = size >= 3 && bytes[0] == 0xEF && bytes[1] == 0xBB && bytes[2] == 0xBF;
    reader.encoding = has_mark || votes > 0 ? PL7_UTF8 : PL7_WINDOWS_1252;
    return reader;
}

pl7_encoding pl7_encoding_of(const uint8_t *bytes, size_t size) {
    return open_reader(bytes, size).encoding;
}

static uint32_t read_unit(Reader *reader) {
    if (reader->end - reader->at < 2)
        return *reader->at++;
    const uint32_t first = *reader->at++;
    const uint32_t second = *reader->at++;
    return reader->encoding == PL7_UTF16_LITTLE ? second << 8 | first : first << 8 | second;
}

static uint32_t read_character(Reader *reader) {
    if (reader->encoding == PL7_WINDOWS_1252 ||
        (reader->encoding == PL7_UTF8 && utf8_size(reader->at, reader->end) < 2))
        return pl7_from_windows_1252(*reader->at++);
    if (reader->encoding == PL7_UTF8) {
        const char *at = (const char *)reader->at;
        const uint32_t character = pl7_next_character(&at);
        reader->at = (const uint8_t *)at;
        return character;
    }
    const uint32_t high = read_unit(reader);
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    const uint32_t low = high < 0xDC00 && reader->at < reader->end ? read_unit(reader) : 0;
    return low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF))
                                          : REPLACEMENT;
}

bool pl7_decode_text(const uint8_t *bytes, size_t size, char *text, size_t *length) {
    Reader reader = open_reader(bytes, size);
    size_t written = 0, previous_start = 0, controls = 0;
    uint32_t previous = 0;
    const bool is_narrow = reader.encoding == PL7_UTF8 || reader.encoding == PL7_WINDOWS_1252;
    while (reader.at < reader.end) {
        const size_t run = is_narrow ? plain_run(reader.at, reader.end) : 0;
        if (run) {
            memcpy(text + written, reader.at, run);
            reader.at += run;
            written += run;
            previous_start = written - 1;
            previous = reader.at[-1];
            continue;
        }
        uint32_t character = read_character(&reader);
        if (character == DOS_END_MARK)
            break;
        if (character == 0)
            return false;
        controls += character < '\t' || (character > '\r' && character < ' ');
        const uint32_t composed = character >= 0x300 ? compose(previous, character) : 0;
        if (composed) {
            written = previous_start;
            character = composed;
        }
        if (character != BYTE_ORDER_MARK && !(character == '\n' && previous == '\r')) {
            previous_start = written;
            written += pl7_put_character(text + written, character == '\r' ? '\n' : character);
        }
        previous = character;
    }
    /* Nothing but padding follows the end mark of a text file. */
    for (; reader.at < reader.end; reader.at++)
        controls += *reader.at >= 0x80;
    text[written] = '\0';
    *length = written;
    return controls <= 2 + written / 64;
}

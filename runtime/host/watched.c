/* Lists the objects that the program names, element by element. */
#include "host/host.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ELEMENTS = 64 };

static size_t fill(pl7_watched *list) {
    size_t count = 0;
    for (const char *name = pl7_program.named_objects; *name; name += strlen(name) + 1) {
        pl7_object object;
        if (!pl7_find(name, &object))
            continue;
        const bool is_whole = !object.hidden.is_table || object.type == PL7_BYTE;
        for (int32_t rank = 0; rank < (is_whole ? 1 : object.count) && rank < MOST_ELEMENTS;
             rank++, count++)
            if (list)
                list[count] =
                    (pl7_watched){.name = name, .object = object, .rank = is_whole ? -1 : rank};
    }
    return count;
}

pl7_watched *pl7_list_watched(size_t *count) {
    pl7_watched *list = calloc(fill(NULL) + 1, sizeof *list);
    *count = list ? fill(list) : 0;
    return list;
}

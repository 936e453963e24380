/* Modbus devices: their declarations, the I/O tied to them, and ADR# addresses. */
#include "check/checker.h"

#include <pl7/text.h>

#include <string.h>

enum { MAX_DEVICES = 64, LAST_REMOTE_ADDRESS = 65535 };

static Device *device_at_station(const Checker *checker, const char *station, int32_t *rank) {
    for (*rank = 0; *rank < (int32_t)checker->program->devices.count; ++*rank) {
        Device *device = checker->program->devices.items[*rank];
        if (device->station && same_name(device->station, station))
            return device;
    }
    *rank = PL7_NO_DEVICE;
    return NULL;
}

static bool require_station(Checker *checker, const Node *node) {
    const char *text = node->kind == NODE_STATION ? text_of(checker, node) + strlen("ADR#") : "";
    if (*text == '{' || *text == '\\' || pl7_is_digit(*text))
        return true;
    if (node->kind != NODE_ERROR)
        error_at(checker, node->span, "%s is not an address such as ADR#0.1.5 or ADR#{1.2}SYS",
                 shown(checker, node));
    return false;
}

static void read_station(Checker *checker, Device *device, const Node *node) {
    int32_t rank;
    if (!node || !require_station(checker, node))
        return;
    const Device *other = device_at_station(checker, text_of(checker, node), &rank);
    if (other)
        error_at(checker, node->span, "%s already means the device %s", shown(checker, node),
                 other->name);
    device->station = lasting_text(checker, node);
}

void declare_device(Checker *checker, const Declaration *declaration) {
    static const char *const OPTIONS[] = {"ADDRESS", "UNIT",    "PERIOD", "TIMEOUT",
                                          "ON_LOSS", "STATION", NULL};
    static const char *const LOSSES[] = {"ZERO", "HOLD", NULL};
    const Node *name = declaration->names, *values[6];
    Program *program = checker->program;
    Device *device =
        NEW(checker->arena, Device, .name = lasting_text(checker, name), .span = name->span,
            .address = "", .unit = 1, .period = 100, .timeout = 500);
    if (name->kind != NODE_NAME || map_find(&checker->devices, device->name) ||
        program->devices.count == MAX_DEVICES) {
        error_at(checker, name->span,
                 "%s cannot name a new device: each of at most %d has its own name",
                 shown(checker, name), MAX_DEVICES);
        return;
    }
    read_options(checker, declaration->options, OPTIONS, values);
    const Expr *address = values[0] ? signed_literal(checker, values[0]) : NULL;
    if (address && address->kind == EXPR_STRING && address->length)
        device->address =
            arena_string(checker->arena, (const char *)address->bytes, (size_t)address->length);
    else if (!address || address->type != TYPE_ERROR)
        error_at(
            checker, name->span,
            "the device %s needs an ADDRESS such as '192.168.1.20:502' or '/dev/ttyUSB0:19200,8E1'",
            device->name);
    int32_t holds = 0;
    read_number(checker, values[1], 0, 255, &device->unit);
    read_duration(checker, values[2], 1, 3600000, &device->period);
    read_duration(checker, values[3], 1, 60000, &device->timeout);
    read_choice(checker, values[4], LOSSES, &holds);
    read_station(checker, device, values[5]);
    device->holds_inputs = holds;
    map_put(checker->arena, &checker->devices, device->name, device);
    PUSH(checker->arena, program->devices, device);
    if (!program->exchange_at.start)
        program->exchange_at = name->span;
}

/* %I2.MOD.ERR for %Q2.0, %IW2.3 and so on. */
static Area *module_fault_of(Checker *checker, const Area *area, Span span) {
    const char *module = area->name + (area->type == TYPE_WORD ? 3 : 2);
    const char *bus_end = strrchr(module, '\\');
    const size_t bus = bus_end ? (size_t)(bus_end + 1 - module) : 0;
    const char *text = arena_format(checker->arena, "%%I%.*s.MOD.ERR",
                                    (int)(bus + strspn(module + bus, "0123456789")), module);
    pl7_address address;
    if (pl7_read_address(&text, &address))
        return NULL;
    Area *fault = find_channel_area(checker, &address, span);
    fault->count = 1;
    return fault;
}

static bool is_already_bound(const Checker *checker, const Place *place) {
    for (size_t rank = 0; rank < checker->program->devices.count; rank++) {
        const Device *device = checker->program->devices.items[rank];
        for (size_t own = 0; own < device->bindings.count; own++) {
            const Place *other = device->bindings.items[own].objects;
            const bool by_rank = place->rank != NO_RANK && other->rank != NO_RANK;
            const int32_t a = by_rank ? place->rank : place->first,
                          b = by_rank ? other->rank : other->first;
            if (other->area == place->area && (!by_rank || place->first == other->first) &&
                a < b + (other->length ? other->length : 1) &&
                b < a + (place->length ? place->length : 1))
                return true;
        }
    }
    return false;
}

static void bind(Checker *checker, const Declaration *declaration) {
    static const char *const OPTIONS[] = {"COIL",           "DISCRETE_INPUT", "HOLDING_REGISTER",
                                          "INPUT_REGISTER", "DEVICE",         NULL};
    const Node *node = declaration->names, *values[5];
    Place *place = check_object(checker, node);
    if (!place)
        return;
    read_options(checker, declaration->options, OPTIONS, values);
    const bool is_output = place->area->kind == AREA_OUTPUT, is_bit = place->type == TYPE_BIT;
    if ((!is_output && place->area->kind != AREA_INPUT) || (!is_bit && place->type != TYPE_WORD) ||
        place->index || place->bit != NO_BIT) {
        error_at(checker, node->span,
                 "%s cannot be remote: that takes %%I, %%Q, %%IW or %%QW, or a table of them",
                 shown(checker, node));
        return;
    }
    const pl7_remote_table writable = is_bit ? PL7_COILS : PL7_HOLDING_REGISTERS;
    Binding binding = {.objects = NEW(checker->arena, Place, .area = NULL),
                       .table = values[writable] ? writable : writable + 1};
    *binding.objects = *place;
    binding.objects->is_packed = false;
    const int tables = !!values[0] + !!values[1] + !!values[2] + !!values[3];
    Device *device = values[4] ? map_find(&checker->devices, text_of(checker, values[4])) : NULL;
    if (!device)
        error_at(checker, values[4] ? values[4]->span : node->span,
                 "REMOTE needs DEVICE := and the name of a declared DEVICE");
    else if (tables != 1 || !values[binding.table] || (is_output && binding.table != writable))
        error_at(checker, node->span, "%s needs one option that says where it is: %s%s%s",
                 shown(checker, node), OPTIONS[writable], is_output ? "" : " or ",
                 is_output ? "" : OPTIONS[writable + 1]);
    else if (is_already_bound(checker, place))
        error_at(checker, node->span, "%s is already tied to a device, or part of it is",
                 shown(checker, node));
    else if (read_number(checker, values[binding.table], 0,
                         LAST_REMOTE_ADDRESS + 1 - (place->length ? place->length : 1),
                         &binding.first)) {
        binding.module_fault = module_fault_of(checker, place->area, node->span);
        PUSH(checker->arena, device->bindings, binding);
    }
}

void bind_remote_io(Checker *checker, const Unit *root) {
    FOR_EACH (const Unit, unit, root->children)
        FOR_EACH (const Declaration, item,
                  unit->kind == UNIT_CONFIGURATION ? unit->declarations : NULL)
            if (!item->is_damaged && is_named(checker, item->keyword, "REMOTE"))
                bind(checker, item);
}

Expr *station_argument(Checker *checker, const Node *node) {
    int32_t rank;
    if (!require_station(checker, node))
        return failure(checker);
    if (!device_at_station(checker, text_of(checker, node), &rank))
        report_warning(checker->diagnostics, WARN_UNKNOWN_STATION, node->span,
                       "no DEVICE has STATION := %s, so this exchange will always fail",
                       shown(checker, node));
    return constant(checker->code, TYPE_DWORD, rank);
}

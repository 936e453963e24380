/* Shows faulty remote I/O to the program: the .ERR bits of modules, and the system's health bits.
 */
#include "services/modbus/client.h"

#include <stdlib.h>
#include <string.h>

enum { S_RACKS = 40, RACKS = 8, S_BUS_HEALTHY = 118, S_RACKS_HEALTHY = 119 };
enum { SW_BUS_POINTS = 128, BUS_POINT_WORDS = 16, MODULES_A_RACK = 100, NONE = -1 };

typedef struct pl7_module {
    const char *fault_name;
    pl7_object fault, channel_faults; /* the second is empty unless the program names one */
    int32_t rack, bus_point;          /* one of them is NONE */
    uint32_t faulty_ranges;
    struct pl7_module *next;
} Module;

typedef struct Faults {
    bool in_a_rack, on_the_bus;
    bool racks[RACKS];
    uint16_t bus_points[BUS_POINT_WORDS];
} Faults;

static Module *modules;
static Faults faults;

/* %I104 is in rack 1, and so is what hangs from it, %I\104.0\2. %I\0.2.34\1 is at FIPIO point 34.
 */
static void locate(Module *module) {
    const char *at = module->fault_name + strlen("%I");
    const bool has_path = *at == '\\';
    char *end;
    module->rack = (int32_t)strtol(at + has_path, &end, 10) / MODULES_A_RACK;
    module->bus_point = NONE;
    if (has_path && *end == '.') {
        (void)strtol(end + 1, &end, 10);
        if (*end == '.') {
            module->bus_point = (int32_t)strtol(end + 1, NULL, 10);
            module->rack = NONE;
        }
    }
}

static void find_channel_faults(Module *module) {
    const int length = (int)(strlen(module->fault_name) - strlen(".MOD.ERR"));
    char name[PL7_NAME_SIZE];
    snprintf(name, sizeof name, "%.*s.ERR", length, module->fault_name);
    const pl7_entry *entry = pl7_find_entry(name);
    if (entry) {
        snprintf(name, sizeof name, "%.*s.0.ERR:%d", length, module->fault_name, (int)entry->count);
        pl7_find(name, &module->channel_faults);
    }
}

Module *pl7_modbus_find_module(const char *fault_name) {
    Module *module = modules;
    while (module && strcmp(module->fault_name, fault_name) != 0)
        module = module->next;
    if (module || !(module = calloc(1, sizeof *module)))
        return module;
    module->fault_name = fault_name;
    module->next = modules;
    pl7_find(fault_name, &module->fault);
    find_channel_faults(module);
    locate(module);
    return modules = module;
}

static void sum_up_faults(void) {
    faults = (Faults){0};
    for (const Module *module = modules; module; module = module->next) {
        if (!module->faulty_ranges)
            continue;
        faults.in_a_rack |= module->rack != NONE;
        faults.on_the_bus |= module->bus_point != NONE;
        if (module->rack != NONE && module->rack < RACKS)
            faults.racks[module->rack] = true;
        if (module->bus_point != NONE && module->bus_point < BUS_POINT_WORDS * 16)
            faults.bus_points[module->bus_point / 16] |= (uint16_t)(1U << module->bus_point % 16);
    }
}

void pl7_modbus_set_fault(pl7_remote *remote, bool is_faulty) {
    Module *module = remote->module;
    if (remote->is_faulty == is_faulty)
        return;
    remote->is_faulty = is_faulty;
    module->faulty_ranges = is_faulty ? module->faulty_ranges + 1 : module->faulty_ranges - 1;
    pl7_set(&module->fault, 0, module->faulty_ranges > 0);
    for (int32_t channel = 0; channel < module->channel_faults.count; channel++)
        pl7_set(&module->channel_faults, channel, module->faulty_ranges > 0);
    sum_up_faults();
}

/* Before every cycle, because a cold start or a restored state overwrites the system objects. */
void pl7_modbus_show_health(uint32_t task) {
    (void)task;
    if (!modules)
        return;
    uint8_t *bits = pl7_system.S;
    bits[S_RACKS_HEALTHY] = !faults.in_a_rack;
    bits[S_BUS_HEALTHY] = !faults.on_the_bus;
    bits[PL7_S_IO_HEALTHY] = !faults.in_a_rack && !faults.on_the_bus;
    for (int32_t rack = 0; rack < RACKS; rack++)
        bits[S_RACKS + rack] = !faults.racks[rack];
    for (int32_t word = 0; word < BUS_POINT_WORDS; word++)
        pl7_system.SW[SW_BUS_POINTS + word] = (int16_t)~faults.bus_points[word];
    if (!bits[PL7_S_IO_HEALTHY])
        pl7_report_io_fault(); /* only the program sets %S16 again */
}

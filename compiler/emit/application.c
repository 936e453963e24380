/* The descriptor through which the runtime sees the application: its tasks, I/O and devices. */
#include "emit/debugger.h"

#include <pl7/archive.h>

#include <inttypes.h>
#include <string.h>

static void put_text(Buffer *out, const char *before, const char *text) {
    put(out, before);
    put_string(out, text, strlen(text));
}

static void put_tasks(Emitter *emitter) {
    Buffer rows = {0};
    for (size_t rank = 0; rank < emitter->program->tasks.count; rank++) {
        const Task *task = emitter->program->tasks.items[rank];
        const size_t ranges =
            emitter->lowered->task_mains[rank] ? put_output_ranges(emitter, rank) : 0;
        putf(&rows, "    {.run = %s, .period = %d, .watchdog = %d",
             use_function(emitter, emitter->lowered->task_mains[rank]), (int)task->period,
             (int)task->watchdog);
        if (emitter->images[rank].reads_inputs)
            putf(&rows, ",\n     .inputs = (uint8_t *)&PLC.%s", task->name);
        if (emitter->images[rank].has_history)
            putf(&rows, ", .input_history = (uint8_t *)&PLC.old_%s", task->name);
        if (rank != PL7_MAST && emitter->lowered->task_mains[rank])
            putf(&rows, ",\n     .flags = PLC.%s_flags", task->name);
        if (ranges)
            putf(&rows, ",\n     .outputs = outputs_of_%s, .output_count = %zu", task->name,
                 ranges);
        if (task->trigger)
            putf(&rows, ",\n     .trigger = %d, .on_rising_edge = %s, .is_urgent = %s",
                 (int)(image_part(emitter, task->trigger->area)->offset +
                       element_of(emitter, task->trigger)),
                 task->on_rising_edge ? "true" : "false", task->event_number ? "false" : "true");
        put(&rows, "},\n");
    }
    putf(emitter->out, "static const pl7_task tasks[] = {\n%s};\n\n", rows.text);
    buffer_free(&rows);
}

static void put_devices(Emitter *emitter) {
    static const char *const TABLES[] = {"PL7_COILS", "PL7_DISCRETE_INPUTS",
                                         "PL7_HOLDING_REGISTERS", "PL7_INPUT_REGISTERS"};
    Buffer *out = emitter->out;
    put(out, "static const pl7_device devices[] = {\n");
    for (size_t rank = 0; rank < emitter->program->devices.count; rank++) {
        const Device *device = emitter->program->devices.items[rank];
        put_text(out, "    {.name = ", device->name);
        put_text(out, ", .address = ", device->address);
        putf(out,
             ", .unit = %d, .period = %d, .timeout = %d, .holds_inputs = %s, .binding_count = %zu",
             (int)device->unit, (int)device->period, (int)device->timeout,
             device->holds_inputs ? "true" : "false", device->bindings.count);
        if (device->pause)
            putf(out, ", .pause = %d", (int)device->pause);
        if (device->writes_multiple)
            put(out, ", .writes_multiple = true");
        for (size_t own = 0; own < device->bindings.count; own++) {
            const Binding *binding = &device->bindings.items[own];
            put(out, own ? "" : ",\n     .bindings = (const pl7_binding[]){\n");
            put_text(out, "         {", place_text(emitter->arena, binding->objects));
            put_text(out, ", ", binding->module_fault->name);
            putf(out, ", %s, %d, %s},\n", TABLES[binding->table], (int)binding->first,
                 binding->objects->area->kind == AREA_OUTPUT ? "true" : "false");
        }
        put(out, device->bindings.count ? "     }},\n" : "},\n");
    }
    put(out, "};\n\n");
}

static void put_archive(Emitter *emitter) {
    const Program *program = emitter->program;
    const int pages = (int)(program->archive_words / PL7_ARCHIVE_PAGE_WORDS + 1);
    putf(emitter->out,
         "static int16_t cards[PL7_ARCHIVE_CARDS][%d * PL7_ARCHIVE_PAGE_WORDS];\n"
         "static uint8_t dirty_pages[PL7_ARCHIVE_CARDS][%d];\n"
         "const pl7_archive pl7_program_archive = {{cards[0], cards[1]}, {dirty_pages[0], "
         "dirty_pages[1]}, %d, %s, %d};\n\n",
         pages, pages, (int)program->archive_words, program->words.count ? "PLC.MW" : "NULL",
         (int)program->words.count);
}

static void put_table(Buffer *fields, const char *table, const char *count_field, size_t count) {
    if (count)
        putf(fields, "    .%s = %s, .%s = %zu,\n", table, table, count_field, count);
}

static void put_optional_parts(Emitter *emitter, Buffer *fields) {
    const Program *program = emitter->program;
    if (program->chart) {
        put_chart(emitter);
        putf(fields, "    .chart = &%s,\n", program->dialect->chart.engine->descriptor);
    }
    if (program->uses_archive) {
        put_archive(emitter);
        put(fields, "    .archive = &pl7_program_archive,\n");
    }
    if (program->devices.count)
        put_devices(emitter);
    put_table(fields, "devices", "device_count", program->devices.count);
    if (emitter->lowered->update_drums)
        putf(fields, "    .update_drums = %s,\n",
             use_function(emitter, emitter->lowered->update_drums));
    put_stations(emitter);
    if (program->serial_at.start)
        put(fields, "    .update_exchanges = pl7_serial_update,\n");
    else if (program->exchange_at.start)
        putf(fields, "    .update_exchanges = %s,\n",
             program->dialect->units.has_ports ? "pl7_ports_update" : "pl7_exchanges_update");
    put(fields, program->dialect->runtime.fields);
    put(fields, program->uses_clock ? "    .uses_clock = true,\n" : "");
    put(fields, emitter->options->can_force_memory ? "    .can_force_memory = true,\n" : "");
    if (emitter->options->description) {
        put_text(fields, "    .description = ", emitter->options->description);
        put(fields, ",\n");
    }
}

void put_application(Emitter *emitter) {
    const EmitOptions *options = emitter->options;
    Buffer fields = {0};
    put(emitter->out, "struct memory PLC = {0};\n");
    put_wires(emitter, &fields);
    put_output_owners(emitter, &fields);
    put_fallbacks(emitter, &fields);
    put(emitter->out, "\n");
    put_table(&fields, "initial_values", "initial_count", put_initial_values(emitter));
    put_table(&fields, "settings", "setting_count", put_settings(emitter));
    if (!emitter->entry_count)
        put_directory(emitter);
    if (emitter->entry_count)
        putf(&fields, "    .entries = pl7_directory, .entry_count = %zu,\n", emitter->entry_count);
    put_table(&fields, "gpios", "gpio_count", put_gpios(emitter));
    put_named_objects(emitter);
    put_tasks(emitter);
    put_table(&fields, "tasks", "task_count", emitter->program->tasks.count);
    put_optional_parts(emitter, &fields);
    put_hardware(emitter, &fields);
    put_text(emitter->out, "const pl7_application pl7_program = {\n    .name = ", options->name);
    putf(emitter->out,
         ",\n    .fingerprint = 0x%016" PRIX64 "U, .structure = 0x%016" PRIX64 "U,\n"
         "    .memory = (uint8_t *)&PLC, .memory_size = sizeof PLC, .cleared_size = AT(kept),\n"
         "    .named_objects = named_objects,\n%s};\n\n",
         fingerprint_of(emitter->sources) ^ options->variant,
         structure_of(emitter->arena, emitter->sources, emitter->program->root,
                      emitter->program->dialect->name),
         fields.text);
    put_outline(emitter);
    put_debug_tables(emitter);
    if (emitter->lowered->coverage)
        put_coverage(emitter);
    putf(emitter->out, "const struct pl7_service *const pl7_services[] = {%s",
         emitter->lowered->coverage ? "&pl7_coverage_service, " : "");
    for (const char *const *name = options->services; name && *name; name++)
        putf(emitter->out, "&pl7_%s_service, ", *name);
    putf(emitter->out, "NULL};\n\n");
    buffer_free(&fields);
}

/* What generated code tells the runtime about an application. Not a public interface. */
#ifndef PL7_PROGRAM_H
#define PL7_PROGRAM_H

#include <pl7/blocks.h>
#include <pl7/chart.h>
#include <pl7/drifts.h>
#include <pl7/exchange.h>
#include <pl7/station.h>

typedef enum pl7_entry_kind {
    PL7_ENTRY_ALIAS,  /* a symbol for an address */
    PL7_ENTRY_MEMORY, /* an area, a variable or a member of a DFB instance */
    PL7_ENTRY_INPUT,
    PL7_ENTRY_OUTPUT,
    PL7_ENTRY_STEPS,
    PL7_ENTRY_HIDDEN, /* only saved and restored */
    PL7_ENTRY_TIMER,
    PL7_ENTRY_TIMER7,
    PL7_ENTRY_MONOSTABLE,
    PL7_ENTRY_COUNTER,
    PL7_ENTRY_REGISTER,
    PL7_ENTRY_DRUM
} pl7_entry_kind;

/* One name in the application's directory, which is sorted by pl7_compare_names. */
typedef struct pl7_entry {
    const char *name;
    const char *address; /* of an alias */
    uint32_t offset;     /* in the memory; for I/O, in an image; for steps, the first slot */
    uint32_t history;    /* offset in the memory, or 0 for none */
    uint32_t count;      /* elements; channels of I/O; bytes if hidden; a text's capacity */
    uint8_t kind, type;
    uint8_t stride;              /* ranks a channel */
    uint8_t task;                /* whose image of an input is shown */
    bool is_table, is_read_only; /* of a block, the preset is */
} pl7_entry;
extern const pl7_entry pl7_directory[];

typedef struct pl7_initial_value {
    uint32_t offset, size;
    const void *bytes;
} pl7_initial_value;

/* A DFB instance's public variable, and where %S94 saves it. */
typedef struct pl7_setting {
    uint32_t offset, saved, size;
} pl7_setting;

/* Output bytes that a task sends after its cycle. MAST sends them all. */
typedef struct pl7_output_range {
    uint32_t offset, size;
    bool is_indexed; /* only those that pl7_claim_outputs has just marked are sent */
} pl7_output_range;

/* Which tasks name a byte of the outputs, as in %SW9, and whether it is on a bus. */
enum { PL7_OF_MAST = 1, PL7_OF_FAST = 2, PL7_ON_BUS = 4 };

/* What a byte of the outputs falls back to, or PL7_HOLD. */
typedef int16_t pl7_fallback;
enum { PL7_HOLD = -1 };

/* The .ERR bits of a module or of its channels. */
typedef struct pl7_fault_bits {
    uint32_t offset; /* in the wires */
    uint8_t count;
    uint8_t tasks; /* whose %S16 they clear */
    bool is_on_fipio;
    uint16_t site; /* the rack, or the FIPIO point */
} pl7_fault_bits;

typedef enum pl7_pull { PL7_PULL_NONE, PL7_PULL_UP, PL7_PULL_DOWN, PL7_PULL_AS_IS } pl7_pull;

/* A %I or %Q that is a line of a GPIO chip. */
typedef struct pl7_gpio {
    const char *name;
    const char *chip;      /* null for whichever has a line of that name */
    const char *line_name; /* null if it is given by number */
    uint32_t line, debounce;
    uint32_t wire, module_fault, channel_faults; /* offsets in the wires */
    uint32_t channel_fault_count;
    pl7_pull pull;
    bool is_output, is_inverted, is_trigger;
} pl7_gpio;

enum { PL7_BACKUP_WORDS = 1000 };

/* A TSX 37's flash memory. State files hold it as it is. */
typedef struct pl7_backup {
    uint8_t is_valid, is_busy;
    int16_t count;
    int16_t words[PL7_BACKUP_WORDS];
} pl7_backup;

/* %S15, %S16, %S18, %S19 and %S20 while the task is not the one running. */
enum { PL7_TASK_FLAGS = 5 };
enum { PL7_CYCLIC_PERIOD = 10 }; /* the pace of a MAST that has no period */
enum { PL7_MAST, PL7_FAST, PL7_FIRST_EVENT };

typedef struct pl7_task {
    pl7_code run;                    /* null if the application has no such task */
    uint8_t *inputs, *input_history; /* null if it names none, or tests no edge */
    uint8_t *flags;
    const pl7_output_range *outputs;
    uint32_t output_count;
    int16_t period, watchdog;
    uint32_t trigger; /* an event's input, as an offset in the wires */
    bool on_rising_edge, is_urgent;
} pl7_task;

/* What keeps up the system objects of a controller that is no TSX. */
typedef struct pl7_controller {
    void (*restart)(void); /* after a cold or warm start */
    void (*update)(void);  /* before each cycle, and before a look from outside */
    /* Rewrites the last stop, which `system_words` hold as a TSX has it. */
    void (*record_stop)(int16_t *system_words);
    uint8_t ignored_float_faults;
} pl7_controller;
extern const pl7_controller pl7_m221_controller;

typedef struct pl7_application {
    const char *name;
    uint64_t fingerprint; /* of the text of the sources */
    uint64_t structure;   /* of what they say, without comments, layout and letter case */
    uint8_t *memory;
    uint32_t memory_size, cleared_size; /* a cold start keeps what lies between the two */
    const pl7_initial_value *initial_values;
    uint32_t initial_count;
    const pl7_entry *entries;
    uint32_t entry_count;
    const char *named_objects; /* each followed by a zero, then one more */
    const pl7_task *tasks;
    uint32_t task_count;
    uint8_t *input_wires, *output_wires, *outputs, *output_history;
    uint32_t input_size, output_size;
    const uint8_t *output_owners;     /* null if all are MAST's and in racks */
    const pl7_fallback *fallbacks;    /* null if all are 0 */
    uint8_t *output_claims;           /* null unless FAST or an event writes outputs by index */
    const pl7_fault_bits *fault_bits; /* up to one with a count of 0 */
    pl7_backup *backup;
    void (*restore_backup)(void);
    void (*follow_hardware)(uint32_t task);
    const pl7_setting *settings;
    uint32_t setting_count;
    pl7_code update_drums;
    const pl7_chart_engine *chart;
    void (*update_exchanges)(bool restart);
    const struct pl7_archive *archive;
    const struct pl7_pc3000_error_log *error_log;
    const pl7_device *devices;
    uint32_t device_count, gpio_count;
    const pl7_gpio *gpios;
    const pl7_system_map *system_map; /* both null for a TSX */
    const pl7_controller *controller;
    const char *description; /* JSON, for the monitor */
    bool uses_clock, can_force_memory;
} pl7_application;
extern const pl7_application pl7_program;

/* The bits of an entry that keep a history, if not all do. */
typedef struct pl7_tested_edges {
    const char *name;
    const uint32_t *ranks;
    uint32_t count;
} pl7_tested_edges;

typedef struct pl7_stretch {
    uint32_t offset, size; /* in the memory */
} pl7_stretch;

/* What an executable needs to go on from another program's state, and to explain and find faults.
 * Names are each ended by a zero, and may be empty. */
typedef struct pl7_outline {
    const char *initial_names; /* one for each initial value */
    const char *step_names;    /* one for each slot */
    const pl7_chart *chart;
    const uint16_t *step_graphs; /* one for each slot, equal for steps that transitions link */
    const pl7_tested_edges *tested_edges; /* up to one without a name */
    const char *writers; /* an object and the lines that write it, in turn, up to an empty name */
    const char *indexed_inputs; /* the first few that each index may reach, likewise */
    const double *constants;    /* those of the code, in ascending order */
    uint32_t constant_count;
    /* An object in the code that time may change and its test, in turn, up to an empty name. Null
     * if the code follows the time in some other way, or if each scan leaves a mark outside the
     * memory. A test is one of: <5, =0+10%MW1  compared by < = or > with a number, or with that
     * plus a multiple of a word as it was when the round began, unless a hint says that it was set
     *   ~              only displayed
     *   +              a word that must not be negative, or a display could overflow
     * and is empty for any other use. */
    const char *timed_objects;
    const pl7_stretch *changing; /* with those: what scans can write. The first is at offset 0 */
    uint32_t changing_count;
    const pl7_drifts *drifts; /* null if it has none, and no function's hints matter */
} pl7_outline;
extern const pl7_outline pl7_program_outline;

/* The services that `--with` linked in, up to a null. */
extern const struct pl7_service *const pl7_services[];
extern const struct pl7_service pl7_gpio_service, pl7_modbus_service, pl7_unite_service,
    pl7_monitor_service;

/* Set from outside the scan to ask for a call of pl7_poll at the next loop pass or section. */
extern volatile int pl7_attention;
/* Runs the watchdog and waiting tasks. `place` is "file:line". True if the PLC halted. */
PL7_COLD bool pl7_poll(const char *place);
PL7_COLD void pl7_halt(const char *place);
void pl7_mask_events(void);
void pl7_unmask_events(void);

/* Called after a write through an index, by code that FAST or an event may run. */
void pl7_claim_outputs(const void *first, int32_t size);

/* What `follow_hardware` calls before each cycle, as far as the application needs it. */
void pl7_follow_health(void);
void pl7_follow_networks(uint32_t task);
void pl7_follow_backup(uint32_t task);
void pl7_restore_backup(void);

/* In a -g build, called after each write of a %M or %Q bit. */
void pl7_hold_forced_bits(void);

#endif

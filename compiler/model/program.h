/* A checked application. The checker alone fills it in. Lowering rewrites the code in it, and adds
 * routines; whatever else a later pass works out, it keeps in notes of its own. */
#ifndef MODEL_PROGRAM_H
#define MODEL_PROGRAM_H

#include "model/code.h"
#include "support/names.h"
#include "support/notes.h"

#include <pl7/address.h>
#include <pl7/program.h>

typedef VECTOR(Area *) Areas;

typedef enum RoutineKind {
    ROUTINE_SECTION, /* also bare code, an event, PRL and POST */
    ROUTINE_SUBROUTINE,
    ROUTINE_ACTION,
    ROUTINE_DFB,
    ROUTINE_GENERATED,
    ROUTINE_PART
} RoutineKind;

typedef struct Call {
    struct Routine *callee;
    Span span;
} Call;

/* A body of code, which becomes a C function. */
typedef struct Routine {
    RoutineKind kind;
    const char *name; /* for people */
    Span span;
    uint32_t end;        /* of its END_ keyword, if it has one */
    struct Task *task;   /* null for a DFB */
    struct DfbType *dfb; /* whose members it uses */
    struct Step *step;   /* whose action it is */
    Stmt *body;
    VECTOR(Call) calls;
    bool is_exported;
    bool reads_a_time; /* of a step or a block */
} Routine;

typedef struct Section {
    const char *name;
    Span span;
    uint32_t order;
    Expr *condition;
    Routine *routine; /* null for the Grafcet */
} Section;

typedef struct Task {
    const char *name;
    int32_t period, watchdog;
    bool is_configured;
    Routine *prologue; /* what its dialect runs before the sections */
    VECTOR(Section) sections;
    NameMap subroutines;
    Place *trigger;
    bool is_event, is_exported_event, on_rising_edge;
    int32_t event_number;
    Span span;
} Task;

typedef enum BlockOption {
    BLOCK_MODE,
    BLOCK_BASE,
    BLOCK_PRESET,
    BLOCK_LENGTH,
    BLOCK_IS_LOCKED, /* MODIF := N */
    BLOCK_OPTIONS
} BlockOption;

enum { MOST_SETTINGS = 10 };

typedef struct Block {
    pl7_area family;
    int32_t options[BLOCK_OPTIONS];
    int16_t steps[PL7_DRUM_STEPS];
    int32_t settings[MOST_SETTINGS]; /* of an exchange block; %MSG's first is its port */
    VECTOR(Place *) bits;
    Span configured_at, run_at;
    Span exported_at; /* its first use in an export */
    bool has_preset, is_preset_written;
} Block;

struct BlockMember {
    pl7_area family;
    const char *name;
    Type type;
    bool is_writable;
    const char *field;   /* where it is stored, or else: */
    const char *getter;  /* the function that works it out */
    const char *setter;  /* if writing it does more than store */
    const char *meaning; /* for people; may be null */
};

typedef struct DfbType {
    const char *name;
    Span span;
    Areas members;
    NameMap by_name;
    Routine *routine;
    const Unit *unit;
    bool is_being_laid_out, is_laid_out;
    bool is_damaged; /* its list of members is in doubt */
    int32_t depth;   /* of the instances inside it */
    int64_t leaves;  /* members, counting those of instances inside it */
} DfbType;

typedef enum ActionKind { ACTION_P1, ACTION_N1, ACTION_P0, ACTION_KINDS } ActionKind;

typedef struct Step {
    const char *name; /* "%X3", "%X2.IN", "%XM2" */
    struct Symbol *symbol;
    Span span;
    struct Graph *graph;     /* that it is drawn in; null for a macro-step that is not used */
    struct Graph *expansion; /* of a macro-step */
    int32_t number;
    bool is_initial, is_set_by_program;
    Routine *actions[ACTION_KINDS];
    const Stmt *first_instruction; /* instead, if its code is among a section's */
    const Unit *unit;
    VECTOR(struct Transition *)
    transitions; /* that it is the first source of, once macro-steps are expanded */
} Step;

typedef VECTOR(Step *) Steps;

typedef struct Transition {
    Span span, condition_span;
    struct Graph *graph;
    Steps sources, targets; /* as written: they may be macro-steps */
    Expr *condition;        /* in ST, or else: */
    Stmt *code;             /* IL, which leaves it in the accumulator */
    const Unit *unit;
} Transition;

/* The chart, or the expansion of a macro-step. */
typedef struct Graph {
    Area *area;
    Step **by_number;
    int32_t numbered; /* one more than its highest step number */
    Step *in, *out, *macro;
    const Unit *unit;
} Graph;

enum { MAX_MACRO_STEPS = 256 };

typedef struct Chart {
    const char *name;
    Span span;
    Graph main, macros; /* `macros` holds the macro-steps themselves, by number */
    Steps steps;        /* all, macro-steps too, as written */
    VECTOR(Transition *) transitions;
    Routine *preliminary, *posterior;
} Chart;

typedef enum SymbolKind {
    SYMBOL_OBJECT,
    SYMBOL_DFB_TYPE,
    SYMBOL_FUNCTION,
    SYMBOL_FAULTY
} SymbolKind;

typedef struct Symbol {
    SymbolKind kind;
    const char *name;
    Span span;
    const Node *address; /* of an alias */
    Place *place;        /* once it is resolved */
    DfbType *dfb;
    const Builtin *function;
    Type declared_type; /* if it says more than the type of its place */
    bool is_used;
} Symbol;

/* What a declaration's comment says of an object. */
typedef struct Comment {
    const Place *place;
    const char *text;
    Span span; /* of the declaration, if it does nothing else */
} Comment;

/* A value at a cold start. */
typedef struct Initial {
    Place *place;
    Expr *values; /* constants, or one string */
} Initial;

typedef enum AccessMode {
    ACCESS_READ,
    ACCESS_EDGE,
    ACCESS_ASSIGN, /* a coil: := or ST */
    ACCESS_LATCH,  /* SET or RESET */
    ACCESS_WRITE,  /* by any other instruction */
    ACCESS_UPDATE  /* read and written */
} AccessMode;

/* What a write is known to leave in a bit. */
typedef enum Stored { STORES_ANYTHING, STORES_ZERO, STORES_ONE, NEVER_CLEARS } Stored;

/* One mention of an object. Its place's index is only to be tested for null. */
typedef struct Access {
    Place place;
    Span span;
    AccessMode mode;
    Stored stored;
    const Routine *routine;
    const Node *choice, *arm; /* the outermost IF around it, and the innermost arm */
} Access;

typedef struct Binding {
    Place *objects;
    Area *module_fault;
    pl7_remote_table table;
    int32_t first;
} Binding;

typedef struct Device {
    const char *name, *address, *station;
    Span span;
    int32_t unit, period, timeout, pause;
    bool holds_inputs, writes_multiple;
    VECTOR(Binding) bindings;
} Device;

typedef struct SerialPort {
    const char *name, *address, *station;
    int32_t timeout, end_length;
    uint8_t end[PL7_LONGEST_END];
} SerialPort;

typedef struct Gpio {
    Place *objects;
    Area *module_fault;
    Span span;
    const char *chip, *line_name; /* either may be null */
    int32_t line, pull, debounce;
    bool is_inverted;
} Gpio;

typedef struct Fallback {
    Place *outputs;
    Span span;
    int32_t value; /* of each element, or of sixteen packed bits together */
    bool holds;
} Fallback;

typedef struct Program {
    Arena *arena;
    Diagnostics *diagnostics;
    const struct Dialect *dialect;
    Area bits, words, constants, system_bits, system_words;
    int32_t archive_words;
    Areas areas; /* channels, blocks and variables, as they were met */
    VECTOR(Symbol *) symbols;
    NameMap symbols_by_name;
    VECTOR(DfbType *) dfb_types; /* each after those that it holds */
    VECTOR(Task *) tasks;        /* MAST, FAST, then the events */
    VECTOR(Routine *) routines;
    VECTOR(Initial) initials;
    VECTOR(Comment) comments;
    VECTOR(Device *) devices;
    VECTOR(SerialPort) ports;
    VECTOR(pl7_station_entry) stations; /* listed if `finds_stations` */
    VECTOR(Gpio) gpios;
    VECTOR(Fallback) fallbacks;
    VECTOR(Access) accesses;
    const Unit *root;
    NOTES(const Expr *) tests; /* by the operand of a contact or an IL test, if they are kept */
    Chart *chart;
    Span exchange_at;    /* the first use of Modbus */
    Span serial_at;      /* and of a port for text */
    bool finds_stations; /* it gives a table for an ADR# address */
    bool uses_archive, uses_clock;
} Program;

/* The address or name of an object, as a scenario takes it. An index is shown as [...]. */
const char *place_text(Arena *arena, const Place *place);
/* Whether it is a step's .T or a block's .V, or a part of one. */
bool counts_time(const Place *place);
/* A macro-step is entered by its IN step and left by its OUT step. */
Step *entry_of(Step *step);
Step *exit_of(Step *step);
/* Whether it has a chart whose transitions take effect in the next scan. */
bool defers_changes(const Program *program);
Step *step_at(const Graph *graph, int32_t number);

#endif

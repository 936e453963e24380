/* What the parts of the C emitter share. */
#ifndef EMIT_EMITTER_H
#define EMIT_EMITTER_H

#include "emit/emit.h"
#include "support/buffer.h"

/* How a task writes a byte of the outputs. */
enum { WRITTEN_BY_NAME = 1, WRITTEN_BY_INDEX = 2 };

/* What a task does with I/O. */
typedef struct TaskImage {
    bool reads_inputs, has_history;
    uint8_t *written; /* for each byte of the outputs */
    NameMap modules;  /* that it names, by module_of */
} TaskImage;

/* A variable, or a member of an instance, with its whole path. */
typedef struct Leaf {
    const Area *area;
    const char *name;   /* Screws.Count */
    const char *prefix; /* v_Screws. */
} Leaf;

/* An area, a routine, a DFB type, a symbol or a label, as the C has it. */
typedef struct CName {
    const char *text;
    uint32_t declared_in; /* the last file that declared it; for a local or a label, function */
    bool is_borrowed;     /* a local that the function is given a pointer to */
} CName;

/* Where a module's channels lie in the image of the inputs or of the outputs. */
typedef struct ImagePart {
    int32_t offset;
    bool is_read;
    uint8_t shown_task; /* whose image of an input is seen from outside */
} ImagePart;

/* The type of a field of the memory. */
typedef struct FieldType {
    const char *element;
    int32_t count; /* 0 unless it is an array */
} FieldType;

enum { WORDS_ALIGNMENT = 16 };

#define FIELD_PREFIX "PLC_"

typedef struct LinkedField {
    const char *symbol, *path; /* PLC_out_Q2, out.Q2 */
} LinkedField;

typedef struct Emitter {
    const Program *program;
    const Lowered *lowered;
    Arena *arena;
    const EmitOptions *options;
    const Sources *sources;
    NameMap taken_names;
    NOTES(CName) names;
    NOTES(ImagePart) image_parts;
    Areas inputs, outputs; /* in the order of their images */
    int32_t input_size, output_size;
    bool outputs_have_history;
    bool uses_networks, uses_backup; /* their system objects */
    TaskImage *images;
    VECTOR(Leaf) leaves;
    struct Flows *flows;
    struct Copies *copies; /* for a debugger */
    NameMap field_symbols; /* to their CName */
    VECTOR(LinkedField) linked_fields;
    Buffer linked_sites;
    size_t entry_count; /* of the directory, once that is written */

    /* The file being written. */
    bool is_detached; /* it holds only code, and nothing that an edit elsewhere would change */
    Buffer *out;
    Buffer declarations; /* of the symbols and functions that it uses */
    uint32_t file_number;

    /* The function being written. */
    const Routine *routine;
    uint32_t function_number, site_count;
    bool has_overflow;
    int depth;
    const char *shown_from, *shown_line;
    Buffer initial_names; /* one for each initial value, each ended by a zero */
} Emitter;

/* text.c: the only ways by which text from a source gets into C. */
CName *name_note(Emitter *emitter, const void *subject);
const char *c_name(Emitter *emitter, const void *subject);
const char *c_identifier(Emitter *emitter, const char *prefix, const char *name);
void put_string(Buffer *out, const char *bytes, size_t length);
void put_comment(Buffer *out, const char *text, size_t length);
void put_constant(Buffer *out, const Expr *value);

/* memory.c */
void lay_out_memory(Emitter *emitter);
ImagePart *image_part(Emitter *emitter, const Area *area);
void put_memory_types(Emitter *emitter);
FieldType field_type(Emitter *emitter, const Area *area);
/* Makes sure that a detached file declares it. `type` may be null. */
void use_dfb_type(Emitter *emitter, const DfbType *type);
/* Or only its start, up to the last member that callers may name, so that they need not be compiled
 * again when its own variables change. */
void use_dfb_pins(Emitter *emitter, const DfbType *type);
const char *c_type(Type type);
const char *block_type(const Block *block);
/* The element of its area's array at which a place without an index starts. */
int32_t element_of(const Emitter *emitter, const Place *place);
int32_t area_bytes(const Area *area);

/* links.c */
/* Turns the field of `place`, which was just written from `start` on, into a declared symbol. */
void link_field(Emitter *emitter, const Place *place, size_t start);
/* Writes the instance that holds `place`, up to the dot. */
void link_instance(Emitter *emitter, const Place *place);
/* Writes an array of the steps of one graph, since a new step moves the graphs after its own. */
void link_steps(Emitter *emitter, const Place *place);
void link_site(Emitter *emitter, const char *site);
void put_links(Emitter *emitter);

/* images.c */
void find_task_images(Emitter *emitter);
/* The module of a channel area, alike for its inputs, outputs and words: "104" or "\\0.2.34\\1". */
const char *module_of(Arena *arena, const Area *area);

/* expressions.c */
void put_place(Emitter *emitter, const Place *place);
/* The path inside the memory of a place without an index, for offsetof. */
void put_designator(Emitter *emitter, const Place *place);
void put_expression(Emitter *emitter, const Expr *expr);
void put_arguments(Emitter *emitter, const Expr *first);
void put_site(Emitter *emitter, Span span);

/* functions.c */
void put_function(Emitter *emitter, const Routine *routine);

/* signatures.c */
void put_signature(Emitter *emitter, Buffer *out, const Routine *routine, bool is_definition);
/* A DFB's in-outs, as its own parameters or as the arguments that hand them on to a part. */
void put_references(Emitter *emitter, Buffer *out, const DfbType *type, bool with_types);
void put_local(Buffer *out, const Area *temporary, const char *name, bool is_pointer);
const char *function_name(Emitter *emitter, const Routine *routine);
/* Makes sure that the file declares it, and returns its name. */
const char *use_function(Emitter *emitter, const Routine *routine);
void put_external_prototypes(Emitter *emitter);

/* wires.c. `fields` are those of the application's descriptor. */
void put_wires(Emitter *emitter, Buffer *fields);
void put_output_owners(Emitter *emitter, Buffer *fields);
void put_hardware(Emitter *emitter, Buffer *fields);
size_t put_output_ranges(Emitter *emitter, size_t task);

/* fallbacks.c */
void put_fallbacks(Emitter *emitter, Buffer *fields);

/* directory.c */
void put_directory(Emitter *emitter);
void put_named_objects(Emitter *emitter);
void put_indexed_inputs(Emitter *emitter);

/* Each of these writes tables of the application's descriptor, and returns how many rows. */
size_t put_initial_values(Emitter *emitter);
size_t put_gpios(Emitter *emitter);
/* stations.c */
void put_stations(Emitter *emitter);
size_t put_settings(Emitter *emitter);
/* outline.c. After the initial values. */
void put_outline(Emitter *emitter);

/* changing.c */
void put_changing_memory(Emitter *emitter);

/* drifts.c. The first comes before any code is written. */
void find_drifts(Emitter *emitter);
/* Whether an assignment is to be followed by pl7_hint_at_setting. */
bool leaves_hint(const Emitter *emitter, const Stmt *statement);

/* timed.c */
void put_timed_objects(Emitter *emitter);

/* clues.c */
void put_writers(Emitter *emitter);
void put_constants(Emitter *emitter);
void put_chart(Emitter *emitter);
/* After the function of a routine that most steps share, the engine's loop with it in line. */
void put_step_loop(Emitter *emitter, const Routine *routine);
void put_step_graphs(Emitter *emitter);
void put_coverage(Emitter *emitter);
void put_application(Emitter *emitter);

#endif

/* The command line. */
#include "config.h"
#include "dialects/dialects.h"
#include "driver/driver.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: pl7c [OPTION]... FILE... [-o OUTPUT]\n"
    "       pl7c --run [OPTION]... FILE... [-- PLC-OPTION...]\n"
    "Compiles a PL7 application (ST, IL, ladder, Grafcet, or a .FEF export) into a PLC "
    "executable.\n"
    "Files that end in .c, .o, .a or .so are linked in.\n\n"
    "  -o FILE              where the result goes (plc, plc.o, or standard output)\n"
    "  --run                build and run, and change the running program at each save\n"
    "  --check              only report errors and warnings\n"
    "  --emit-c             write the generated C\n"
    "  -c                   make an object without main, for a C program that drives the scans\n"
    "  --xref               list each object and where it is read and written\n"
    "  --chart              write the Grafcet as Graphviz text\n"
    "  --draw               draw the ladder, and the IL as ladder, in one SVG\n"
    "  --import             write exports, symbol files and sources as one source\n"
    "  --format             print the sources (- is standard input) in one style, ladder included\n"
    "  --format --write     rewrite them in place\n"
    "  --format --check     only name those that would change, with status 1 if any would\n"
    "  --lsp                be an editor's language server, on standard input and output\n"
    "  --dump=PASS          write what a pass leaves: tree, checked or lowered\n\n"
    "  --dialect=NAME       pl7 (the default), pc3000 or m221\n"
    "  --exclude=UNIT,...   leave these units of an export out\n"
    "  --with=SERVICE,...   link in any of modbus, unite and monitor\n"
    "  --target=TRIPLE      cross-compile with TRIPLE-gcc, such as aarch64-linux-gnu\n"
    "  --cc=CC              use this C compiler; CC, CFLAGS, LDFLAGS and LDLIBS are honoured\n"
    "  --static             link statically\n"
    "  -lNAME, -LDIR        passed to the linker\n"
    "  -IDIR, -DNAME        passed to the compiler of your C files\n"
    "  -g                   let gdb step through the PL7 source, and allow forcing of %M\n"
    "  --coverage           count the lines and branches that run, for plc --coverage FILE\n"
    "  -O0, -O2, -Os        optimise less, more, or for size (the default is optimised)\n\n"
    "  -Wall, -w            all warnings, or none\n"
    "  -WNAME, -Wno-NAME    one warning on or off; each warning shows its name\n"
    "  -Werror[=NAME]       make warnings errors\n"
    "  --color=WHEN         auto (the default), always or never\n"
    "  -v                   show the commands that are run\n"
    "  --help, --version\n\n"
    "Exit status: 0 success, 1 the program is wrong, 2 the command or the toolchain is.\n"
    "See pl7c(1), pl7c-plc(1) and pl7(7).\n";

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("pl7c: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

typedef struct Line {
    Arena *arena;
    Options *options;
    char **rest, **end;
    const char *word;
    const char *goal_word, *dialect_name;
    bool formats, rewrites, reads_input;
    bool has_failed;
} Line;

static const char *after(const char *word, const char *prefix) {
    return strncmp(word, prefix, strlen(prefix)) == 0 ? word + strlen(prefix) : NULL;
}

/* The value of -oFILE, -o FILE, --name=VALUE or --name VALUE; null if the word is another option.
 */
static const char *value_of(Line *line, const char *name) {
    const char *value = after(line->word, name);
    const bool is_long = name[1] == '-';
    if (!value || (is_long && *value && *value != '='))
        return NULL;
    if (*value)
        value += is_long;
    else if (line->rest < line->end)
        value = *line->rest++;
    if (!*value)
        line->has_failed = !complain("%s needs a value", name);
    return value;
}

static int choose(Line *line, const char *value, const char *const *names, const char *listed) {
    for (int rank = 0; names[rank]; rank++)
        if (same_name(value, names[rank]))
            return rank;
    if (!line->has_failed)
        line->has_failed = !complain("%s is not known: use %s", value, listed);
    return 0;
}

static Words split_at_commas(Arena *arena, const char *text) {
    Words words = {0};
    for (size_t length; *text; text += length + (text[length] == ','))
        if ((length = strcspn(text, ",")))
            add_word(arena, &words, arena_string(arena, text, length));
    return words;
}

static bool read_warning(Line *line, const char *name) {
    WarningOptions *warnings = &line->options->warnings;
    const bool is_off = after(name, "no-");
    name += is_off ? strlen("no-") : 0;
    const bool is_about_errors = after(name, "error=");
    name += is_about_errors ? strlen("error=") : 0;
    const int rank = name_rank(name, WARNING_NAMES);
    if (rank >= 0) {
        if (is_about_errors)
            warnings->fatal[rank] = is_off ? CHOICE_OFF : CHOICE_ON;
        if (!is_about_errors || !is_off)
            warnings->shown[rank] = is_off ? CHOICE_OFF : CHOICE_ON;
    } else if (!is_about_errors &&
               (!*name || strcmp(name, "all") == 0 || strcmp(name, "extra") == 0)) {
        warnings->all = !is_off;
    } else if (!is_about_errors && strcmp(name, "error") == 0) {
        warnings->are_errors = !is_off;
    } else {
        Suggestion suggestion = {.wanted = name};
        for (const char *const *known = WARNING_NAMES; *known; known++)
            consider(&suggestion, *known);
        line->has_failed = !complain("%s names no warning%s", line->word,
                                     suggestion_text(line->arena, &suggestion));
    }
    return true;
}

static void set_goal(Line *line, Goal goal) {
    if (line->goal_word && line->options->goal != goal)
        line->has_failed =
            !complain("%s and %s cannot be asked for at once", line->goal_word, line->word);
    line->goal_word = line->word;
    line->options->goal = goal;
}

static bool read_goal(Line *line) {
    static const char *const GOALS[] = {
        [GOAL_OBJECT] = "-c",       [GOAL_C] = "--emit-c",    [GOAL_CHECK] = "--check",
        [GOAL_XREF] = "--xref",     [GOAL_CHART] = "--chart", [GOAL_DRAWING] = "--draw",
        [GOAL_IMPORT] = "--import", [GOAL_RUN] = "--run",     [GOAL_LSP] = "--lsp"};
    static const char *const PASSES[] = {"tree", "checked", "lowered", NULL};
    for (Goal goal = GOAL_OBJECT; goal < LENGTH_OF(GOALS); goal++) {
        if (strcmp(line->word, GOALS[goal]) == 0) {
            set_goal(line, goal);
            return true;
        }
    }
    if (line->options->goal == GOAL_LSP && strcmp(line->word, "--stdio") == 0)
        return true; /* some editors add it */
    const char *pass = value_of(line, "--dump");
    if (pass)
        set_goal(line, GOAL_TREE + choose(line, pass, PASSES, "--dump=tree, checked or lowered"));
    return pass;
}

static bool read_switch(Line *line) {
    Options *options = line->options;
    const struct {
        const char *name;
        bool *flag;
    } switches[] = {{"-g", &options->debugs},
                    {"-v", &options->is_verbose},
                    {"--coverage", &options->measures_coverage},
                    {"--format", &line->formats},
                    {"--write", &line->rewrites},
                    {"--static", &options->is_static},
                    {"-static", &options->is_static},
                    {"-w", &options->warnings.none}};
    for (size_t row = 0; row < LENGTH_OF(switches); row++)
        if (strcmp(line->word, switches[row].name) == 0)
            return *switches[row].flag = true;
    const char *level = after(line->word, "-O");
    if (!level || strlen(level) > 1 || !strchr("0123sg", *level))
        return false;
    options->optimisation = line->word;
    return true;
}

static bool read_passed_on(Line *line) {
    static const char *const NAMES[] = {"-l", "-L", "-I", "-D"};
    Options *options = line->options;
    if (after(line->word, "-Wl,")) {
        add_word(line->arena, &options->link_inputs, line->word);
        return true;
    }
    for (size_t row = 0; row < LENGTH_OF(NAMES); row++) {
        const char *value = value_of(line, NAMES[row]);
        if (value) {
            add_word(line->arena, row < 2 ? &options->link_inputs : &options->c_flags,
                     arena_format(line->arena, "%s%s", NAMES[row], value));
            return true;
        }
    }
    return false;
}

static void read_dialect(Line *line, const char *name) {
    const char *known = "";
    line->options->dialect = dialect_named(name);
    line->options->has_dialect = true;
    if (line->options->dialect || line->has_failed)
        return;
    for (const Dialect *const *dialect = DIALECTS; *dialect; dialect++)
        known = arena_format(line->arena, "%s%s--dialect=%s", known, *known ? " or " : "",
                             (*dialect)->name);
    line->has_failed = !complain("%s is not known: use %s", name, known);
}

/* The last wins, as with cc, so that a Makefile's choice can be overridden. */
static void override(const char *name, const char **setting, const char *value) {
    if (*setting && *value && strcmp(*setting, value) != 0)
        fprintf(stderr, "pl7c: warning: %s %s overrides %s %s\n", name, value, name, *setting);
    *setting = value;
}

static bool wants_colour(void) {
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(no_colour && *no_colour) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

static void read_service(Line *line, const char *name) {
    const char *known = "";
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        if (SERVICES[service].is_implied)
            continue;
        if (strcmp(name, SERVICES[service].name) == 0) {
            line->options->with[service] = true;
            return;
        }
        known =
            arena_format(line->arena, "%s%s%s", known, *known ? "," : "", SERVICES[service].name);
    }
    line->has_failed = !complain("%s is not known: use --with=%s or some of those", name, known);
}

static bool read_valued(Line *line) {
    static const char *const WHENS[] = {"never", "always", "auto", NULL};
    Options *options = line->options;
    const char *value;
    if ((value = value_of(line, "-o"))) {
        override("-o", &options->output, value);
    } else if ((value = value_of(line, "--target"))) {
        override("--target", &options->target, value);
    } else if ((value = value_of(line, "--cc"))) {
        override("--cc", &options->cc, value);
    } else if ((value = value_of(line, "--dialect"))) {
        override("--dialect", &line->dialect_name, value);
        read_dialect(line, value);
    } else if ((value = value_of(line, "--exclude"))) {
        add_words(line->arena, &options->excluded, split_at_commas(line->arena, value));
    } else if ((value = value_of(line, "--color"))) {
        const int when = choose(line, value, WHENS, "--color=auto, always or never");
        options->in_colour = when == 2 ? wants_colour() : when;
    } else if ((value = value_of(line, "--with"))) {
        const Words services = split_at_commas(line->arena, value);
        for (size_t rank = 0; rank < services.count; rank++)
            read_service(line, services.items[rank]);
    }
    return value;
}

static void read_file_name(Line *line) {
    Options *options = line->options;
    const char *extension = strrchr(line->word, '.');
    const bool is_c = extension && strcmp(extension, ".c") == 0;
    const bool is_linked =
        extension && (strcmp(extension, ".o") == 0 || strcmp(extension, ".a") == 0 ||
                      strcmp(extension, ".so") == 0);
    /* The C compiler must not take a name for an option, or for a file of options. */
    const char *path = (is_c || is_linked) && strchr("-@", *line->word)
                           ? arena_format(line->arena, "./%s", line->word)
                           : line->word;
    if (is_c)
        add_word(line->arena, &options->c_sources, path);
    else
        add_word(line->arena, is_linked ? &options->link_inputs : &options->sources, path);
}

/* Each of a service's options starts with its name. */
static void read_plc_arguments(Line *line) {
    for (; line->rest < line->end; line->rest++) {
        const char *name = after(*line->rest, "--");
        add_word(line->arena, &line->options->plc_arguments, *line->rest);
        for (Service service = 0; name && service < SERVICE_COUNT; service++)
            if (!SERVICES[service].is_implied && after(name, SERVICES[service].name))
                line->options->with[service] = true;
    }
}

/* --check is a goal of its own, so what it means is known only at the end of the line. */
static bool settle_formatting(const Line *line) {
    Options *options = line->options;
    if (line->reads_input && (!line->formats || line->rewrites))
        return complain("- stands for standard input, which only --format without --write reads");
    if (!line->formats)
        return !line->rewrites || complain("--write goes only with --format");
    const bool checks = options->goal == GOAL_CHECK;
    if (line->goal_word && (!checks || line->rewrites))
        return complain("%s and %s cannot be asked for at once", checks ? "--write" : "--format",
                        line->goal_word);
    if (options->output && (checks || line->rewrites))
        return complain("-o does not go with --format %s", checks ? "--check" : "--write");
    const Words others = options->c_sources.count ? options->c_sources : options->link_inputs;
    if (others.count)
        return complain("--format takes only PL7 sources, and %s is none", others.items[0]);
    options->goal = GOAL_FORMAT;
    if (checks || line->rewrites)
        options->formatting = checks ? FORMAT_CHECK : FORMAT_WRITE;
    return true;
}

bool read_command_line(Arena *arena, int count, char **arguments, Options *options,
                       Status *status) {
    *options = (Options){.dialect = DIALECTS[0], .in_colour = wants_colour()};
    Line line = {.arena = arena,
                 .options = options,
                 .rest = arguments + (count > 0),
                 .end = arguments + count};
    *status = STATUS_SUCCESS;
    for (bool takes_options = true; line.rest < line.end && !line.has_failed;) {
        line.word = *line.rest++;
        if (!takes_options || *line.word != '-') {
            read_file_name(&line);
        } else if (strcmp(line.word, "-") == 0) {
            line.reads_input = true;
            add_word(arena, &options->sources, STANDARD_INPUT);
        } else if (strcmp(line.word, "--") == 0) {
            takes_options = false;
            if (options->goal == GOAL_RUN)
                read_plc_arguments(&line);
        } else if (strcmp(line.word, "--help") == 0 || strcmp(line.word, "--version") == 0) {
            fputs(line.word[2] == 'h' ? HELP : PACKAGE_STRING "\n", stdout);
            return false;
        } else if (!read_goal(&line) && !read_switch(&line) && !read_valued(&line) &&
                   !read_passed_on(&line) &&
                   !(after(line.word, "-W") && read_warning(&line, line.word + 2))) {
            line.has_failed = !complain("%s is not an option: --help lists them", line.word);
        }
    }
    line.has_failed = line.has_failed || !settle_formatting(&line);
    if (!line.has_failed && !options->sources.count && options->goal != GOAL_LSP)
        line.has_failed =
            !complain("no PL7 source file is given: try pl7c program.st -o plc, or --help");
    if (!line.has_failed && options->measures_coverage && options->goal == GOAL_OBJECT)
        line.has_failed = !complain(
            "--coverage does not go with -c: only the ordinary executable writes the report");
    *status = line.has_failed ? STATUS_WRONG_COMMAND : STATUS_SUCCESS;
    return !line.has_failed;
}

/* The executable's command line. */
#include "host/options.h"
#include "core/core.h"
#include "host/realtime/messages.h"
#include "host/realtime/settings.h"
#include "host/repeats.h"
#include "host/service.h"
#include "host/swap.h"

#include <pl7/literal.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PRIORITY = 50, DEFAULT_EXPLORE_TIME = 10000 };

static const char *take_scenario(const char *value) {
    const char **all =
        realloc((void *)pl7_host.scenarios, (pl7_host.scenario_count + 1) * sizeof *all);
    if (!all)
        return "is one scenario too many for the memory";
    all[pl7_host.scenario_count++] = value;
    pl7_host.scenarios = all;
    pl7_host.scenario = *all;
    return NULL;
}

static const char *take_junit(const char *value) {
    pl7_host.junit = value;
    return NULL;
}

static const char *take_explore(const char *value) {
    pl7_host.explore = value;
    return NULL;
}

static const char *take_explore_time(const char *value) {
    const char *fault = pl7_read_duration(value, strlen(value), &pl7_host.explore_time);
    return fault || pl7_host.explore_time ? fault : "is too short: the least is 1ms";
}

static const char *take_seed(const char *value) {
    int64_t seed = 0;
    const char *fault = pl7_read_integer(value, strlen(value), &seed);
    pl7_host.seed = (uint64_t)seed;
    return fault;
}

static const char *take_trace(const char *value) {
    pl7_host.trace = value;
    return NULL;
}

static const char *take_state(const char *value) {
    pl7_host.state = value;
    return NULL;
}

static const char *take_period(const char *value) {
    int64_t period = 0;
    const char *fault =
        strcmp(value, "0") == 0 ? NULL : pl7_read_duration(value, strlen(value), &period);
    pl7_core.period_override = (int32_t)period;
    pl7_core.never_waits = period == 0;
    return fault || period <= INT16_MAX ? fault : "is longer than the longest period, 32767ms";
}

static const char *take_scans(const char *value) {
    int64_t scans = 0;
    const char *fault = pl7_read_integer(value, strlen(value), &scans);
    pl7_host.scans = (uint64_t)scans;
    return fault || scans ? fault : "is not a number of scans: the least is 1";
}

static const char *take_save_interval(const char *value) {
    const char *fault = pl7_read_duration(value, strlen(value), &pl7_host.save_interval);
    return fault || pl7_host.save_interval ? fault : "is too short: the least is 1ms";
}

static const char *take_restart(const char *value) {
    pl7_host.restart = strcmp(value, "cold") == 0 ? PL7_RESTART_COLD : PL7_RESTART_WARM;
    return pl7_host.restart == PL7_RESTART_COLD || strcmp(value, "warm") == 0
               ? NULL
               : "is neither cold nor warm";
}

static const char *take_priority(const char *value) {
    int64_t priority = 0;
    pl7_read_integer(value, strlen(value), &priority);
    pl7_host.priority = (int)priority;
    return priority >= 1 && priority <= 99 ? NULL : "is not a priority from 1 to 99";
}

static const char *take_realtime(const char *value) {
    pl7_host.priority = pl7_host.priority ? pl7_host.priority : DEFAULT_PRIORITY;
    return value;
}

static const char *take_console(const char *value) {
    pl7_host.wants_console = true;
    return value;
}

static const char *take_carry_on(const char *value) {
    pl7_host.carries_on = true;
    return value;
}

static const char *take_every_scan(const char *value) {
    pl7_host.runs_every_scan = true;
    return value;
}

static const char *take_check(const char *value) {
    pl7_host.checks_swap = true;
    return value;
}

static const char *take_help(const char *value);

static const pl7_option OPTIONS[] = {
    {"--scenario", "FILE", "run a scenario in virtual time (- is standard input)", take_scenario},
    {"--junit", "FILE.xml", "write the scenarios' results for a CI system", take_junit},
    {"--explore", "FOUND.scn", "then search for inputs that break the scenario's rules",
     take_explore},
    {"--explore-for", "DURATION", "how long to search (10s)", take_explore_time},
    {"--seed", "N", "which search to make (0)", take_seed},
    {"--every-scan", NULL, "in a scenario, run even the scans that only repeat", take_every_scan},
    {"--period", "DURATION", "override the period of MAST (0 never sleeps)", take_period},
    {"--scans", "N", "end after N scans", take_scans},
    {"--trace", "FILE.vcd", "record changes for a waveform viewer", take_trace},
    {"--state", "DIR", "keep memory and the archive cards from one run to the next", take_state},
    {"--save-every", "DURATION", "how often the state is saved if it has changed (1s)",
     take_save_interval},
    {"--carry-on", NULL, "after a change of program, keep all that both programs have",
     take_carry_on},
    {PL7_CHECK_OPTION, NULL, NULL, take_check},
    {"--restart", "cold|warm", "start so from the state, even if it is in HALT", take_restart},
    {"--realtime", NULL, "scan under SCHED_FIFO, with memory locked", take_realtime},
    {"--priority", "N", "as --realtime, at this priority (50)", take_priority},
    {"--console", NULL, "take commands from standard input even if it is no terminal",
     take_console},
    {"--help", NULL, "show this list", take_help},
    {0},
};

/* The executable's own options, then each service's. Null after the last. */
static const pl7_option *option_list(size_t rank) {
    static const pl7_option NONE[] = {{0}};
    if (!rank || !pl7_services[rank - 1])
        return rank ? NULL : OPTIONS;
    return pl7_services[rank - 1]->options ? pl7_services[rank - 1]->options : NONE;
}

static const char *take_help(const char *value) {
    (void)value;
    printf("Usage: %s [OPTION]...\nRuns the PLC application %s in real time, until SIGINT or "
           "SIGTERM.\n\n",
           pl7_host.name, pl7_program.name);
    const pl7_option *option;
    for (size_t list = 0; (option = option_list(list)); list++)
        for (; option->name; option++)
            if (option->help)
                printf("  %s %-*s %s\n", option->name, 28 - (int)strlen(option->name),
                       option->argument ? option->argument : "", option->help);
    puts("\nExit status: 0 success, 1 an expectation failed, 2 a wrong command or scenario, 3 "
         "HALT.\nSee pl7c-plc(1).");
    exit(EXIT_SUCCESS);
}

static const pl7_option *find_option(const char *name, size_t length) {
    const pl7_option *option;
    for (size_t list = 0; (option = option_list(list)); list++)
        for (; option->name; option++)
            if (strlen(option->name) == length && memcmp(option->name, name, length) == 0)
                return option;
    return NULL;
}

static _Noreturn void refuse(const char *subject, const char *value, const char *fault) {
    pl7_say("%s%s%s %s", subject, *value ? ": " : "", value, fault);
    exit(PL7_EXIT_WRONG);
}

bool pl7_is_serving(void) {
    for (size_t rank = 0; pl7_services[rank]; rank++)
        if (pl7_services[rank]->is_serving && pl7_services[rank]->is_serving())
            return true;
    return false;
}

static const char *why_unknown(const char *word) {
    if (strncmp(word, "--modbus", 8) == 0 && !find_option("--modbus", 8))
        return "needs an executable built with pl7c --with=modbus";
    if (strncmp(word, "--unite", 7) == 0 && !find_option("--unite", 7))
        return "needs an executable built with pl7c --with=unite";
    if (strncmp(word, "--monitor", 9) == 0 && !find_option("--monitor", 9))
        return "needs an executable built with pl7c --with=monitor";
    if (strncmp(word, "--coverage", 10) == 0 && !find_option("--coverage", 10))
        return "needs an executable built with pl7c --coverage";
    return "is not an option: --help lists them";
}

static void check_testing_options(void) {
    if ((pl7_host.junit || pl7_host.explore) && !pl7_host.scenario)
        refuse(pl7_host.junit ? "--junit" : "--explore", "", "needs --scenario");
    if ((pl7_host.explore_time || pl7_host.seed) && !pl7_host.explore)
        refuse(pl7_host.seed ? "--seed" : "--explore-for", "", "needs --explore");
    if (pl7_host.explore && (pl7_host.scenario_count > 1 || pl7_host.state))
        refuse("--explore", "", "takes one scenario, and no --state");
    if (pl7_host.scenario_count > 1 && pl7_host.state)
        refuse("--state", "", "takes one scenario, since each starts afresh");
    if (pl7_host.explore && !pl7_host.explore_time)
        pl7_host.explore_time = DEFAULT_EXPLORE_TIME;
}

void pl7_read_options(int count, char **arguments) {
    if (count) {
        const char *slash = strrchr(arguments[0], '/');
        pl7_host.name = slash ? slash + 1 : arguments[0];
    }
    for (int rank = 1; rank < count; rank++) {
        const char *word = arguments[rank], *equals = strchr(word, '=');
        const pl7_option *option =
            find_option(word, equals ? (size_t)(equals - word) : strlen(word));
        if (!option)
            refuse(word, "", why_unknown(word));
        const char *value = equals ? equals + 1 : NULL;
        if (!equals && option->argument && rank + 1 < count)
            value = arguments[++rank];
        if (!value != !option->argument)
            refuse(option->name, "", value ? "takes no value" : "needs a value");
        const char *fault = option->take(value);
        if (fault)
            refuse(option->name, value ? value : "", fault);
        pl7_note_option(option->name, value);
    }
    check_testing_options();
    if (pl7_host.scenario &&
        (pl7_host.scans || pl7_host.priority || pl7_host.wants_console || pl7_is_serving()))
        refuse("--scenario", "",
               "runs in virtual time, so it does not go with --scans, --realtime, --console or a "
               "server");
}

/* The scan loop in real time, on absolute deadlines of the monotonic clock. */
#include "host/scan_loop.h"
#include "core/core.h"
#include "host/commands/console.h"
#include "host/commands/trace.h"
#include "host/options.h"
#include "host/realtime/clock.h"
#include "host/realtime/interrupts.h"
#include "host/realtime/mailbox.h"
#include "host/realtime/messages.h"
#include "host/realtime/settings.h"
#include "host/realtime/signals.h"
#include "host/realtime/supervisor.h"
#include "host/realtime/wall_clock.h"
#include "host/service.h"
#include "host/storage/handover.h"
#include "host/storage/persistence.h"
#include "host/storage/starting.h"
#include "host/swap.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

enum { MILLISECOND = 1000000, CALENDAR_INTERVAL = 1000 };

static pl7_driver driver; /* empty until it is open */
static bool has_cycled;   /* until then, the outputs belong to whoever had them before */
static size_t started_services;

static void interrupt_at(pl7_time time) {
    pl7_interrupt_at(time == PL7_NEVER ? 0 : pl7_real_time_origin() + time * MILLISECOND);
}

static void before_cycle(uint32_t task) {
    if (driver.read)
        driver.read();
    for (size_t rank = 0; rank < started_services; rank++)
        if (pl7_services[rank]->before_cycle)
            pl7_services[rank]->before_cycle(task);
}

static void after_cycle(uint32_t task) {
    has_cycled = true;
    if (driver.write)
        driver.write();
    for (size_t rank = 0; rank < started_services; rank++)
        if (pl7_services[rank]->after_cycle)
            pl7_services[rank]->after_cycle(task);
    if (pl7_host.trace)
        pl7_sample_trace();
    pl7_show_output_changes();
}

static bool take_priority(void) {
    prctl(PR_SET_TIMERSLACK, 1); /* by default Linux lets a sleep last 50 microseconds longer */
    const struct sched_param parameters = {.sched_priority = pl7_host.priority};
    if (!pl7_host.priority || sched_setscheduler(0, SCHED_FIFO, &parameters) == 0)
        return true;
    pl7_say("SCHED_FIFO at priority %d is not permitted (%s): it needs CAP_SYS_NICE, or "
            "LimitRTPRIO=%d in a systemd unit",
            pl7_host.priority, strerror(errno), pl7_host.priority);
    return false;
}

/* Again last of all, since by then the scan has all its memory. MCL_FUTURE would only make the
 * other threads' allocations fail, later and obscurely, where there is a limit. */
static bool lock_memory(void) {
    if (!pl7_host.priority || mlockall(MCL_CURRENT) == 0)
        return true;
    pl7_say("locking memory is not permitted (%s): it needs CAP_IPC_LOCK, or "
            "LimitMEMLOCK=infinity in a systemd unit",
            strerror(errno));
    return false;
}

static bool start_services(void) {
    for (; pl7_services[started_services]; started_services++)
        if (pl7_services[started_services]->start && !pl7_services[started_services]->start())
            return false;
    return true;
}

static bool open_driver(void) {
    if (pl7_io_driver.open && !pl7_io_driver.open()) {
        pl7_say("the I/O driver could not be opened");
        return false;
    }
    driver = pl7_io_driver;
    /* The first reading is taken in STOP, so that an input that was already on raises no event. */
    const pl7_mode mode = pl7_core.mode;
    pl7_core.mode = pl7_is_taking_over() ? mode : PL7_STOP;
    if (driver.read)
        driver.read();
    pl7_core.mode = mode;
    return true;
}

/* Suspending the process would freeze its outputs. Only a console could end a STOP for sure. */
static void answer_suspension(bool has_console) {
    if (!has_console) {
        pl7_say("the PLC runs on, since suspending it would freeze its outputs: Ctrl-C ends it");
    } else if (pl7_get_mode() == PL7_RUN) {
        pl7_stop();
        pl7_say("STOP, since suspending the PLC would freeze its outputs: `start` runs it again, "
                "and Ctrl-C ends it");
    }
}

static void scan_until_the_end(bool has_console) {
    const bool stays_in_halt = has_console || pl7_is_serving();
    for (size_t rank = 0; rank < started_services; rank++)
        if (pl7_services[rank]->begin)
            pl7_services[rank]->begin();
    if (!pl7_real_time_origin())
        pl7_start_real_time();
    pl7_follow_host_clock();
    for (pl7_time now = pl7_host.swaps ? pl7_real_time() : 0,
                  next_calendar = now + CALENDAR_INTERVAL;
         !pl7_is_ending(); now = pl7_real_time()) {
        if (now >= next_calendar) {
            pl7_follow_host_clock();
            next_calendar = now + CALENDAR_INTERVAL;
        }
        if (pl7_take_suspension())
            answer_suspension(has_console);
        pl7_time due = pl7_run(now);
        pl7_report_news();
        due = pl7_earlier(due, pl7_feed_supervisor(now));
        if ((pl7_host.scans && pl7_core.scans >= pl7_host.scans) ||
            (pl7_get_mode() == PL7_HALT && !stays_in_halt))
            break;
        pl7_serve_calls();
        if (pl7_host.state && !pl7_is_swapping())
            due = pl7_earlier(due, pl7_save_if_due(now));
        if (pl7_core.never_waits && pl7_get_mode() != PL7_RUN)
            due = now + 1;
        /* An input that a command has just set may have raised an event. */
        const bool has_event =
            pl7_core.event_count && !pl7_core.retained.events_masked && !pl7_only_mast_may_run();
        if (due > now && !pl7_is_ending() && !has_event)
            pl7_sleep_until(pl7_real_time_origin() + due * MILLISECOND);
    }
}

/* A crash may call this while it is running, and then it goes on with what is left. */
static void release_outputs(void) {
    const pl7_mode mode = pl7_core.mode;
    const pl7_driver last = driver;
    driver = (pl7_driver){0};
    pl7_core.mode = mode == PL7_RUN ? PL7_STOP : mode;
    pl7_fall_back();
    if (last.write && has_cycled)
        last.write();
    if (last.close)
        last.close();
    pl7_close_mailbox();
    pl7_bar_swaps();
    while (started_services)
        if (pl7_services[--started_services]->stop)
            pl7_services[started_services]->stop();
    pl7_core.mode = mode;
}

/* The driver is opened once little else can refuse the start, since that may touch its hardware. */
static bool start(bool has_console) {
    if (!pl7_open_messages() || !take_priority() || !pl7_start_plc())
        return false;
    pl7_open_supervisor();
    return pl7_start_saving() && start_services() && lock_memory() && pl7_open_trace(false) &&
           open_driver() && (!has_console || pl7_open_console()) && pl7_await_swaps() &&
           lock_memory();
}

int pl7_run_in_real_time(void) {
    const bool has_console = pl7_console_is_wanted();
    pl7_open_mailbox();
    pl7_catch_signals(release_outputs, pl7_ask_for_swap);
    tzset();
    const bool is_ready = start(has_console);
    if (is_ready) {
        pl7_core.platform = (pl7_platform){.clock = pl7_real_time,
                                           .interrupt_at = interrupt_at,
                                           .before_cycle = before_cycle,
                                           .after_cycle = after_cycle,
                                           .host_time = pl7_read_host_time};
        pl7_start_ticking();
        scan_until_the_end(has_console);
        pl7_tell_supervisor("STOPPING=1");
        pl7_follow_host_clock(); /* the offset that is saved must allow for a last step */
        /* A slow device must not hold up the save, nor a slow disk the outputs. */
        pl7_begin_last_save();
    } else {
        pl7_give_back();
    }
    if (pl7_host.swaps && !has_cycled) /* the outputs are live, and the services must know */
        after_cycle(PL7_MAST);
    release_outputs();
    pl7_show_output_changes();
    const bool is_saved = !is_ready || pl7_finish_saving();
    const bool is_traced = pl7_close_trace(pl7_real_time());
    pl7_close_console();
    pl7_report_ending();
    pl7_close_messages();
    pl7_die_if_struck();
    if (is_ready && pl7_get_mode() == PL7_HALT)
        return PL7_EXIT_HALTED;
    return is_ready && is_saved && is_traced && !pl7_host.has_failed ? EXIT_SUCCESS
                                                                     : PL7_EXIT_WRONG;
}

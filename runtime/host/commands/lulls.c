/* Cycles that start from alike states and read the same values do the same. So once the PLC has
 * come round to an alike state, it goes on doing so up to the horizon. It takes two rounds to tell:
 * a deadline that one stores may be what was there already, but not twice running. */
#include "host/commands/lulls.h"
#include "host/commands/horizon.h"
#include "host/commands/landmarks.h"
#include "host/commands/trace.h"
#include "host/realtime/settings.h"

enum { SHORTEST_PAUSE = 2, PAUSE_OF_A_FIDGET = 64, LONGEST_PAUSE = 1 << 18 };
/* An attempt reads the state three times, which takes as long as a short scan for each so many
 * bytes. */
enum { BYTES_A_SCAN = 128, SHORTEST_JUMP = 12 };
enum { MOST_LOOKS_AT_CYCLES = 4, SCANS_TO_A_BEAT = 1000, SECOND = 1000 };
/* Enough for the scans of a wait, the ticks of a clock, a loop of steps and a machine's cycle. */
enum { LEVELS = 4 };

/* Looks for a round by Brent's method: each landmark gets twice the looks of the last. The first
 * level looks after each cycle, and any other after each jump of the one below. */
typedef struct Level {
    pl7_landmark mark;
    uint64_t looks, most_looks; /* the second is 0 if there is no landmark */
    pl7_time round, horizon;    /* the first is 0 until the PLC has come round once */
} Level;

int32_t pl7_cycles_before_look = SHORTEST_PAUSE;
static int32_t pause_length = SHORTEST_PAUSE;
static Level levels[LEVELS];
/* A machine that never rests for long may be blinking, and is then looked at once a second. */
static bool is_fidgeting;

/* Whether nothing goes on outside what a landmark holds. */
static bool is_self_contained(void) {
    return !pl7_host.runs_every_scan && pl7_program_outline.timed_objects &&
           !pl7_core.event_count && !pl7_program.update_exchanges && !pl7_program.archive &&
           !pl7_system.S[PL7_S_CALENDAR_WRITE] && !pl7_system.S[PL7_S_CALENDAR_ADJUST] &&
           !pl7_start_bits();
}

static bool is_worth_a_jump(pl7_time round, pl7_time limit) {
    const pl7_time scans = SHORTEST_JUMP + (pl7_time)(pl7_landmark_size() / BYTES_A_SCAN);
    return limit - pl7_now > 2 * round && limit - pl7_now > round + scans * pl7_mast_period();
}

static void pause_for(int32_t cycles) {
    levels->most_looks = 0;
    is_fidgeting = false;
    pl7_cycles_before_look = pause_length = cycles < LONGEST_PAUSE ? cycles : LONGEST_PAUSE;
}

static void start_afresh(Level *level) {
    level->looks = 0;
    level->round = 0;
    level->most_looks = level->most_looks ? 2 * level->most_looks : 1;
    if ((level == levels && level->most_looks > MOST_LOOKS_AT_CYCLES) || !is_self_contained() ||
        !pl7_set_landmark(&level->mark))
        level->most_looks = 0;
}

/* What a trace has recorded in one round would be missing from the rounds that are skipped. And a
 * wait that goes a scan at a time can only skip whole ones. */
static bool has_come_round(Level *level) {
    return pl7_last_traced_change() <= level->mark.time - pl7_core.epoch &&
           (pl7_now - level->mark.time) % pl7_mast_period() == 0 &&
           pl7_is_alike(&level->mark, level->round != 0) && is_self_contained();
}

/* What has moved with the round reads the same in each, so it is put far into the past meanwhile,
 * where it reads the same for ever. */
static bool finds_room(Level *level, const pl7_session *session, pl7_time limit) {
    const pl7_time far = INT64_C(1) << 60, round = pl7_now - level->mark.time;
    limit = pl7_next_deadline(&level->mark, limit);
    if (!is_worth_a_jump(round, limit))
        return false;
    pl7_move_stamps(&level->mark, -far);
    level->horizon = pl7_horizon(session, &level->mark, limit);
    pl7_move_stamps(&level->mark, far);
    return is_worth_a_jump(round, level->horizon);
}

static void try_first_round(Level *level, const pl7_session *session, pl7_time limit) {
    const bool is_alike = has_come_round(level);
    if (is_alike && finds_room(level, session, limit)) {
        level->round = pl7_now - level->mark.time;
        pl7_renew_landmark(&level->mark);
    } else if (is_alike && level == levels && !is_fidgeting) {
        is_fidgeting = pause_length >= PAUSE_OF_A_FIDGET;
        level->most_looks = is_fidgeting;
    } else if (++level->looks >= level->most_looks) {
        start_afresh(level);
    }
}

/* Returns the time that it has jumped over. */
static pl7_time look(Level *level, const pl7_session *session, pl7_time limit) {
    const pl7_time elapsed = pl7_now - level->mark.time;
    if (level->most_looks && !level->round) {
        try_first_round(level, session, limit);
    } else if (level->most_looks && elapsed == level->round && has_come_round(level)) {
        level->most_looks = 0;
        limit = level->horizon < limit ? level->horizon : limit;
        return limit > pl7_now ? pl7_go_round(&level->mark, (limit - 1 - pl7_now) / elapsed) : 0;
    } else if (!level->most_looks || elapsed >= level->round) {
        start_afresh(level);
    }
    return 0;
}

/* With FAST, only one cycle in several can end a round. */
static bool is_off_the_beat(void) {
    const pl7_time elapsed = pl7_now - levels->mark.time;
    return levels->most_looks &&
           ((is_fidgeting && elapsed % SECOND) ||
            (pl7_core.due[PL7_FAST] != PL7_NEVER && !pl7_is_in_phase(&levels->mark))) &&
           elapsed < SCANS_TO_A_BEAT * pl7_mast_period();
}

pl7_time pl7_look_for_lull(const pl7_session *session, pl7_time end) {
    /* A scan must follow a jump, to bring the clock's objects up to date. */
    const pl7_time limit = end + pl7_core.epoch - (pl7_core.due[PL7_MAST] - pl7_now);
    const pl7_drifts *drifts = pl7_program_outline.drifts;
    pl7_time skipped = 0, more;
    pl7_cycles_before_look = 1;
    if (is_off_the_beat())
        return 0;
    if (!levels->most_looks && !is_worth_a_jump(0, limit)) {
        pause_for(pause_length + 1); /* a short wait says little about the machine */
        return 0;
    }
    for (int rank = 0; rank < LEVELS && (more = look(&levels[rank], session, limit)); rank++)
        skipped += more;
    if (!levels->most_looks)
        pause_for(skipped ? SHORTEST_PAUSE + (drifts ? drifts->display_lag : 0) : 2 * pause_length);
    return skipped;
}

void pl7_begin_wait(void) {
    for (int rank = 0; rank < LEVELS; rank++)
        levels[rank].most_looks = 0;
    is_fidgeting = false;
}

static __attribute__((noinline)) uint64_t run_long_wait(const pl7_session *session, pl7_time due,
                                                        pl7_time end) {
    pl7_time skipped = 0;
    pl7_begin_wait();
    while (due < end && !session->is_cut_short) {
        if (--pl7_cycles_before_look <= 0) {
            skipped += pl7_look_for_lull(session, end);
            due = pl7_next_due();
        }
        due = pl7_run(due);
    }
    pl7_begin_wait();
    return (uint64_t)(skipped / pl7_mast_period());
}

/* A short wait may be one scan of a longer one, which does its own looking. */
uint64_t pl7_run_cycles(const pl7_session *session, pl7_time end) {
    for (pl7_time due = pl7_next_due(); due < end && !session->is_cut_short;) {
        due = pl7_run(due);
        if (due < end && end - due > pl7_mast_period())
            return run_long_wait(session, due, end);
    }
    return 0;
}

int64_t pl7_run_scans(pl7_session *session, int64_t most) {
    const int16_t setting = pl7_system.SW[PL7_SW_MAST_PERIOD];
    const pl7_time period = pl7_mast_period();
    pl7_time due = pl7_next_due();
    int64_t count = 0;
    most = most < pl7_cycles_before_look ? most : pl7_cycles_before_look;
    do {
        while (due < session->now + period)
            due = pl7_run(due);
        session->now += period;
    } while (++count < most && pl7_system.SW[PL7_SW_MAST_PERIOD] == setting);
    pl7_cycles_before_look -= (int32_t)count - 1;
    return count;
}

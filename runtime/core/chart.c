/* The Grafcet evolution. It keeps a sorted list of the active steps and visits only those. */
#include <pl7/chart.h>

#include <string.h>

enum Mark {
    CHANGED = 1, /* it is in the changed list */
    OWES_P1 = 2,
    OWES_P0 = 4,
    ENTERS = 8, /* by a transition that is firing */
    LEAVES = 16,
    FLIPPED = 32 /* since the activity was last counted */
};

enum Actions { SKIP_P0, RUN_P0 };

static const pl7_chart *const chart = &pl7_program_chart;
static uint32_t active_count, changed_count, move_count, enabled_count;
static bool is_unsettled; /* the active list and the counts are behind, or are about to be */
const int32_t *pl7_step_operands;

static uint32_t slot_at(uint32_t place) {
    return (uint32_t)(chart->active_list[place] - chart->steps);
}

static void mark(uint32_t slot, uint8_t marks) {
    if (!(chart->work[slot].marks & CHANGED))
        chart->changed_list[changed_count++] = (uint16_t)slot;
    chart->work[slot].marks |= marks | CHANGED;
}

static void unmark(uint32_t slot, uint8_t marks) {
    chart->work[slot].marks &= (uint8_t)~marks;
}

static inline int16_t time_active(uint32_t slot) {
    const pl7_time since = chart->since[slot]; /* if restored, it may be too far off to subtract */
    if (since <= pl7_now - (pl7_time)PL7_MAX_STEP_TIME * 100)
        return PL7_MAX_STEP_TIME;
    return since > pl7_now ? 0 : (int16_t)((uint32_t)(pl7_now - since) / 100);
}

int16_t pl7_chart_time(int32_t slot) {
    return chart->active[slot] ? time_active((uint32_t)slot) : chart->times[slot];
}

void pl7_chart_update_times(int32_t first_slot, int32_t count) {
    for (int32_t slot = first_slot; slot < first_slot + count; slot++)
        chart->times[slot] = pl7_chart_time(slot);
}

/* A macro-step is active while any step inside it is. */
static void activate(uint32_t slot) {
    if (chart->active[slot])
        return;
    mark(slot, OWES_P1);
    chart->work[slot].marks ^= FLIPPED;
    do {
        chart->active[slot] = 1;
        chart->since[slot] = pl7_now;
        slot = chart->steps[slot].macro;
    } while (slot != PL7_NO_MACRO && chart->work[slot].active_members++ == 0);
}

static void deactivate(uint32_t slot, enum Actions actions) {
    if (!chart->active[slot])
        return;
    mark(slot, actions == RUN_P0 ? OWES_P0 : 0);
    chart->work[slot].marks ^= FLIPPED;
    if (actions == SKIP_P0)
        unmark(slot, OWES_P1);
    do {
        chart->times[slot] = time_active(slot);
        chart->active[slot] = 0;
        slot = chart->steps[slot].macro;
    } while (slot != PL7_NO_MACRO && --chart->work[slot].active_members == 0);
}

void pl7_chart_set(int32_t slot, uint8_t active) {
    is_unsettled = true;
    if (active)
        activate((uint32_t)slot);
    else
        deactivate((uint32_t)slot, RUN_P0);
}

static void sort_changed(void) {
    uint16_t *list = chart->changed_list;
    uint32_t gap = 1;
    while (gap < changed_count / 9)
        gap = gap * 3 + 1;
    for (; gap; gap /= 3) {
        for (uint32_t next = gap; next < changed_count; next++) {
            const uint16_t slot = list[next];
            uint32_t at = next;
            for (; at >= gap && list[at - gap] > slot; at -= gap)
                list[at] = list[at - gap];
            list[at] = slot;
        }
    }
}

/* Drops the steps that were left, then merges in those that were entered, from the top down. */
static void update_active_list(void) {
    const pl7_step **list = chart->active_list;
    uint32_t kept = 0, entered = 0;
    for (uint32_t place = 1; place <= active_count; place++) {
        if (chart->active[slot_at(place)])
            list[++kept] = list[place];
        else
            chart->work[slot_at(place)].place = 0;
    }
    sort_changed();
    for (uint32_t rank = 0; rank < changed_count; rank++) {
        const uint16_t slot = chart->changed_list[rank];
        entered += chart->active[slot] && !chart->work[slot].place;
    }
    active_count = kept + entered;
    list[active_count + 1] = chart->steps + chart->slot_count;
    for (uint32_t rank = changed_count; entered;) {
        const uint16_t slot = chart->changed_list[--rank];
        if (!chart->active[slot] || chart->work[slot].place)
            continue;
        for (; list[kept] > &chart->steps[slot]; kept--)
            list[kept + entered] = list[kept];
        list[kept + entered--] = &chart->steps[slot];
    }
}

static void count_enabled(uint32_t count, uint8_t marks) {
    enabled_count += count;
    if (marks & FLIPPED)
        pl7_system.SW[PL7_SW_ENABLED_TRANSITIONS] += (int16_t)count;
}

/* %SW20 and %SW21 start a scan at what is active and enabled, which includes all that the scan will
 * leave. This adds what has just come. */
static void settle(void) {
    update_active_list();
    enabled_count = 0;
    for (uint32_t place = 1; place <= active_count; place++) {
        const uint32_t slot = slot_at(place);
        const uint8_t own_marks = chart->work[slot].marks;
        chart->work[slot].place = (uint16_t)place;
        if (own_marks & FLIPPED)
            pl7_system.SW[PL7_SW_ACTIVE_STEPS]++;
        count_enabled(chart->steps[slot].lone_count, own_marks);
        for (const uint16_t *join = &chart->joins[chart->steps[slot].first_join]; *join;) {
            uint8_t is_enabled = 1, marks = own_marks;
            for (uint32_t others = *join++; others; others--, join++) {
                is_enabled &= chart->active[*join];
                marks |= chart->work[*join].marks;
            }
            count_enabled(is_enabled, marks);
        }
    }
    for (uint32_t rank = 0; rank < changed_count; rank++)
        unmark(chart->changed_list[rank], FLIPPED | ENTERS | LEAVES);
    is_unsettled = false;
}

static bool is_kept(uint32_t slot) {
    const uint32_t macro = chart->steps[slot].macro - chart->first_macro;
    return chart->steps[slot].macro == PL7_NO_MACRO ||
           (macro < 64 &&
            (uint16_t)pl7_system.SW[PL7_SW_MACROS_KEPT + macro / 16] >> macro % 16 & 1U);
}

/* A step that PRL has just set is only in the changed list. */
static void clear_steps(bool clears_all) {
    for (uint32_t rank = 0, count = active_count + changed_count; rank < count; rank++) {
        const uint32_t slot =
            rank < active_count ? slot_at(rank + 1) : chart->changed_list[rank - active_count];
        if (clears_all || !is_kept(slot))
            deactivate(slot, SKIP_P0);
    }
}

/* Serves what PRL asked for, and says whether transitions may fire in this scan. */
static PL7_OUT_OF_LINE bool obey_preliminary(void) {
    uint8_t *bits = pl7_system.S;
    const bool initialises = bits[PL7_S_CHART_INITIALISE];
    const bool clears = initialises || bits[PL7_S_CHART_CLEAR];
    if (clears || bits[PL7_S_MACROS_CLEAR]) {
        bits[initialises ? PL7_S_CHART_INITIALISE
             : clears    ? PL7_S_CHART_CLEAR
                         : PL7_S_MACROS_CLEAR] = 0;
        clear_steps(clears);
        for (uint32_t rank = 0; initialises && rank < chart->initial_count; rank++)
            activate(chart->initial_steps[rank]);
    }
    settle();
    return !clears && !bits[PL7_S_CHART_FREEZE];
}

void pl7_chart_leave(int32_t slot) {
    is_unsettled = true;
    mark((uint32_t)slot, LEAVES);
}

void pl7_chart_enter(int32_t slot) {
    is_unsettled = true;
    mark((uint32_t)slot, ENTERS);
}

/* A target that is already active is marked at once, so that no other move leaves it. */
void pl7_chart_move(int32_t source, int32_t target) {
    if (PL7_SAVES_SPACE || PL7_UNLIKELY(chart->active[target])) {
        pl7_chart_leave(source);
        pl7_chart_enter(target);
    } else {
        chart->moves[move_count++] = (pl7_step_move){(uint16_t)source, (uint16_t)target};
    }
}

/* Where nothing else touches the two steps, the target simply takes the source's place. */
static inline bool take_place(uint32_t source, uint32_t target) {
    const pl7_step *left = &chart->steps[source], *entered = &chart->steps[target];
    pl7_step_work *work = chart->work;
    const uint16_t place = work[source].place;
    const pl7_step **listed = &chart->active_list[place];
    if (PL7_UNLIKELY(!place || work[source].marks | work[target].marks || work[target].place ||
                     listed[-1] > entered || listed[1] < entered))
        return false;
    *listed = entered;
    work[source].place = 0;
    work[target].place = place;
    chart->times[source] = time_active(source);
    chart->since[target] = pl7_now;
    enabled_count += (uint32_t)(entered->lone_count - left->lone_count);
    pl7_system.SW[PL7_SW_ENABLED_TRANSITIONS] += (int16_t)entered->lone_count;
    pl7_system.SW[PL7_SW_ACTIVE_STEPS]++;
    chart->active[source] = 0;
    chart->active[target] = 1;
    if (left->on_deactivation)
        mark(source, OWES_P0);
    if (entered->on_activation)
        mark(target, OWES_P1);
    return true;
}

static PL7_OUT_OF_LINE void make_moves(void) {
    for (const pl7_step_move *move = chart->moves; move_count; move++, move_count--) {
        if (!take_place(move->source, move->target)) {
            pl7_chart_leave(move->source);
            pl7_chart_enter(move->target);
        }
    }
}

/* Entering before leaving keeps a step that is both, and the macro-step around them, active. */
static void evolve(void) {
    for (uint32_t rank = 0; rank < changed_count; rank++)
        if (chart->work[chart->changed_list[rank]].marks & ENTERS)
            activate(chart->changed_list[rank]);
    for (uint32_t rank = 0; rank < changed_count; rank++)
        if ((chart->work[chart->changed_list[rank]].marks & (ENTERS | LEAVES)) == LEAVES)
            deactivate(chart->changed_list[rank], RUN_P0);
    settle();
}

static bool run_if_owed(uint32_t slot, enum Mark owed, pl7_code action) {
    const bool is_owed = chart->work[slot].marks & owed;
    unmark(slot, owed);
    return is_owed && pl7_run_step_code(&chart->steps[slot], action, NULL);
}

/* If the cycle ends in an action, those still owed run in the next scan. */
static bool run_pulse_actions(void) {
    for (uint32_t rank = 0; rank < changed_count; rank++) {
        const uint16_t slot = chart->changed_list[rank];
        const pl7_step *step = &chart->steps[slot];
        /* A step that PRL set and that was left at once gets its P1 first, so that P0 can undo it.
         */
        if ((!chart->active[slot] && run_if_owed(slot, OWES_P1, step->on_activation)) ||
            run_if_owed(slot, OWES_P0, step->on_deactivation))
            return true;
    }
    for (uint32_t rank = 0; rank < changed_count; rank++) {
        const uint16_t slot = chart->changed_list[rank];
        if (run_if_owed(slot, OWES_P1, chart->steps[slot].on_activation))
            return true;
        unmark(slot, CHANGED);
    }
    changed_count = 0;
    return false;
}

static bool end_of_changes(bool was_cut_short) {
    uint32_t kept = 0;
    for (uint32_t rank = 0; was_cut_short && rank < changed_count; rank++)
        if (chart->work[chart->changed_list[rank]].marks & CHANGED)
            chart->changed_list[kept++] = chart->changed_list[rank];
    changed_count = kept;
    return was_cut_short;
}

static PL7_OUT_OF_LINE bool follow_changes(void) {
    if (is_unsettled)
        evolve();
    else
        sort_changed();
    return end_of_changes(run_pulse_actions());
}

static void test_steps(void) {
    if (!PL7_SAVES_SPACE && chart->test_steps)
        chart->test_steps();
    else
        pl7_chart_test_steps(NULL);
}

bool pl7_chart_run(void) {
    const uint8_t *bits = pl7_system.S;
    const uint8_t has_orders = is_unsettled | bits[PL7_S_CHART_INITIALISE] |
                               bits[PL7_S_CHART_CLEAR] | bits[PL7_S_MACROS_CLEAR];
    pl7_system.SW[PL7_SW_ACTIVE_STEPS] = (int16_t)active_count;
    pl7_system.SW[PL7_SW_ENABLED_TRANSITIONS] = (int16_t)enabled_count;
    if (!PL7_UNLIKELY(has_orders | bits[PL7_S_CHART_FREEZE]) || (has_orders && obey_preliminary()))
        test_steps();
    if (!PL7_SAVES_SPACE && move_count)
        make_moves();
    if (PL7_UNLIKELY(changed_count) && follow_changes())
        return true;
    return !PL7_SAVES_SPACE && chart->run_actions ? chart->run_actions()
                                                  : pl7_chart_run_actions(NULL);
}

int16_t pl7_chart_reset_times(uint8_t enable, int16_t macro) {
    const uint32_t owner = macro == -1 ? PL7_NO_MACRO : chart->first_macro + (uint32_t)macro;
    if (!enable)
        return 0;
    bool exists = macro == -1;
    for (uint32_t slot = 0; macro >= -1 && slot < chart->slot_count; slot++) {
        if (chart->steps[slot].macro == owner && (macro == -1 || owner < chart->slot_count)) {
            exists = true;
            chart->times[slot] = 0;
            chart->since[slot] = pl7_now;
        }
    }
    return exists ? 0 : -1;
}

/* Rebuilds the lists from the step bits, which are all that a cold start or a restore gives. */
static void restart(void) {
    active_count = changed_count = move_count = 0;
    chart->active_list[0] = chart->steps;
    memset(chart->work, 0, chart->slot_count * sizeof *chart->work);
    memset(chart->active + chart->first_macro, 0, chart->slot_count - chart->first_macro);
    for (uint32_t slot = 0; slot < chart->first_macro; slot++) {
        if (!chart->active[slot])
            continue;
        chart->active_list[++active_count] = &chart->steps[slot];
        for (uint32_t macro = chart->steps[slot].macro;
             macro != PL7_NO_MACRO && chart->work[macro].active_members++ == 0;
             macro = chart->steps[macro].macro)
            chart->active[macro] = 1;
    }
    settle();
}

static bool is_timing(void) {
    for (uint32_t place = 1; place <= active_count; place++)
        if (pl7_chart_time((int32_t)slot_at(place)) < PL7_MAX_STEP_TIME)
            return true;
    return false;
}

const pl7_chart_engine pl7_grafcet_engine = {restart, pl7_chart_set, pl7_chart_time, is_timing};

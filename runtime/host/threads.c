/* Other threads, and the mailbox through which they reach the PLC. The scan thread takes no lock,
 * so none of them can make it wait. */
#include "host/host.h"

#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

enum { THREAD_STACK = 512 << 10 };

typedef struct Request {
    bool (*function)(void *);
    void *argument;
    bool was_served;
    sem_t done;
    struct Request *next;
} Request;

static Request closed; /* heads the list once the executable is ending */
static _Atomic(Request *) posted;
static Request *unfinished;
static sem_t doorbell;

bool pl7_start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    const struct sched_param ordinary = {0};
    pthread_attr_t attributes;
    sigset_t all, before;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK); /* all of it may get locked in memory */
    if (pl7_host.priority) {
        pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
        pthread_attr_setschedpolicy(&attributes, SCHED_OTHER);
        pthread_attr_setschedparam(&attributes, &ordinary);
    }
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int error = pthread_create(thread, &attributes, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    if (error)
        pl7_say("cannot start a thread: %s", strerror(error));
    return !error;
}

int64_t pl7_monotonic_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void pl7_open_mailbox(void) {
    sem_init(&doorbell, 0, 0);
}

void pl7_wake(void) {
    sem_post(&doorbell);
}

void pl7_sleep_until(int64_t nanoseconds) {
    const struct timespec deadline = {(time_t)(nanoseconds / 1000000000),
                                      (long)(nanoseconds % 1000000000)};
    sem_clockwait(&doorbell, CLOCK_MONOTONIC, &deadline);
}

bool pl7_call(bool (*function)(void *), void *argument) {
    Request request = {.function = function, .argument = argument};
    Request *head = atomic_load(&posted);
    sem_init(&request.done, 0, 0);
    do
        request.next = head;
    while (head != &closed && !atomic_compare_exchange_weak(&posted, &head, &request));
    if (head != &closed) {
        pl7_wake();
        while (sem_wait(&request.done) != 0 && errno == EINTR)
            continue;
    }
    sem_destroy(&request.done);
    return request.was_served;
}

static void collect(Request *replacement) {
    Request **tail = &unfinished;
    while (*tail)
        tail = &(*tail)->next;
    /* They were pushed, so inserting each at the same place puts them back in order. */
    for (Request *request = atomic_exchange(&posted, replacement), *next; request; request = next) {
        next = request->next;
        request->next = *tail;
        *tail = request;
    }
}

void pl7_serve_calls(void) {
    if (atomic_load_explicit(&posted, memory_order_relaxed)) {
        while (sem_trywait(&doorbell) == 0)
            continue;
        collect(NULL);
    }
    for (Request **link = &unfinished, *request; (request = *link);) {
        if ((request->was_served = request->function(request->argument))) {
            *link = request->next;
            sem_post(&request->done);
        } else {
            link = &request->next;
        }
    }
}

void pl7_close_mailbox(void) {
    collect(&closed);
    for (Request *request; (request = unfinished);) {
        unfinished = request->next;
        sem_post(&request->done);
    }
}

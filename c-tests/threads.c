/* The helper threads of the line sum, in a host that cancels threads and handles signals. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"
#include "faddeyeva.h"

enum { LINES = 3000, POINTS = 400000 };

static faddeyeva_line lines[LINES];
static double grid[POINTS], spectrum[POINTS], truth[POINTS];
static atomic_int sums_done, handled_elsewhere, is_over;
static __thread int is_ours;

static int sum(int threads, double *out) {
    memset(out, 0, sizeof spectrum);
    return faddeyeva_add_lines(LINES, lines, POINTS, grid, 25, 6, threads, out);
}

/* The request to cancel is there before the sum starts, and must wait until it is over. */
static void *cancelled(void *threads) {
    pthread_cancel(pthread_self());
    sums_done += sum(*(int *)threads, spectrum) == FADDEYEVA_OK;
    pthread_testcancel();
    return NULL;
}

static void cancelling(int threads) {
    pthread_t thread;
    void *result = NULL;
    sums_done = 0;
    CHECK(pthread_create(&thread, NULL, cancelled, &threads) == 0 && pthread_join(thread, &result) == 0);
    CHECK(result == PTHREAD_CANCELED && sums_done == 1 && memcmp(spectrum, truth, sizeof truth) == 0);
}

static void handler(int signal) {
    (void)signal;
    handled_elsewhere += !is_ours;
}

/* A signal to the process goes to any thread that does not block it. Of ours, only the one that sums takes it. */
static void *pester(void *unused) {
    while (!is_over) kill(getpid(), SIGUSR1), usleep(50);
    return unused;
}

static void *summing(void *unused) {
    sigset_t signals;
    is_ours = 1;
    sigemptyset(&signals), sigaddset(&signals, SIGUSR2);
    pthread_sigmask(SIG_SETMASK, &signals, NULL);
    for (int round = 0; round < 40; round++) CHECK(sum(4, spectrum) == FADDEYEVA_OK);
    pthread_sigmask(SIG_SETMASK, NULL, &signals);
    CHECK(sigismember(&signals, SIGUSR2) && !sigismember(&signals, SIGUSR1));
    is_over = 1;
    return unused;
}

static void signalling(void) {
    pthread_t threads[2];
    sigset_t signals;
    sigemptyset(&signals), sigaddset(&signals, SIGUSR1);
    signal(SIGUSR1, handler);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    CHECK(pthread_create(threads, NULL, pester, NULL) == 0 && pthread_create(threads + 1, NULL, summing, NULL) == 0);
    CHECK(pthread_join(threads[0], NULL) == 0 && pthread_join(threads[1], NULL) == 0 && handled_elsewhere == 0);
}

int main(void) {
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){j * 0.1, 1, 0.001, 0.007, 0};
    for (int j = 0; j < POINTS; j++) grid[j] = j * 0.00075;
    CHECK(sum(1, truth) == FADDEYEVA_OK);
    for (int round = 0; round < 5; round++) cancelling(0), cancelling(2), cancelling(8);
    signalling();
    return summary();
}

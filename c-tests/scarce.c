/* The line sum in a host that is short of memory. Under any limit it must give the whole sum, or status -3 and nothing.
 * With LOADED defined, the program is not linked to the library, and opens it with dlopen. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"
#include "faddeyeva.h"

enum { LINES = 3000, POINTS = 20000, STEP = 4096, MOST = 24 << 20 };
enum { SUMMED = 10, REFUSED, WRONG };

static __typeof__(faddeyeva_add_lines) *add_lines;
static faddeyeva_line lines[LINES];
static double grid[POINTS], spectrum[POINTS];
static const double zeros[POINTS];
static double *truth;

/* More than a helper's own stack, as in a Fortran host with threadprivate arrays. */
__thread char private_array[3 << 20];

static size_t bytes_in_use(void) {
    size_t pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (fscanf(file, "%zu", &pages) != 1) abort();
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
}

/* Each sum is in a process of its own, which has never had a second thread. */
static int outcome(size_t spare, int threads) {
    int status = 0;
    if (fork() == 0) {
        const struct rlimit limit = {bytes_in_use() + spare, RLIM_INFINITY};
        setrlimit(RLIMIT_AS, &limit);
        status = add_lines(LINES, lines, POINTS, grid, 25, 4, threads, spectrum);
        if (status == FADDEYEVA_OK) _exit(memcmp(spectrum, truth, sizeof spectrum) ? WRONG : SUMMED);
        _exit(status == FADDEYEVA_NO_MEMORY && !memcmp(spectrum, zeros, sizeof spectrum) ? REFUSED : WRONG);
    }
    wait(&status);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

int main(void) {
    int pipe_ends[2], refusals = 0, last = 0;
#ifdef LOADED
    *(void **)&add_lines = dlsym(dlopen("libfaddeyeva.so.0", RTLD_NOW), "faddeyeva_add_lines");
#else
    add_lines = faddeyeva_add_lines;
#endif
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){j * 7 % LINES * 0.1, 1, 0.001, 0.07, 0};
    for (int j = 0; j < POINTS; j++) grid[j] = j * 0.015;

    /* The true sum comes from a child too, so that this process has no freed memory for the others to use. */
    CHECK(pipe(pipe_ends) == 0);
    if (fork() == 0) {
        add_lines(LINES, lines, POINTS, grid, 25, 4, 1, spectrum);
        _exit(write(pipe_ends[1], spectrum, sizeof spectrum) != sizeof spectrum);
    }
    truth = malloc(sizeof spectrum);
    CHECK(fread(truth, sizeof spectrum, 1, fdopen(pipe_ends[0], "r")) == 1 && wait(NULL) > 0);

    for (size_t spare = 0; spare <= MOST; spare += STEP) {
        last = outcome(spare, 2);
        if (last != SUMMED && last != REFUSED) printf("with %zu bytes to spare: %d\n", spare, last);
        CHECK(last == SUMMED || last == REFUSED);
        refusals += last == REFUSED;
    }
    for (size_t spare = 0; spare <= MOST; spare += spare / 4 + STEP) CHECK((unsigned)(outcome(spare, 0) - SUMMED) <= 1);
    CHECK(refusals > 0 && last == SUMMED);
    return summary();
}

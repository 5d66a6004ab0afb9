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
static __typeof__(faddeyeva_add_bin_means) *add_bin_means;
static faddeyeva_line lines[LINES];
static double grid[POINTS], spectrum[POINTS];
static const double zeros[POINTS];
static double *truth;

/* More than a helper's own stack, as in a Fortran host with threadprivate arrays. */
__thread char private_array[3 << 20];

/* FADDEYEVA_ADD_LINES of the Fortran include file, which has to gather the lines first. The header leaves it out. */
typedef void sum_of_fields(int m, const double *center, const double *strength, const double *doppler, const double *lorentz,
                           int n, const double *grid, double cutoff, double *spectrum, int sdgts, int *status);
static sum_of_fields *include_file_sum;

static int through_include_file(size_t m, const faddeyeva_line *list, size_t n, const double *points, double cutoff,
                                int sdgts, int threads, double *sums) {
    static double center[LINES], strength[LINES], doppler[LINES], lorentz[LINES];
    int status;
    (void)threads;
    for (size_t j = 0; j < m; j++) {
        center[j] = list[j].center, strength[j] = list[j].strength;
        doppler[j] = list[j].doppler_hwhm, lorentz[j] = list[j].lorentz_hwhm;
    }
    include_file_sum(m, center, strength, doppler, lorentz, n, points, cutoff, sums, sdgts, &status);
    return status;
}

static int over_bins(size_t m, const faddeyeva_line *list, size_t n, const double *edges, double cutoff, int sdgts,
                     int threads, double *means) {
    return add_bin_means(m, list, n - 1, edges, cutoff, sdgts, threads, NULL, means);
}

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

/* The true sum comes from a child too, so that this process has no freed memory for the others to use. */
static void find_truth(void) {
    int pipe_ends[2];
    CHECK(pipe(pipe_ends) == 0);
    if (fork() == 0) {
        add_lines(LINES, lines, POINTS, grid, 25, 4, 1, spectrum);
        _exit(write(pipe_ends[1], spectrum, sizeof spectrum) != sizeof spectrum);
    }
    CHECK(fread(truth, sizeof spectrum, 1, fdopen(pipe_ends[0], "r")) == 1 && wait(NULL) > 0);
}

int main(void) {
    int refusals = 0, last = 0;
#ifdef LOADED
    void *library = dlopen("libfaddeyeva.so.0", RTLD_NOW);
    *(void **)&add_lines = dlsym(library, "faddeyeva_add_lines");
    *(void **)&add_bin_means = dlsym(library, "faddeyeva_add_bin_means");
    *(void **)&include_file_sum = dlsym(library, "faddeyeva_fi_sum_d4");
#else
    extern sum_of_fields faddeyeva_fi_sum_d4;
    include_file_sum = faddeyeva_fi_sum_d4;
    add_lines = faddeyeva_add_lines;
    add_bin_means = faddeyeva_add_bin_means;
#endif
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){j * 7 % LINES * 0.1, 1, 0.001, 0.07, 0};
    for (int j = 0; j < POINTS; j++) grid[j] = j * 0.015;

    truth = malloc(sizeof spectrum);
    find_truth();

    for (size_t spare = 0; spare <= MOST; spare += STEP) {
        last = outcome(spare, 2);
        if (last != SUMMED && last != REFUSED) printf("with %zu bytes to spare: %d\n", spare, last);
        CHECK(last == SUMMED || last == REFUSED);
        refusals += last == REFUSED;
    }
    for (size_t spare = 0; spare <= MOST; spare += spare / 4 + STEP) CHECK((unsigned)(outcome(spare, 0) - SUMMED) <= 1);
    CHECK(refusals > 0 && last == SUMMED);

    add_lines = through_include_file;
    CHECK(outcome(0, 1) == REFUSED && outcome(MOST, 1) == SUMMED);
    for (size_t spare = 0; spare <= MOST; spare += spare / 16 + STEP) CHECK((unsigned)(outcome(spare, 1) - SUMMED) <= 1);

    add_lines = over_bins;
    find_truth();
    CHECK(outcome(0, 1) == REFUSED && outcome(MOST, 1) == SUMMED);
    for (size_t spare = 0; spare <= MOST; spare += spare / 16 + STEP) CHECK((unsigned)(outcome(spare, 2) - SUMMED) <= 1);
    return summary();
}

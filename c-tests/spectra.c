/* The line sum's options and the Hartmann-Tran profile, through the C interface. */
#define _DEFAULT_SOURCE
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"
#include "faddeyeva.h"

/* I at offset -0.02 with widths 0.005 and 0.03, and the Voigt profile at (1, 2, 0.5), from Arb. */
static const faddeyeva_collisions COLLISIONS = {-0.003, 0.004, 0.001, 0.012, 0, 0.3};
static const double RE = 8.0817047148402228, IM = -4.5420861422437668, VOIGT = 0.1643740843786248;

static void hartmann_tran(void) {
    const faddeyeva_collisions bad = {0, 1, 0, 0, 0, 0};
    double offset[3] = {-0.02, -0.02, -0.02}, im[3] = {7, 7, 7}, one;
    CLOSE(faddeyeva_hartmann_tran_d(-0.02, 0.005, 0.03, &COLLISIONS, 11, &one), RE, 1e-11);
    CLOSE(one, IM, 2e-11);
    CLOSE(faddeyeva_hartmann_tran_d(1, 2, 0.5, NULL, 99, NULL), VOIGT, 1e-11);
    CHECK(isnan(faddeyeva_hartmann_tran_d(1, 1, 1, &bad, 6, &one)) && isnan(one));
    CHECK(faddeyeva_hartmann_tran_array_d(3, offset, 1, 1, &bad, 6, offset, im) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_hartmann_tran_array_d(3, NULL, 1, 1, NULL, 6, offset, im) == FADDEYEVA_INVALID);
    CHECK(offset[0] == -0.02 && im[0] == 7);
    CHECK(faddeyeva_hartmann_tran_array_d(0, NULL, 1, 1, NULL, 3, NULL, NULL) == FADDEYEVA_SDGTS_RAISED);
    CHECK(faddeyeva_hartmann_tran_array_d(3, offset, 1, 1, NULL, 11, NULL, NULL) == FADDEYEVA_OK);
    CHECK(faddeyeva_hartmann_tran_array_d(3, offset, 0.005, 0.03, &COLLISIONS, 12, offset, im) == FADDEYEVA_SDGTS_LOWERED);
    CLOSE(offset[2], RE, 1e-11);
    CLOSE(im[2], IM, 2e-11);
    offset[0] = 0;
    CHECK(faddeyeva_hartmann_tran_array_d(1, offset, 1e-320, 0, NULL, 12, offset, NULL) == FADDEYEVA_OVERFLOW);
    CLOSE(faddeyeva_hartmann_tran_beta_d(0, 1, 0), 0.5762, 1e-14);
}

/* A caller compiled with a shorter struct. It is on the heap, where Valgrind watches its end. */
static double with_size(size_t size, int *status) {
    const faddeyeva_line line = {0, 1, 2, 0.5, 0};
    const faddeyeva_collisions none = {0, 0, 0, 0, 0, 0};
    const double grid = 1, short_cutoff = 0.5, long_cutoff = 9;
    const faddeyeva_sum_options full = {size, size == offsetof(faddeyeva_sum_options, collisions) ? &short_cutoff : &long_cutoff, &none, 1, 0, 0, NULL};
    faddeyeva_sum_options *options = calloc(1, size < sizeof size ? sizeof size : size);
    double sum = 0;
    memcpy(options, &full, size < sizeof full ? size : sizeof full);
    *status = faddeyeva_add_lines_with(1, &line, 1, &grid, 1, 13, 1, options, &sum);
    free(options);
    return sum;
}

static void options_of_any_size(void) {
    int status;
    CLOSE(with_size(0, &status), VOIGT, 1e-13);
    CLOSE(with_size(offsetof(faddeyeva_sum_options, cutoffs), &status), VOIGT, 1e-13);
    CHECK(with_size(offsetof(faddeyeva_sum_options, collisions), &status) == 0 && status == FADDEYEVA_OK);
    CLOSE(with_size(offsetof(faddeyeva_sum_options, subtract_pedestal), &status), VOIGT, 1e-11);
    CHECK(status == FADDEYEVA_SDGTS_LOWERED);
    CHECK(fabs(with_size(sizeof(faddeyeva_sum_options), &status)) < 1e-11 * VOIGT);
    CHECK(fabs(with_size(sizeof(faddeyeva_sum_options) + 64, &status)) < 1e-11 * VOIGT);
}

static void faults(void) {
    const faddeyeva_line lines[2] = {{0, 1, 1, 1, 0}, {0, 1, 1, 1, 0}};
    const faddeyeva_collisions collisions[2] = {{0, 0, 0, 0, 0, 0}, {0, 0, 0, -1, 0, 0}};
    const double cutoffs[2] = {1, -1}, grid = 0;
    faddeyeva_sum_options options = {sizeof options, cutoffs, NULL, 0, 0, 0, NULL};
    double sum = 7;
    size_t index = 7;
    CHECK(faddeyeva_add_lines_with(2, lines, 1, &grid, 1, 6, 1, &options, &sum) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_lines_with(2, lines, 1, &grid, 1, 1, &options, &index) == FADDEYEVA_FAULT_CUTOFFS && index == 1);
    options.cutoffs = NULL, options.collisions = collisions, index = 7;
    CHECK(faddeyeva_add_lines_with(2, lines, 1, &grid, 1, 6, 1, &options, &sum) == FADDEYEVA_INVALID && sum == 7);
    CHECK(faddeyeva_check_lines_with(2, lines, 1, &grid, 1, 1, &options, &index) == FADDEYEVA_FAULT_COLLISIONS && index == 1);
}

/* A caller from a later release, which has set an option that this library does not know. */
static void unknown_options(void) {
    const faddeyeva_line line = {0, 1, 2, 0.5, 0};
    struct { faddeyeva_sum_options known; double later; } options = {{0, NULL, NULL, 0, 0, 0, NULL}, 1};
    double grid = 1, sum = 7;
    options.known.size = sizeof options;
    CHECK(faddeyeva_add_lines_with(1, &line, 1, &grid, 1, 6, 1, &options.known, &sum) == FADDEYEVA_INVALID && sum == 7);
    CHECK(faddeyeva_check_lines_with(1, &line, 1, &grid, 1, 1, &options.known, NULL) == FADDEYEVA_FAULT_OPTIONS);
}

static void wing_and_derivative(void) {
    const faddeyeva_line lines[2] = {{0, 0, 1, 1, 0}, {0, 3, 2, 0.5, 0}};
    const faddeyeva_collisions none[2] = {{0, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0}};
    faddeyeva_line rates[2] = {{0, 0, 0, 0, 0}, {0, 2, 0, 0, 0}};
    faddeyeva_wing_segment wing[2] = {{0.5, 0.25, 2}, {1, 0, 0}};
    faddeyeva_sum_options options = {sizeof options, NULL, NULL, 0, 0, 2, NULL};
    double grid = 1, sum = 0, slope = 0;
    size_t index = 7;
    CHECK(faddeyeva_check_lines_with(2, lines, 1, &grid, 9, 1, &options, &index) == FADDEYEVA_FAULT_WING && index == 0);
    options.wing = wing;
    CHECK(faddeyeva_add_lines_with(2, lines, 1, &grid, 9, 13, 1, &options, &sum) == FADDEYEVA_OK);
    CLOSE(sum, 3 * VOIGT * 0.25 * exp(-1), 1e-13);
    CHECK(faddeyeva_add_derivative(2, lines, rates, 1, &grid, 9, 14, 1, &options, &slope) == FADDEYEVA_SDGTS_LOWERED);
    CLOSE(slope, 2 * VOIGT * 0.25 * exp(-1), 1e-12);

    sum = 7, wing[1].offset = 0.5;
    CHECK(faddeyeva_add_lines_with(2, lines, 1, &grid, 9, 6, 1, &options, &sum) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_lines_with(2, lines, 1, &grid, 9, 1, &options, &index) == FADDEYEVA_FAULT_WING && index == 1);
    options.n_wing = 0, options.collisions = none;
    CHECK(faddeyeva_add_derivative(2, lines, rates, 1, &grid, 9, 6, 1, &options, &sum) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_derivative(2, lines, rates, 1, &grid, 9, 1, &options, NULL) == FADDEYEVA_FAULT_COLLISIONS);
    CHECK(faddeyeva_add_derivative(2, lines, NULL, 1, &grid, 9, 6, 1, NULL, &sum) == FADDEYEVA_INVALID);
    rates[1].center = INFINITY, index = 7;
    CHECK(faddeyeva_add_derivative(2, lines, rates, 1, &grid, 9, 6, 1, NULL, &sum) == FADDEYEVA_INVALID && sum == 7);
    CHECK(faddeyeva_check_derivative(2, lines, rates, 1, &grid, 9, 1, NULL, &index) == FADDEYEVA_FAULT_RATES && index == 1);
}

/* With a grid that is vouched for, the sums that no line reaches are not even read. */
static void only_what_is_reached(void) {
    const size_t page = sysconf(_SC_PAGESIZE), each = page / sizeof(double), n = 3 * each;
    const faddeyeva_line line = {1.5 * each - 0.5, 1, 2, 0.5, 0};
    const faddeyeva_sum_options options = {sizeof options, NULL, NULL, 0, 1, 0, NULL};
    double *grid = malloc(3 * page), *plain = calloc(3, page);
    double *spectrum = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(mprotect(spectrum + each, page, PROT_READ | PROT_WRITE) == 0);
    for (size_t j = 0; j < n; j++) grid[j] = j;
    CHECK(faddeyeva_add_lines_with(1, &line, n, grid, each / 2, 6, 2, &options, spectrum) == FADDEYEVA_OK);
    CHECK(faddeyeva_add_lines(1, &line, n, grid, each / 2, 6, 1, plain) == FADDEYEVA_OK);
    CHECK(spectrum[each] > 0 && memcmp(spectrum + each, plain + each, page) == 0);
    munmap(spectrum, 3 * page), free(grid), free(plain);
}

/* Unmerged lines and near multipoles, with each option, in arrays on the heap, whose ends Valgrind watches. */
static void through_the_lattice(size_t n_lines) {
    enum { POINTS = 301 };
    faddeyeva_line *lines = malloc(n_lines * sizeof *lines), *rates = calloc(n_lines, sizeof *rates);
    faddeyeva_collisions *collisions = calloc(n_lines, sizeof *collisions);
    double *cutoffs = malloc(n_lines * sizeof *cutoffs), *grid = malloc(POINTS * sizeof *grid);
    const faddeyeva_wing_segment wing = {60, 0.5, 0.01};
    for (size_t j = 0; j < n_lines; j++) {
        /* Only those at 0 have a strength, or a rate. */
        const faddeyeva_line line = {j % 3 ? 0.01 * (j * 7 % 500) : 0, j % 3 == 0, 2, 0.5, 0};
        lines[j] = line, rates[j].strength = line.strength, cutoffs[j] = 100 + j % 11;
    }
    collisions[1].gamma2 = 0.1;
    for (int j = 0; j < POINTS; j++) grid[j] = j - 150;
    for (int choice = 0; choice < 10; choice++) {
        const faddeyeva_sum_options options = {sizeof options, choice / 2 == 1 ? cutoffs : NULL, choice / 2 == 2 ? collisions : NULL,
                                               0, choice % 2, choice / 2 == 3, &wing};
        const int sdgts = choice % 2 ? 4 : 9;
        double *sums = calloc(POINTS, sizeof *sums);
        if (choice < 8) CHECK(faddeyeva_add_lines_with(n_lines, lines, POINTS, grid, 120, sdgts, 2, &options, sums) == FADDEYEVA_OK);
        else CHECK(faddeyeva_add_derivative(n_lines, lines, rates, POINTS, grid, 120, sdgts, 1, &options, sums) == FADDEYEVA_OK);
        CLOSE(sums[151], (n_lines + 2) / 3 * VOIGT, pow(10, -sdgts));
        CHECK(sums[55] > 0 && sums[29] == 0);
        free(sums);
    }
    free(lines), free(rates), free(collisions), free(cutoffs), free(grid);
}

int main(void) {
    through_the_lattice(41);
    through_the_lattice(12001);
    hartmann_tran();
    options_of_any_size();
    faults();
    unknown_options();
    wing_and_derivative();
    only_what_is_reached();
    return summary();
}

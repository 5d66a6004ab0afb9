/* A new thread on Windows starts in the default floating-point mode, and not in that of the thread that made it.
 * The bits of a sum must depend neither on its threads nor on the caller's mode. */
#include <float.h>
#include <string.h>
#include <xmmintrin.h>

#include "check.h"
#include "faddeyeva.h"

enum { LINES = 3000, POINTS = 400000 };
/* Bits of the control register MXCSR. */
enum { FLUSH = 0x8040, DOWNWARD = 0x2000, UPWARD = 0x4000, FLAGS = 0x3f };

static faddeyeva_line lines[LINES];
static double grid[POINTS], usual[POINTS], in_mode[POINTS];

static void sum(unsigned mode, int threads, double *spectrum) {
    const unsigned before = _mm_getcsr();
    memset(spectrum, 0, sizeof usual);
    _mm_setcsr(before | mode);
    const int status = faddeyeva_add_lines(LINES, lines, POINTS, grid, 25, 6, threads, spectrum);
    const unsigned after = _mm_getcsr();
    _mm_setcsr(before);
    CHECK(status == FADDEYEVA_OK && (after | FLAGS) == (before | mode | FLAGS));
}

static void check_mode(unsigned mode) {
    for (int threads = 1; threads <= 4; threads++) {
        sum(mode, threads, in_mode);
        CHECK(memcmp(usual, in_mode, sizeof usual) == 0);
    }
}

int main(void) {
    /* Gaussians that are far apart, so that their wings fall through the subnormal numbers. */
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){j * 0.1, 1, 0.001, 0, 0};
    for (int j = 0; j < POINTS; j++) grid[j] = j * 0.00075;
    sum(0, 1, usual);
    /* Without these, flushing could change nothing. */
    int subnormals = 0;
    for (int j = 0; j < POINTS; j++) subnormals += usual[j] > 0 && usual[j] < DBL_MIN;
    CHECK(subnormals > 100);
    check_mode(FLUSH);
    check_mode(DOWNWARD);
    check_mode(UPWARD);
    return summary();
}

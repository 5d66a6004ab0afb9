/* The library inside a demanding host: traps on, flush-to-zero on, and little stack. Run from the project's root. */
#define _GNU_SOURCE
#include <float.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define FADDEYEVA_NO_COMPLEX
#include "check.h"
#include "environment.h"
#include "faddeyeva.h"

static const double SIZES[] = {
    0,    4.9e-324, DBL_MIN, 1e-303, 1e-300, 1e-160, 1e-44, FLT_MIN, 2e-34, 1e-29, 1e-20, 2e-15, 1e-9,  1e-3,    0.3,
    0.5,  1,        3,       5.4,    6.5,    7.7,    8.9,   9.4,     9.9,   12,    17.2,  24.4,  26.62, 26.9,    40,
    500,  1e5,      4e8,     9e8,    1.9e9,  1e12,   9e17,  3e19,    9e24,  1e30,  FLT_MAX, 1e40, 4e74,  9e74,   1.9e75,
    1e100, 1e153,   2e154,   1e200,  DBL_MAX, INFINITY, NAN};
enum { COUNT = 2 * sizeof SIZES / sizeof *SIZES, POINTS = COUNT * COUNT };

static double value_d[COUNT];
static float value_s[COUNT];

/* Every function at every pair of values, in scalar calls, short arrays and long ones. */
#define EVERYTHING(real, s)                                                                                            \
    static void everything_##s(int digits) {                                                                           \
        static faddeyeva_complex_##s z[POINTS], out[POINTS];                                                           \
        static real a[3 * POINTS], b[POINTS];                                                                          \
        void (*const scalars[])(real, real, int, faddeyeva_complex_##s *, int *) = {                                   \
            faddeyeva_erf_##s,    faddeyeva_erfc_##s,     faddeyeva_erfcx_##s,         faddeyeva_erfi_##s,             \
            faddeyeva_dawson_##s, faddeyeva_plasma_z_##s, faddeyeva_plasma_z_prime_##s};                               \
        int stat;                                                                                                      \
        for (int j = 0; j < POINTS; j++) {                                                                             \
            const real x = z[j].re = value_##s[j % COUNT], y = z[j].im = value_##s[j / COUNT];                         \
            const faddeyeva_complex_##s same[16] = {z[j], z[j], z[j], z[j], z[j], z[j], z[j], z[j],                    \
                                                    z[j], z[j], z[j], z[j], z[j], z[j], z[j], z[j]};                   \
            faddeyeva_v2_##s(x, y, digits, out, NULL, NULL, NULL);                                                     \
            faddeyeva_v2_##s(x, y, digits, out, a, b, &stat);                                                          \
            faddeyeva_alg916_##s(x, y, digits, out, a, b, &stat);                                                      \
            faddeyeva_v2_array_##s(1 + j % 16, same, digits, out, NULL, NULL, NULL);                                   \
            faddeyeva_v2_array_##s(1 + j % 16, same, digits, out, a, b, NULL);                                         \
            /* Enough points for a vector, in which some are on the poles. */                                          \
            const real xs[9] = {0, x, 1e-30, x, 11, x, 0.4, x, x}, ys[9] = {2e-5, y, 3, y, 2e-8, y, 1e-3, y, y};       \
            faddeyeva_voigt_points_##s(9 - j % 2, xs, ys, digits, a, j % 3 ? NULL : b);                                \
            faddeyeva_voigt_array_##s(9, xs, y, digits, a, j % 3 ? NULL : b);                                          \
            faddeyeva_profile_##s(x, y, y, digits, NULL);                                                              \
            faddeyeva_voigt_##s(x, y, digits);                                                                         \
            faddeyeva_voigt_points_##s(1, &x, &y, digits, a, j % 2 ? b : NULL);                                        \
            faddeyeva_profile_points_##s(1, value_##s + j % 97, &x, &y, digits, b, j % 2 ? a : NULL);                  \
            faddeyeva_voigt_array_##s(1, &x, y, digits, a, j % 2 ? b : NULL);                                          \
            for (int k = 0; k < 7; k++) scalars[k](x, y, digits, out, &stat);                                          \
            faddeyeva_wofz_##s(x, y, out, j % 2 ? &stat : NULL);                                                       \
            faddeyeva_wofz_array_##s(1 + j % 16, same, out, NULL);                                                     \
            faddeyeva_profile_hwhm_##s(x, y);                                                                          \
            for (int k = j % 5; k < COUNT; k += 5) faddeyeva_profile_##s(value_##s[k], x, y, digits, k % 4 < 2 ? a : NULL); \
            if (j % 7 == 0) faddeyeva_profile_array_##s(COUNT, value_##s, x, y, digits, b, j % 2 ? a : NULL);          \
        }                                                                                                              \
        for (int j = 0; j < COUNT; j++) {                                                                              \
            faddeyeva_erfcx_real_##s(value_##s[j]);                                                                    \
            faddeyeva_erfi_real_##s(value_##s[j]);                                                                     \
            faddeyeva_dawson_real_##s(value_##s[j]);                                                                   \
            faddeyeva_voigt_array_##s(COUNT, value_##s, value_##s[j], digits, a, j % 2 ? b : NULL);                    \
        }                                                                                                              \
        faddeyeva_v2_array_##s(POINTS, z, digits, out, NULL, NULL, NULL);                                              \
        faddeyeva_v2_array_##s(POINTS, z, digits, out, a, b, NULL);                                                    \
        faddeyeva_wofz_array_##s(POINTS, z, out, NULL);                                                                \
        faddeyeva_erfc_array_##s(POINTS, z, digits, out, NULL);                                                        \
        faddeyeva_erfcx_array_##s(POINTS, z, digits, out, NULL);                                                       \
        faddeyeva_plasma_z_prime_array_##s(POINTS, z, digits, out, NULL);                                              \
    }
EVERYTHING(double, d)
EVERYTHING(float, s)

/* So many lines go through the lattice. */
enum { MANY = 12 };

static void line_sums(void) {
    static double grid[200], spectrum[200];
    memset(spectrum, 0, sizeof spectrum);
    for (int j = 0; j < 200; j++) grid[j] = j - 100;
    for (int j = 0; j < POINTS; j += 3) {
        const faddeyeva_line line = {value_d[j % 31], value_d[j % 97], value_d[j % COUNT], value_d[j / COUNT], j % 2};
        const faddeyeva_line rate = {value_d[j % 89], value_d[j % 83], value_d[j % 79], value_d[j % 73], value_d[j % 71]};
        const faddeyeva_wing_segment wing[2] = {{value_d[2 * (j % 23)], value_d[2 * (j % 50)], value_d[j % 67]},
                                                {value_d[2 * (j % 23 + 1 + j % 7)], j % 3, value_d[j % 61]}};
        const faddeyeva_sum_options options = {sizeof options, NULL, NULL, j % 7 < 3, 0, j % 5 / 2, wing};
        static faddeyeva_line lines[MANY], rates[MANY];
        for (int k = 0; k < MANY; k++) lines[k] = line, rates[k] = rate, lines[k].center += k % 3;
        faddeyeva_add_lines(1, &line, 200, grid, value_d[j % 101], 6, 1, spectrum);
        faddeyeva_add_lines_with(j % 2 ? 1 : MANY, lines, 20, grid + 90, value_d[2 * (j % 51)], 6, 1, &options, spectrum);
        faddeyeva_add_derivative(j % 4 < 2 ? 1 : MANY, lines, rates, 20, grid + 90, value_d[2 * (j % 51)], 6, 1, &options, spectrum);
        faddeyeva_add_bin_means(j % 32 ? 1 : MANY, lines, 5, grid + 97, value_d[2 * (j % 51)], 4, 1, &options, spectrum);
    }
}

/* Near multipoles and threads, and the deepest way down: narrow lines with no cutoff, seen from very far away. */
static void long_sums(void) {
    enum { LINES = 6000 };
    static faddeyeva_line lines[LINES];
    static double grid[100], spectrum[100];
    const faddeyeva_wing_segment wing[2] = {{1e-6, 1, 1e7}, {1e-5, 1, 0}};
    const faddeyeva_sum_options options = {sizeof options, NULL, NULL, 1, 0, 2, wing};
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){1e-12 * (j * 7 % LINES), 1, 1e-9, 1e-11, 0};
    for (int j = 0; j < 100; j++) grid[j] = j ? 1.5 * grid[j - 1] : 1e-9;
    for (int digits = 6; digits <= 12; digits += 6) {
        CHECK(faddeyeva_add_lines(LINES, lines, 100, grid, INFINITY, digits, 2, spectrum) == FADDEYEVA_OK);
        CHECK(faddeyeva_add_derivative(LINES, lines, lines, 80, grid, INFINITY, digits, 1, &options, spectrum) == FADDEYEVA_OK);
    }
    /* Each of these lines needs an origin of its own, so the means split their work many times over. */
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){1 + 1e-14 * j, 1, 1e-22, 0, 0};
    CHECK(faddeyeva_add_bin_means(LINES, lines, 99, grid, 25, 6, 2, NULL, spectrum) == FADDEYEVA_OK);
}

/* Lines with collisions of every size, most of them valid. */
static void collisions(void) {
    static double grid[40], re[COUNT], im[COUNT], spectrum[40];
    memset(spectrum, 0, sizeof spectrum);
    for (int j = 0; j < 40; j++) grid[j] = j - 20;
    for (int j = 0; j < POINTS; j += 3) {
        const double doppler = value_d[2 * (j % 52)], lorentz = value_d[2 * (j / 52 % 52)], cutoff = value_d[2 * (j % 51)];
        const faddeyeva_collisions line = {value_d[j % 89], value_d[2 * (j % 13)], value_d[j % 79],
                                           value_d[2 * (j % 47)], value_d[j % 73], j % 5 / 4.0};
        const faddeyeva_line one = {value_d[j % 31], 1, doppler, lorentz, j % 2};
        const faddeyeva_sum_options options = {sizeof options, &cutoff, &line, j % 7 < 3, 0, 0, NULL};
        faddeyeva_hartmann_tran_d(value_d[j % 103], doppler, lorentz, j % 4 ? &line : NULL, 4 + j % 8, im);
        faddeyeva_hartmann_tran_array_d(COUNT, value_d, doppler, lorentz, &line, 4 + j % 8, re, im);
        faddeyeva_hartmann_tran_beta_d(doppler, lorentz, value_d[j % 101]);
        faddeyeva_add_lines_with(1, &one, 40, grid, INFINITY, 6, 1, &options, spectrum);
        if (j % 4 == 0) {
            static faddeyeva_line lines[MANY];
            static faddeyeva_collisions all[MANY];
            const faddeyeva_sum_options many = {sizeof many, NULL, all, j % 7 < 3, 0, 0, NULL};
            for (int k = 0; k < MANY; k++) lines[k] = one, all[k] = line;
            faddeyeva_add_lines_with(MANY, lines, 8, grid + 16, cutoff, 6, 1, &many, spectrum);
        }
        faddeyeva_check_lines_with(1, &one, COUNT, value_d, cutoff, 1, &options, NULL);
    }
}

/* With traps on, a fault stops the program. With them off, it would leave a flag. */
static void quiet_under(settings host) {
    /* An emulator is slow, so there each host takes only some of the digits. */
    static int turn;
    const int step = getenv("FADDEYEVA_TEST_EMULATOR") ? 4 : 1, first = 4 + turn++ % step;
    adopt(host);
    const unsigned long before = control_word();
    for (int digits = first; digits <= 13; digits += step) everything_d(digits);
    for (int digits = first; digits <= 6; digits += step) everything_s(digits);
    line_sums();
    long_sums();
    collisions();
    const int is_as_before = control_word() == before && !fetestexcept(FLAGS);
    adopt(USUAL);
    CHECK(is_as_before);
}

static void raised_flags_are_kept(void) {
    faddeyeva_complex_d z = {0, -40};
    volatile double zero = 0;
    adopt(USUAL);
    zero = 1 / zero;
    faddeyeva_v2_array_d(1, &z, 13, &z, NULL, NULL, NULL);
    CHECK(fetestexcept(FLAGS) == FE_DIVBYZERO);
    adopt(USUAL);
}

/* The reference table's normal inputs, with flush-to-zero on during the calls. */
static void accurate_when_flushing(const char *path, int single) {
    const double tiny = single ? FLT_MIN : DBL_MIN, huge = single ? FLT_MAX : DBL_MAX, epsilon = single ? 1e-6 : 1e-13;
    FILE *file = fopen(path, "r");
    char text[400];
    int rows = 0;
    while (file && fgets(text, sizeof text, file)) {
        double x, y, truth[4], size[4];
        const int columns = sscanf(text, "%lf %lf %lf %lf %lf %lf %lf %lf %lf", &x, &y, truth, truth + 1, truth + 2, truth + 3, size, size + 1, size + 2);
        if (columns < 6 || (x != 0 && fabs(x) < tiny) || (y != 0 && fabs(y) < tiny)) continue;
        if (columns == 6) size[0] = truth[0], size[1] = fabs(truth[1]), size[2] = fabs(truth[2]);
        size[3] = 10 * (columns == 6 ? hypot(truth[2], truth[3]) : size[2]);
        size[2] *= 10;
        for (int published = 0; published < 2; published++) {
            faddeyeva_complex_d w;
            faddeyeva_complex_s ws;
            double dx, dy;
            float dxs, dys, xs = single ? x : 0, ys = single ? y : 0;
            adopt((settings){1, 1, FE_TONEAREST});
            (published ? faddeyeva_alg916_d : faddeyeva_v2_d)(x, y, 13, &w, &dx, &dy, NULL);
            (published ? faddeyeva_alg916_s : faddeyeva_v2_s)(xs, ys, 6, &ws, &dxs, &dys, NULL);
            adopt(USUAL);
            const double got[2][4] = {{w.re, w.im, dx, dy}, {ws.re, ws.im, dxs, dys}};
            for (int k = 0; k < (published ? 2 : 4); k++) {
                const int within = size[k] > huge / 2 || fabs(got[single][k] - truth[k]) <= (1 + published) * epsilon * size[k] + tiny;
                if (!within) printf("quantity %d at %.17g %.17g: %.17g for %.17g\n", k, x, y, got[single][k], truth[k]);
                CHECK(within);
            }
        }
        const volatile float narrow_x = single ? x : 0, narrow_y = single ? y : 0;
        faddeyeva_complex_d full;
        faddeyeva_complex_s full_single;
        adopt((settings){1, 1, FE_TONEAREST});
        faddeyeva_wofz_d(x, y, &full, NULL);
        faddeyeva_wofz_s(narrow_x, narrow_y, &full_single, NULL);
        adopt(USUAL);
        const double parts[2][2] = {{full.re, full.im}, {full_single.re, full_single.im}};
        const double least_error = single ? (y < 0 ? 2e-7 : FLT_EPSILON) : (y < 0 ? 2e-15 : 4 * DBL_EPSILON);
        for (int k = 0; k < 2; k++) CHECK(size[k] > huge / 2 || fabs(parts[single][k] - truth[k]) <= least_error * size[k] + tiny);
        /* At few digits the poles give V. */
        adopt((settings){1, 1, FE_TONEAREST});
        const double v = single ? faddeyeva_voigt_s(narrow_x, narrow_y, 6) : faddeyeva_voigt_d(x, y, 6);
        adopt(USUAL);
        CHECK(size[0] > huge / 2 || fabs(v - truth[0]) <= 1e-6 * size[0] + tiny);
        rows++;
    }
    CHECK(rows > 500);
    if (file) fclose(file);
}

/* Z and Z' are w and w' times sqrt(pi), so they can be normal where a part of w is flushed. Flushing may cost them no
 * more than the smallest normal number. The scans pass through every place where a part falls below that number. */
#define PLASMA_WHEN_FLUSHING(real, s, tiny, gaussian_end)                                                              \
    static void plasma_when_flushing_##s(int digits) {                                                                 \
        enum { STEPS = 1500 };                                                                                         \
        static faddeyeva_complex_##s z[6 * STEPS], flushed[6 * STEPS], kept[6 * STEPS];                                \
        for (int j = 0; j < STEPS; j++) {                                                                              \
            const real small = tiny * pow(1.02, j), fading = gaussian_end + 4e-4 * j;                                  \
            const faddeyeva_complex_##s some[6] = {{small, 0.1}, {small, 9},  {small, 500},                            \
                                                   {500, small}, {30, small}, {fading, 0}};                            \
            memcpy(z + 6 * j, some, sizeof some);                                                                      \
        }                                                                                                              \
        for (int slope = 0; slope < 2; slope++) {                                                                      \
            int (*const call)(size_t, const faddeyeva_complex_##s *, int, faddeyeva_complex_##s *, int *) =            \
                slope ? faddeyeva_plasma_z_prime_array_##s : faddeyeva_plasma_z_array_##s;                             \
            int misses = 0;                                                                                            \
            adopt((settings){1, 1, FE_TONEAREST});                                                                     \
            call(6 * STEPS, z, digits, flushed, NULL);                                                                 \
            adopt(USUAL);                                                                                              \
            call(6 * STEPS, z, digits, kept, NULL);                                                                    \
            for (int j = 0; j < 6 * STEPS; j++) {                                                                      \
                misses += fabs(flushed[j].re - kept[j].re) > pow(10, -digits) * fabs(kept[j].re) + tiny;               \
                misses += fabs(flushed[j].im - kept[j].im) > pow(10, -digits) * fabs(kept[j].im) + tiny;               \
            }                                                                                                          \
            CHECK(misses == 0);                                                                                        \
        }                                                                                                              \
    }
PLASMA_WHEN_FLUSHING(double, d, DBL_MIN, 26.4)
PLASMA_WHEN_FLUSHING(float, s, FLT_MIN, 9.1)

static void plasma_when_flushing(void) {
    faddeyeva_complex_d z;
    adopt((settings){1, 1, FE_TONEAREST});
    faddeyeva_plasma_z_d(2.3e-308, 0.0916684739, 5, &z, NULL);
    adopt(USUAL);
    /* From Arb. */
    CLOSE(z.re, -3.92404e-308, 1e-4);
    for (int digits = 4; digits <= 13; digits++) plasma_when_flushing_d(digits);
    for (int digits = 4; digits <= 6; digits++) plasma_when_flushing_s(digits);
}

/* Where a part of w falls through the smallest normal number, flushing may cost it no more than that number. */
static void wofz_when_flushing(void) {
    int misses = 0;
    for (int j = 0; j < 20000; j++) {
        const double small = DBL_MIN * pow(1.001, j), fading = 26.4 + 2e-5 * j;
        const faddeyeva_complex_d z[9] = {{small, 0.1}, {small, 5},   {small, 9},  {small, -0.01},    {small, -3},
                                          {30, small},  {500, small}, {fading, 0}, {fading, 1.2e3 * DBL_MIN}};
        faddeyeva_complex_d flushed[9], kept[9];
        adopt((settings){1, 1, FE_TONEAREST});
        faddeyeva_wofz_array_d(9, z, flushed, NULL);
        adopt(USUAL);
        faddeyeva_wofz_array_d(9, z, kept, NULL);
        for (int k = 0; k < 9; k++) misses += fmax(fabs(flushed[k].re - kept[k].re), fabs(flushed[k].im - kept[k].im)) > DBL_MIN;
    }
    CHECK(misses == 0);
}

/* A broad line sets the unit of strength in a sweep, and a line with a Doppler width makes it take three pairs of poles.
 * The numerators of the faint narrow lines are then subnormal in single precision. */
static void faint_lines_when_flushing(void) {
    enum { FAINT = 60 };
    const double start = 0x1p33, point = start + 0.2, gamma = exp2(-12.4);
    for (int power = 20; power < 40; power++) {
        faddeyeva_line lines[FAINT + 2] = {{start + 0.1, 1, 0, 7.9, 0}, {start + 0.25, 0, 0.01, 0.001, 0}};
        for (int j = 2; j < FAINT + 2; j++) lines[j] = (faddeyeva_line){point, ldexp(1, -power), 0, gamma, 0};
        const double offset = point - lines[0].center;
        const double truth = (7.9 / (offset * offset + 7.9 * 7.9) + FAINT * ldexp(1, -power) / gamma) / M_PI;
        double sum = 0;
        adopt((settings){1, 1, FE_TONEAREST});
        faddeyeva_add_lines(FAINT + 2, lines, 1, &point, 1.6, 4, 1, &sum);
        adopt(USUAL);
        CLOSE(sum, truth, 1e-4);
    }
}

#if defined __x86_64__ || defined __aarch64__
/* The wings of these lines pass through the subnormal numbers, and the grid is long enough for several threads. */
static void flushing_moves_no_bit_of_a_sum(void) {
    enum { LINES = 30, LONG = 1 << 18 };
    static double grid[LONG], usual[LONG], flushing[LONG];
    faddeyeva_line lines[LINES];
    for (int j = 0; j < LINES; j++) lines[j] = (faddeyeva_line){0.1 * j, 1e-305, 0.01, 0.01, 0};
    for (int j = 0; j < LONG; j++) grid[j] = 1e-3 * j;
    faddeyeva_add_lines(LINES, lines, LONG, grid, INFINITY, 4, 1, usual);
    CHECK(usual[0] > DBL_MIN && fpclassify(usual[LONG - 1]) == FP_SUBNORMAL);
    for (int threads = 1; threads <= 3; threads++) {
        memset(flushing, 0, sizeof flushing);
        adopt((settings){1, 1, FE_UPWARD});
        faddeyeva_add_lines(LINES, lines, LONG, grid, INFINITY, 4, threads, flushing);
        adopt(USUAL);
        CHECK(memcmp(usual, flushing, sizeof usual) == 0);
    }
}
#endif

/* Arrays of every short length, which end where the memory does. */
static void nothing_past_the_end_is_touched(void) {
    const size_t page = sysconf(_SC_PAGESIZE);
    char *const memory = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *const end = memory + page;
    CHECK(memory != MAP_FAILED && mprotect(end, page, PROT_NONE) == 0);
    for (int n = 1; n <= 70; n++) {
        double *const x = (double *)end - n;
        faddeyeva_complex_s *const z = (faddeyeva_complex_s *)end - n;
        for (int j = 0; j < n; j++) x[j] = 1;
        faddeyeva_voigt_array_d(n, x, 1, 4 + n % 10, x, NULL);
        CHECK(fabs(x[n - 1] / 0.3047442052569126 - 1) < 1e-4);
        for (int j = 0; j < n; j++) z[j].re = z[j].im = 1;
        faddeyeva_v2_array_s(n, z, 4, z, NULL, NULL, NULL);
        CHECK(fabs(z[n - 1].im / 0.20821893820283163 - 1) < 1e-4);
        for (int j = 0; j < n; j++) z[j].re = z[j].im = 1;
        faddeyeva_wofz_array_s(n, z, z, NULL);
        CLOSE(z[n - 1].im, L_1_1, 1e-7);
    }
    munmap(memory, 2 * page);
}

/* The functions that this measures keep their arrays off the stack, so that only the library's frames count. */
enum { STACK = 1 << 20, PAINT = 0x5a };

static void *deepest_calls(void *stack) {
    static faddeyeva_complex_d z[POINTS];
    static double a[POINTS], b[POINTS];
    static float x[POINTS], gradient[3 * POINTS];
    for (int j = 0; j < POINTS; j++) z[j].re = value_d[j % COUNT], z[j].im = value_d[j / COUNT], x[j] = value_s[j % COUNT];
    faddeyeva_plasma_z_prime_array_d(POINTS, z, 13, NULL, NULL);
    faddeyeva_v2_array_d(POINTS, z, 13, z, a, b, NULL);
    faddeyeva_profile_array_s(POINTS, x, 1, 0, 6, x, gradient);
    faddeyeva_profile_points_s(POINTS, x, x, x, 6, x, gradient);
    faddeyeva_wofz_array_d(POINTS, z, NULL, NULL);
    faddeyeva_erf_array_d(POINTS, z, 13, z, NULL);
    line_sums();
    long_sums();
    collisions();
    /* The thread looks at its own stack, since some versions of glibc clear it when the thread ends. */
    char *deepest = stack, *top = __builtin_frame_address(0);
    while (*deepest == PAINT) deepest++;
    return (void *)(top - deepest);
}

#ifdef __x86_64__
/* faddeyeva_wofz_s has no sdgts, so its outputs come one place sooner than those of the other functions. */
static void wofz_of_registers(__m128 x, __m128 y, int sdgts, void *w) {
    void (*const volatile function)(void) = (void (*)(void))faddeyeva_wofz_s;
    (void)sdgts;
    ((void (*)(__m128, __m128, void *, void *))function)(x, y, w, NULL);
}
#endif

/* A float argument is one lane of a register, and the host may have left anything in the other three. */
static void stale_lanes_are_ignored(void) {
#ifdef __x86_64__
    typedef void (*any)(void);
    typedef void (*by_register)(__m128, __m128, __m128, __m128, __m128, __m128, int, void *, void *, void *, void *);
    const any functions[] = {(any)faddeyeva_v2_s,         (any)faddeyeva_voigt_s,          (any)faddeyeva_profile_s,
                             (any)faddeyeva_erf_s,        (any)faddeyeva_plasma_z_prime_s, (any)faddeyeva_alg916_s,
                             (any)faddeyeva_erfcx_real_s, (any)faddeyeva_profile_hwhm_s,   (any)wofz_of_registers};
    float out[3], slopes[2];
    for (int k = 0; k < 9; k++) {
        adopt(USUAL);
        for (int j = 0; j < 6 * POINTS; j++) {
            const float stale = (float[]){FLT_MAX, INFINITY, 0}[j / POINTS % 3];
            const __m128 x = _mm_set_ps(stale, -stale, stale, value_s[j % COUNT]);
            const __m128 y = _mm_set_ps(stale, stale, -stale, value_s[j / COUNT % COUNT]);
            float *const slope = j < 3 * POINTS ? NULL : slopes;
            ((by_register)functions[k])(x, y, y, x, y, x, 4 + j % 3, out, slope, slope ? slope + 1 : NULL, NULL);
        }
        CHECK(!fetestexcept(FLAGS));
    }
#endif
}

/* Paints a thread's stack, and sees how much of the paint the calls wear off. */
static void stack_is_small(void) {
    void *stack = aligned_alloc(1 << 16, STACK), *used = NULL;
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, PAINT, STACK);
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, STACK);
    CHECK(pthread_create(&thread, &attributes, deepest_calls, stack) == 0 && pthread_join(thread, &used) == 0);
    printf("stack used: %zu bytes\n", (size_t)used);
    /* The promise is 32 KiB. A quarter is left free, for a compiler whose frames are larger than ours. */
    CHECK((size_t)used <= 24 * 1024);
    free(stack);
}

int main(void) {
    for (int j = 0; j < COUNT; j++) value_s[j] = value_d[j] = j % 2 ? -SIZES[j / 2] : SIZES[j / 2];
    stack_is_small();
    quiet_under((settings){1, 1, FE_TONEAREST});
    quiet_under(USUAL);
    quiet_under((settings){1, 0, FE_UPWARD});
    quiet_under((settings){1, 1, FE_DOWNWARD});
    stale_lanes_are_ignored();
    raised_flags_are_kept();
    nothing_past_the_end_is_touched();
    accurate_when_flushing("tests/data/w_double.txt", 0);
    accurate_when_flushing("tests/data/w_single.txt", 1);
    plasma_when_flushing();
    wofz_when_flushing();
    faint_lines_when_flushing();
#if defined __x86_64__ || defined __aarch64__
    flushing_moves_no_bit_of_a_sum();
#endif
    return summary();
}

/* Values, statuses and pointer rules of the C interface. Arrays are on the heap, where Valgrind watches their ends. */
#include <complex.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "faddeyeva.h"

static void identity(void) {
    const char *backend = faddeyeva_backend();
    CHECK(strcmp(faddeyeva_version(), FADDEYEVA_VERSION) == 0);
    CHECK(!strcmp(backend, "avx512") || !strcmp(backend, "avx2") || !strcmp(backend, "neon") || !strcmp(backend, "baseline"));
}

static void scalar_calls(void) {
    static const int asked[] = {INT_MIN, 3, 4, 6, 7, 13, 14, INT_MAX};
    static const int double_status[] = {1, 1, 0, 0, 0, 0, 2, 2}, single_status[] = {1, 1, 0, 0, 2, 2, 2, 2};
    for (int method = 0; method < 2; method++) {
        for (int k = 0; k < 8; k++) {
            double _Complex w, alone;
            float _Complex ws;
            double dvdx, dvdy, tolerance = (1 + method) * (k < 5 ? 1e-4 : 1e-13);
            int stat;
            (method ? faddeyeva_alg916_d : faddeyeva_v2_d)(1, 1, asked[k], &w, &dvdx, &dvdy, &stat);
            CHECK(stat == double_status[k]);
            CLOSE(creal(w), V_1_1, tolerance);
            CLOSE(dvdx, -0.19305053410816192, 10 * tolerance);
            CLOSE(dvdy, -0.10245288017602414, 20 * tolerance);
            (method ? faddeyeva_alg916_d : faddeyeva_v2_d)(1, 1, asked[k], &alone, NULL, NULL, NULL);
            CLOSE(cimag(alone), L_1_1, tolerance);
            (method ? faddeyeva_alg916_s : faddeyeva_v2_s)(1, 1, asked[k], &ws, NULL, NULL, &stat);
            CHECK(stat == single_status[k]);
            CLOSE(cimagf(ws), L_1_1, (1 + method) * (k < 3 ? 1e-4 : 1e-6));
        }
    }
    faddeyeva_v2_d(1, 1, 13, NULL, NULL, NULL, NULL);
}

/* At -26.62i w fits but dV/dy does not. Only a requested output counts. */
static void overflow(void) {
    double _Complex z[3] = {1, -26.62 * I, -40 * I}, w[3];
    double dvdy[3];
    int stat[3];
    faddeyeva_v2_d(0, -26.62, 13, w, NULL, NULL, stat);
    CHECK(stat[0] == FADDEYEVA_OK && creal(w[0]) > 1.1e308 && isfinite(creal(w[0])));
    faddeyeva_v2_d(0, -26.62, 99, w, NULL, dvdy, stat);
    CHECK(stat[0] == FADDEYEVA_OVERFLOW && dvdy[0] == -INFINITY && isfinite(creal(w[0])));
    faddeyeva_v2_d(NAN, -40, 13, w, NULL, NULL, stat);
    CHECK(stat[0] == FADDEYEVA_OK && isnan(creal(w[0])) && isnan(cimag(w[0])));

    CHECK(faddeyeva_v2_array_d(2, z, 99, w, NULL, NULL, NULL) == FADDEYEVA_SDGTS_LOWERED);
    CHECK(faddeyeva_v2_array_d(3, z, 0, w, NULL, NULL, stat) == FADDEYEVA_OVERFLOW);
    CHECK(stat[0] == FADDEYEVA_SDGTS_RAISED && stat[1] == FADDEYEVA_SDGTS_RAISED && stat[2] == FADDEYEVA_OVERFLOW);
    CHECK(faddeyeva_v2_array_d(3, z, 13, NULL, NULL, dvdy, stat) == FADDEYEVA_OVERFLOW);
    CHECK(stat[0] == FADDEYEVA_OK && stat[1] == FADDEYEVA_OVERFLOW);
    faddeyeva_erfi_d(30, 0, 13, w, stat);
    CHECK(stat[0] == FADDEYEVA_OVERFLOW && creal(w[0]) == INFINITY && cimag(w[0]) == 0);
}

/* The scalar call knows some statuses in advance, and the array call finds each from its result. */
#define STATUSES_AGREE(s, real, digits)                                                                       \
    for (int choice = 0; choice < 4; choice++) {                                                              \
        int same = 1, overflows = 0;                                                                          \
        for (int j = 0; j < 4000; j++) {                                                                      \
            const real _Complex z = j % 10 * 0.7 + I * (1 - j / 10 * 0.08);                                   \
            real _Complex w[2];                                                                               \
            real slope[2] = {0, 0}, *dvdx = choice & 1 ? slope : NULL, *dvdy = choice & 2 ? slope + 1 : NULL; \
            int stat = 7;                                                                                     \
            faddeyeva_v2_##s(creal(z), cimag(z), digits, w, dvdx, dvdy, &stat);                               \
            same &= faddeyeva_v2_array_##s(1, &z, digits, w + 1, dvdx, dvdy, NULL) == stat && w[0] == w[1];   \
            overflows += stat == FADDEYEVA_OVERFLOW;                                                          \
        }                                                                                                     \
        CHECK(same && overflows > 100);                                                                       \
    }

static void statuses_below_the_axis(void) {
    STATUSES_AGREE(d, double, 13)
    STATUSES_AGREE(s, float, 6)
}

/* Every choice of outputs, and in place, against the scalar call. */
static void arrays(size_t n) {
    double _Complex *z = malloc(n * sizeof *z), *w = malloc(n * sizeof *w);
    double *dvdx = malloc(n * sizeof *dvdx), *dvdy = malloc(n * sizeof *dvdy);
    int *stat = malloc(n * sizeof *stat), same = 1;
    for (size_t j = 0; j < n; j++) z[j] = 30 * sin(0.7 * j) * sin(0.1 * j) + I * (j % 7 * 0.4 - 0.8);
    for (int choice = 0; choice < 16; choice++) {
        const int has_w = choice & 1, has_dx = choice & 2, has_dy = choice & 4, in_place = choice & 8;
        for (size_t j = 0; j < n; j++) w[j] = z[j];
        same &= faddeyeva_v2_array_d(n, in_place ? w : z, 9, has_w ? w : NULL, has_dx ? dvdx : NULL, has_dy ? dvdy : NULL, stat) == 0;
        for (size_t j = 0; j < n; j++) {
            double _Complex one;
            double dx, dy;
            faddeyeva_v2_d(creal(z[j]), cimag(z[j]), 9, &one, has_dx ? &dx : NULL, has_dy ? &dy : NULL, NULL);
            same &= w[j] == (has_w ? one : z[j]) && (!has_dx || dvdx[j] == dx) && (!has_dy || dvdy[j] == dy) && stat[j] == 0;
        }
    }
    CHECK(same);
    free(z), free(w), free(dvdx), free(dvdy), free(stat);
}

static void wofz_at_a_point(void) {
    double _Complex w;
    float _Complex single;
    int stat = 7;
    faddeyeva_wofz_d(1, 1, &w, &stat);
    CHECK(stat == FADDEYEVA_OK);
    CLOSE(creal(w), V_1_1, 4e-16);
    CLOSE(cimag(w), L_1_1, 4e-16);
    faddeyeva_wofz_s(1, 1, &single, NULL);
    CHECK(crealf(single) == (float)V_1_1 && cimagf(single) == (float)L_1_1);
    faddeyeva_wofz_d(0, -26.62, &w, &stat);
    CHECK(stat == FADDEYEVA_OK && creal(w) > 1.1e308 && isfinite(creal(w)));
    faddeyeva_wofz_d(0, -40, &w, &stat);
    CHECK(stat == FADDEYEVA_OVERFLOW && creal(w) == INFINITY && cimag(w) == 0);
    faddeyeva_wofz_d(0, -40, NULL, &stat);
    CHECK(stat == FADDEYEVA_OK);
    faddeyeva_wofz_s(0, -10, &single, &stat);
    CHECK(stat == FADDEYEVA_OVERFLOW && crealf(single) == INFINITY);
    faddeyeva_wofz_d(NAN, -40, &w, &stat);
    CHECK(stat == FADDEYEVA_OK && isnan(creal(w)) && isnan(cimag(w)));
    faddeyeva_wofz_d(1, 1, NULL, NULL);
}

/* In place, against the scalar call. Every eleventh point overflows. */
static void wofz_arrays(size_t n) {
    double _Complex *z = malloc(n * sizeof *z), *w = malloc(n * sizeof *w);
    int *stat = malloc(n * sizeof *stat), same = 1;
    for (size_t j = 0; j < n; j++) w[j] = z[j] = j % 11 == 10 ? 1 - 40 * I : 30 * sin(0.7 * j) * sin(0.1 * j) + I * (j % 7 * 0.4 - 0.8);
    CHECK(faddeyeva_wofz_array_d(n, z, NULL, stat) == FADDEYEVA_OK);
    CHECK(faddeyeva_wofz_array_d(n, w, w, stat) == (n > 10 ? FADDEYEVA_OVERFLOW : FADDEYEVA_OK));
    for (size_t j = 0; j < n; j++) {
        double _Complex one;
        int own;
        faddeyeva_wofz_d(creal(z[j]), cimag(z[j]), &one, &own);
        same &= w[j] == one && stat[j] == own;
    }
    CHECK(same);
    free(z), free(w), free(stat);
}

static void invalid_arguments(void) {
    double _Complex z[3] = {7, 7, 7};
    double real[2] = {7, 7};
    int stat = 7;
    CHECK(faddeyeva_v2_array_d(0, NULL, 13, NULL, NULL, NULL, NULL) == FADDEYEVA_OK);
    CHECK(faddeyeva_wofz_array_d(0, NULL, NULL, NULL) == FADDEYEVA_OK);
    CHECK(faddeyeva_wofz_array_d(1, NULL, z, &stat) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_wofz_array_d(2, z, z + 1, NULL) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_v2_array_d(1, NULL, 13, z, real, NULL, &stat) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_v2_array_d((size_t)-1, z, 13, z, NULL, NULL, NULL) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_v2_array_d(2, z, 13, z + 1, NULL, NULL, NULL) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_erf_array_d(1, NULL, 13, z, &stat) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_voigt_array_d(1, NULL, 1, 13, real, NULL) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_profile_array_d(1, NULL, 1, 1, 13, real, NULL) == FADDEYEVA_INVALID);
    CHECK(z[0] == 7 && z[1] == 7 && z[2] == 7 && real[0] == 7 && stat == 7);
}

/* All four forms of a function at 1 + 2i, against Arb's value. */
#define FAMILY(name, truth)                                                                      \
    do {                                                                                         \
        double _Complex z = 1 + 2 * I, one;                                                      \
        float _Complex zs = 1 + 2 * I, single;                                                   \
        int stat = 7;                                                                            \
        faddeyeva_##name##_d(1, 2, 13, &one, &stat);                                             \
        CHECK(stat == FADDEYEVA_OK && cabs(one / (truth) - 1) < 1e-12);                          \
        CHECK(faddeyeva_##name##_array_d(1, &z, 14, &z, &stat) == 2 && stat == 2 && z == one);   \
        faddeyeva_##name##_s(1, 2, 6, &single, NULL);                                            \
        CHECK(cabs(single / (truth) - 1) < 1e-5);                                                \
        CHECK(faddeyeva_##name##_array_s(1, &zs, 6, &zs, NULL) == FADDEYEVA_OK && zs == single); \
    } while (0)

static void family(void) {
    FAMILY(erf, -0.536643565778565 - 5.049143703447035 * I);
    FAMILY(erfc, 1.536643565778565 + 5.049143703447035 * I);
    FAMILY(erfcx, 0.14023958136627795 - 0.2222134401798991 * I);
    FAMILY(erfi, -0.011259006028815025 + 1.0036063427256519 * I);
    FAMILY(dawson, -13.388927316482919 - 11.828715103889593 * I);
    FAMILY(plasma_z, -0.16483432538369436 + 0.3872680773383974 * I);
    FAMILY(plasma_z_prime, -0.12125903987902176 - 0.11519885314201739 * I);
    CLOSE(faddeyeva_erfcx_real_d(2), 0.25539567631050575, 1e-15);
    CLOSE(faddeyeva_erfi_real_d(2), 18.564802414575553, 1e-15);
    CLOSE(faddeyeva_dawson_real_d(2), 0.30134038892379195, 1e-15);
    CLOSE(faddeyeva_erfcx_real_s(2), 0.25539567631050575, 5e-7);
    CLOSE(faddeyeva_erfi_real_s(2), 18.564802414575553, 5e-7);
    CLOSE(faddeyeva_dawson_real_s(2), 0.30134038892379195, 5e-7);
}

/* The profile at (1, 2, 0.5) and its gradient, from Arb. */
static const double PROFILE[4] = {0.1643740843786248, -0.044730921768131524, -0.0454814932596514, -0.05736035218238094};

#define SHAPES(real, s, digits, tolerance)                                                      \
    do {                                                                                        \
        real x[2] = {-1, 1}, l[2], gradient[6];                                                 \
        CHECK(faddeyeva_voigt_array_##s(2, x, 1, digits, x, l) == FADDEYEVA_OK);                \
        CLOSE(x[0], V_1_1, tolerance);                                                          \
        CLOSE(l[0], -L_1_1, tolerance);                                                         \
        CHECK(faddeyeva_voigt_array_##s(2, x, -40, digits, l, NULL) == FADDEYEVA_OVERFLOW);     \
        CLOSE(faddeyeva_profile_##s(1, 2, 0.5, 99, NULL), PROFILE[0], tolerance);               \
        CLOSE(faddeyeva_profile_##s(1, 2, 0.5, digits, gradient), PROFILE[0], tolerance);       \
        x[1] = 1;                                                                               \
        for (int k = 0; k < 3; k++) CLOSE(gradient[k], PROFILE[1 + k], 20 * tolerance);         \
        CHECK(faddeyeva_profile_array_##s(2, x, 2, 0.5, digits, x, gradient) == FADDEYEVA_OK);  \
        CLOSE(x[1], PROFILE[0], tolerance);                                                     \
        for (int k = 0; k < 3; k++) CLOSE(gradient[3 + k], PROFILE[1 + k], 20 * tolerance);     \
        CLOSE(faddeyeva_profile_hwhm_##s(1, 1), 1.637595359627482, tolerance);                  \
        CLOSE(faddeyeva_voigt_##s(1, 1, 99), V_1_1, tolerance);                                 \
        CLOSE(faddeyeva_voigt_##s(1, 1, -1), V_1_1, 1e-4);                                      \
        real ones[2] = {1, 1}, y[2] = {-40, 1}, doppler[2] = {1, 2}, lorentz[2] = {1, 0.5};     \
        CHECK(faddeyeva_voigt_points_##s(2, ones, y, digits, y, l) == FADDEYEVA_OVERFLOW);      \
        CLOSE(y[1], V_1_1, tolerance);                                                          \
        CLOSE(l[1], L_1_1, tolerance);                                                          \
        CHECK(faddeyeva_voigt_points_##s(2, ones, NULL, digits, x, l) == FADDEYEVA_INVALID);    \
        CHECK(faddeyeva_profile_points_##s(2, ones, doppler, lorentz, digits, x, gradient) == 0); \
        CLOSE(x[1], PROFILE[0], tolerance);                                                     \
        CLOSE(gradient[5], PROFILE[3], 20 * tolerance);                                         \
        CHECK(faddeyeva_profile_points_##s(2, ones, ones, NULL, digits, x, NULL) == -2);        \
    } while (0)

static void refused(const faddeyeva_line *lines, const double *grid, double cutoff, int threads, int fault, size_t at) {
    double spectrum[3] = {7, 7, 7};
    size_t index = 7;
    CHECK(faddeyeva_add_lines(2, lines, 3, grid, cutoff, 6, threads, spectrum) == FADDEYEVA_INVALID);
    CHECK(spectrum[0] == 7 && spectrum[1] == 7 && spectrum[2] == 7);
    CHECK(faddeyeva_check_lines(2, lines, 3, grid, cutoff, threads, &index) == fault && index == at);
}

static void line_sum(void) {
    const faddeyeva_line lines[2] = {{200, 3, 2, 0.5, 0}, {100, 1, 1, 1, 0}}, bad[2] = {{0, 1, 1, 1, 0}, {0, 1, 0, 0, 0}};
    const double grid[3] = {0, 150, 201}, unsorted[3] = {0, 2, 1};
    double *long_grid = malloc(301 * sizeof(double)), *spectrum = calloc(301, sizeof(double));
    for (int j = 0; j < 301; j++) long_grid[j] = j;
    CHECK(faddeyeva_add_lines(2, lines, 301, long_grid, 25, 14, 2, spectrum) == FADDEYEVA_SDGTS_LOWERED);
    CLOSE(spectrum[201], 3 * PROFILE[0], 1e-13);
    CHECK(spectrum[150] == 0);
    free(long_grid), free(spectrum);

    CHECK(faddeyeva_add_lines(0, NULL, 0, NULL, INFINITY, 6, 0, NULL) == FADDEYEVA_OK);
    CHECK(faddeyeva_add_lines(2, lines, 3, grid, 1, 6, 1, NULL) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_lines(2, lines, 3, grid, 1, 1, NULL) == FADDEYEVA_FAULT_NONE);
    refused(NULL, grid, 1, 1, FADDEYEVA_FAULT_LINES, 0);
    refused(bad, grid, 1, 1, FADDEYEVA_FAULT_LINES, 1);
    refused(lines, NULL, 1, 1, FADDEYEVA_FAULT_GRID, 0);
    refused(lines, unsorted, 1, 1, FADDEYEVA_FAULT_GRID, 2);
    refused(lines, grid, -1, 1, FADDEYEVA_FAULT_CUTOFF, 0);
    refused(lines, grid, NAN, 1, FADDEYEVA_FAULT_CUTOFF, 0);
    refused(lines, grid, 1, -1, FADDEYEVA_FAULT_THREADS, 0);
}

int main(void) {
    identity();
    scalar_calls();
    wofz_at_a_point();
    for (size_t n = 1; n < 300; n += 1 + n / 8) wofz_arrays(n);
    overflow();
    statuses_below_the_axis();
    for (size_t n = 0; n < 70; n++) arrays(n);
    arrays(2111);
    invalid_arguments();
    family();
    SHAPES(double, d, 13, 1e-13);
    SHAPES(float, s, 6, 1e-6);
    line_sum();
    return summary();
}

/* For Scilab's `call`, which passes everything by address and keeps real and imaginary parts in separate arrays. */
#define FADDEYEVA_NO_COMPLEX
#include "faddeyeva.h"

enum { CHUNK = 512 };

/* Returns in `overflowed` whether a result did. The first `n_derivatives` of dvdx and dvdy are wanted. */
void faddeyeva_scilab(const int *n, const double *x, const double *y, const int *sdgts, const int *n_derivatives,
                      double *v, double *l, double *dvdx, double *dvdy, int *overflowed) {
    faddeyeva_complex_d z[CHUNK];
    *overflowed = 0;
    for (size_t start = 0; start < (size_t)*n; start += CHUNK) {
        const size_t count = *n - start < CHUNK ? *n - start : CHUNK;
        for (size_t j = 0; j < count; j++) z[j].re = x[start + j], z[j].im = y[start + j];
        *overflowed |= faddeyeva_v2_array_d(count, z, *sdgts, z, *n_derivatives > 0 ? dvdx + start : NULL,
                                            *n_derivatives > 1 ? dvdy + start : NULL, NULL) == FADDEYEVA_OVERFLOW;
        for (size_t j = 0; j < count; j++) v[start + j] = z[j].re, l[start + j] = z[j].im;
    }
}

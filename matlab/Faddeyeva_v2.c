/* The MEX gateway, for the interleaved complex interface (-R2018a). Faddeyeva_v2.m has the help text. */
#include <math.h>

#include "faddeyeva.h"
#include "mex.h"

#if !MX_HAS_INTERLEAVED_COMPLEX
#error "Build with -R2018a."
#endif

static int digits_from(const mxArray *sdgts) {
    const int is_number = mxIsNumeric(sdgts) && !mxIsComplex(sdgts) && mxGetNumberOfElements(sdgts) == 1;
    const double value = is_number ? mxGetScalar(sdgts) : NAN;
    if (value != floor(value)) mexErrMsgIdAndTxt("faddeyeva:sdgts", "sdgts must be one whole number.");
    return (int)fmax(0, fmin(value, 99));
}

/* z with every element in memory. Octave has diagonal and permutation matrices, ranges and lazy indices, which
   it hands over as they are stored. Reshaping gives a plain array, and does not copy one that is plain already. */
static const mxArray *plain(const mxArray *z) {
#ifdef HAVE_OCTAVE
    mxArray *arguments[2] = {(mxArray *)z, NULL}, *full, *reshaped;
    mexCallMATLAB(1, &arguments[1], 1, arguments, "size");
    mexCallMATLAB(1, &full, 1, arguments, "full");
    arguments[0] = full;
    mexCallMATLAB(1, &reshaped, 2, arguments, "reshape");
    return reshaped;
#else
    return z;
#endif
}

/* Matlab wants the typed accessors. Those of Octave 7 refuse a complex single array. */
#ifdef HAVE_OCTAVE
#define GET(Kind, array) mxGetData(array)
#define SET(Kind, array, data) mxSetData(array, data)
#else
#define GET(Kind, array) (void *)mxGet##Kind(array)
#define SET(Kind, array, data) mxSet##Kind(array, (void *)(data))
#endif

/* The results get storage of our own, because Octave 7 gives a new interleaved complex array only half the room
   it needs. A real z is widened into w, and w is computed in place. */
#define EVALUATE(real, s, Reals)                                                            \
    static int evaluate_##s(const mxArray *z, int sdgts, int count, mxArray *results[]) {   \
        const size_t n = mxGetNumberOfElements(z);                                          \
        if (n == 0) return FADDEYEVA_OK;                                                    \
        faddeyeva_complex_##s *w = mxMalloc(n * sizeof *w);                                 \
        real *slopes[2] = {NULL, NULL};                                                     \
        SET(Complex##Reals, results[0], w);                                                 \
        for (int k = 1; k < count; k++) {                                                   \
            slopes[k - 1] = mxMalloc(n * sizeof(real));                                     \
            SET(Reals, results[k], slopes[k - 1]);                                          \
        }                                                                                   \
        const void *from = w;                                                               \
        if (mxIsComplex(z)) {                                                               \
            from = GET(Complex##Reals, z);                                                  \
        } else {                                                                            \
            const real *x = GET(Reals, z);                                                  \
            real *parts = (real *)w;                                                        \
            for (size_t j = 0; j < n; j++) parts[2 * j] = x[j], parts[2 * j + 1] = 0;       \
        }                                                                                   \
        return faddeyeva_v2_array_##s(n, from, sdgts, w, slopes[0], slopes[1], NULL);       \
    }
EVALUATE(double, d, Doubles)
EVALUATE(float, s, Singles)

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nrhs < 1 || nrhs > 2 || nlhs > 3) {
        mexErrMsgIdAndTxt("faddeyeva:usage", "Usage: [w, dVdx, dVdy] = Faddeyeva_v2(z, sdgts)");
    }
    if (!(mxIsDouble(prhs[0]) || mxIsSingle(prhs[0])) || mxIsSparse(prhs[0])) {
        mexErrMsgIdAndTxt("faddeyeva:z", "z must be a full array of class double or single, not %s%s.",
                          mxIsSparse(prhs[0]) ? "sparse " : "", mxGetClassName(prhs[0]));
    }
    const int sdgts = nrhs > 1 ? digits_from(prhs[1]) : 4, count = nlhs > 1 ? nlhs : 1;
    const mxArray *z = plain(prhs[0]);

    for (int k = 0; k < count; k++) plhs[k] = mxCreateNumericMatrix(0, 0, mxGetClassID(z), k == 0 ? mxCOMPLEX : mxREAL);
    const int status = (mxIsDouble(z) ? evaluate_d : evaluate_s)(z, sdgts, count, plhs);
    for (int k = 0; k < count; k++) mxSetDimensions(plhs[k], mxGetDimensions(z), mxGetNumberOfDimensions(z));

    /* An overflow would hide a clamp in the status, so the clamp is tested here. */
    const int most = mxIsDouble(z) ? 13 : 6;
    if (sdgts < 4 || sdgts > most) {
        mexWarnMsgIdAndTxt("faddeyeva:clamped", "sdgts must be from 4 to %d; %d was used.", most, sdgts < 4 ? 4 : most);
    }
    if (status == FADDEYEVA_OVERFLOW) mexWarnMsgIdAndTxt("faddeyeva:overflow", "A result overflowed.");
}

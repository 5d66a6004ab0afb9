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

/* Only the call itself differs between the precisions. A real z is widened into w, and w is computed in place. */
#define EVALUATE(real, s)                                                                         \
    static int evaluate_##s(const mxArray *z, int sdgts, void *w, void *dvdx, void *dvdy) {       \
        const size_t n = mxGetNumberOfElements(z);                                                \
        const void *from = mxGetData(z);                                                          \
        if (!mxIsComplex(z)) {                                                                    \
            for (size_t j = 0; j < n; j++) ((faddeyeva_complex_##s *)w)[j] = ((const real *)from)[j]; \
            from = w;                                                                             \
        }                                                                                         \
        return faddeyeva_v2_array_##s(n, from, sdgts, w, dvdx, dvdy, NULL);                       \
    }
EVALUATE(double, d)
EVALUATE(float, s)

/* With storage of our own, because Octave 7 gives a new interleaved complex array only half the room it needs. */
static mxArray *array_like(const mxArray *z, mxComplexity complexity) {
    const size_t size = (mxIsDouble(z) ? sizeof(double) : sizeof(float)) * (complexity == mxCOMPLEX ? 2 : 1);
    mxArray *array = mxCreateNumericMatrix(0, 0, mxGetClassID(z), complexity);
    if (!mxIsEmpty(z)) mxSetData(array, mxMalloc(mxGetNumberOfElements(z) * size));
    mxSetDimensions(array, mxGetDimensions(z), mxGetNumberOfDimensions(z));
    return array;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nrhs < 1 || nrhs > 2 || nlhs > 3) {
        mexErrMsgIdAndTxt("faddeyeva:usage", "Usage: [w, dVdx, dVdy] = Faddeyeva_v2(z, sdgts)");
    }
    const mxArray *z = prhs[0];
    if (!(mxIsDouble(z) || mxIsSingle(z)) || mxIsSparse(z)) {
        mexErrMsgIdAndTxt("faddeyeva:z", "z must be a full array of class double or single, not %s%s.",
                          mxIsSparse(z) ? "sparse " : "", mxGetClassName(z));
    }
    const int sdgts = nrhs > 1 ? digits_from(prhs[1]) : 4;

    void *outputs[3] = {NULL, NULL, NULL};
    for (int k = 0; k < nlhs || k == 0; k++) {
        plhs[k] = array_like(z, k == 0 ? mxCOMPLEX : mxREAL);
        outputs[k] = mxGetData(plhs[k]);
    }
    const int status = (mxIsDouble(z) ? evaluate_d : evaluate_s)(z, sdgts, outputs[0], outputs[1], outputs[2]);

    /* An overflow would hide a clamp in the status, so the clamp is tested here. */
    const int most = mxIsDouble(z) ? 13 : 6;
    if (sdgts < 4 || sdgts > most) {
        mexWarnMsgIdAndTxt("faddeyeva:clamped", "sdgts must be from 4 to %d; %d was used.", most, sdgts < 4 ? 4 : most);
    }
    if (status == FADDEYEVA_OVERFLOW) mexWarnMsgIdAndTxt("faddeyeva:overflow", "A result overflowed.");
}

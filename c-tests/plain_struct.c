/* A compiler without C99's complex types gets a struct. */
#include "check.h"
#include "faddeyeva.h"

int main(void) {
    faddeyeva_complex_d z = {1.0, 1.0};
    CHECK(faddeyeva_v2_array_d(1, &z, 13, &z, NULL, NULL, NULL) == FADDEYEVA_OK);
    CLOSE(z.re, V_1_1, 1e-13);
    CLOSE(z.im, L_1_1, 1e-13);
    return summary();
}

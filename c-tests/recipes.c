/* The manual's replacements for libcerf, against Arb. tests/readme.sh extracts them as recipes.h. */
#include "recipes.h"

#include "check.h"

int main(void) {
    CLOSE(cimag(w_of_z(1 + I)), L_1_1, 1e-13);
    CLOSE(creal(cerf(1 + 2 * I)), -0.536643565778565, 1e-11);
    CLOSE(erfcx(2), 0.25539567631050575, 1e-15);
    /* Here x and y are both 1. */
    CLOSE(voigt(1, sqrt(0.5), 1), V_1_1 / sqrt(acos(-1)), 1e-13);
    return summary();
}

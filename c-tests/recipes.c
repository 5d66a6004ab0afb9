/* The manual's C blocks, against Arb. tests/readme.sh extracts them as recipes.h. */
#include <stdio.h>

#include "recipes.h"

#include "check.h"

int main(void) {
    CLOSE(cimag(w_of_z(1 + I)), L_1_1, 1e-13);
    CLOSE(creal(cerf(1 + 2 * I)), -0.536643565778565, 1e-11);
    CLOSE(erfcx(2), 0.25539567631050575, 1e-15);
    /* Here x and y are both 1. */
    CLOSE(voigt(1, sqrt(0.5), 1), V_1_1 / sqrt(acos(-1)), 1e-13);

    /* Two Lorentzians, of which only the first reaches the point. */
    faddeyeva_line lines[2] = {{0, 1, 0, 1, 0}, {0, 1, 0, 1, 0}};
    const double cutoffs[2] = {2, 0.5}, point = 1;
    double sum = 0;
    CHECK(add_with_cutoffs(2, lines, cutoffs, 1, &point, &sum) == FADDEYEVA_OK);
    CLOSE(sum, 0.5 / acos(-1), 1e-6);
    return summary();
}

/* Counting checks. A program ends with `return summary();`. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>

static int passed, failed;

#define CHECK(condition) \
    ((condition) ? (void)passed++ : (void)(failed++, printf("%s:%d: failed: %s\n", __FILE__, __LINE__, #condition)))
#define CLOSE(got, truth, tolerance) CHECK(fabs((got) - (truth)) <= (tolerance) * fabs(truth))

/* w(1 + i), from Arb. */
#define V_1_1 0.3047442052569126
#define L_1_1 0.20821893820283163

static int summary(void) {
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}

#endif

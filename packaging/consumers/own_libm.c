/* Linked with our archive before -lm, a host must still get the system's functions. */
#include <complex.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>

#include <faddeyeva.h>

int neighbour(int);

int main(void) {
    volatile double negative = -1;
    double _Complex w;
    errno = 0;
    if (!isnan(sqrt(negative)) || errno != EDOM || neighbour(2) != 3) return 1;
    errno = 0;
    if (!isnan(fmod(1, negative + 1)) || errno != EDOM) return 1;
    faddeyeva_v2_d(1, 1, 13, &w, NULL, NULL, NULL);
    printf("%.12f %.12f\n", creal(w), cimag(w));
}

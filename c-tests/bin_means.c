/* Means over bins, through the C interface. */
#include <stdlib.h>

#include "check.h"
#include "faddeyeva.h"

/* Half of a Lorentzian's area is within a half width of its centre. */
static const faddeyeva_line LINE = {-1, 3, 0, 0.5, 0};

static void statuses(void) {
    /* On the heap, Valgrind watches the last edge. */
    double *edges = malloc(3 * sizeof *edges), means[2] = {0, 10};
    edges[0] = -1.5, edges[1] = -1, edges[2] = -0.5;
    for (int sdgts = 3; sdgts <= 14; sdgts++) {
        const int status = sdgts < 4 ? FADDEYEVA_SDGTS_RAISED : sdgts > 6 ? FADDEYEVA_SDGTS_LOWERED : FADDEYEVA_OK;
        CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, sdgts, 0, NULL, means) == status);
    }
    CLOSE(means[0], 12 * 1.5, 1e-5);
    CLOSE(means[1], 10 + 12 * 1.5, 1e-5);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 0, NULL, 25, 6, 1, NULL, NULL) == FADDEYEVA_OK);
    CHECK(faddeyeva_add_bin_means(0, NULL, 2, edges, 25, 6, 1, NULL, means) == FADDEYEVA_OK);
    means[1] = INFINITY;
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 9, 1, NULL, means) == FADDEYEVA_OVERFLOW);
    free(edges);
}

static void refusals(void) {
    const faddeyeva_collisions none = {0, 0, 0, 0, 0, 0};
    const faddeyeva_sum_options collisional = {sizeof collisional, NULL, &none, 0, 0, 0, NULL};
    double edges[5] = {0, 1, 2, 2, 7}, means[3] = {7, 7, 7};
    size_t index;
    CHECK(faddeyeva_add_bin_means(1, &LINE, 3, edges, 25, 6, 1, NULL, means) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_bin_means(1, &LINE, 3, edges, 25, 1, NULL, &index) == FADDEYEVA_FAULT_GRID && index == 3);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 6, 1, &collisional, means) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_bin_means(1, &LINE, 2, edges, 25, 1, &collisional, NULL) == FADDEYEVA_FAULT_COLLISIONS);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 6, -1, NULL, means) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_bin_means(1, &LINE, 2, edges, 25, -1, NULL, NULL) == FADDEYEVA_FAULT_THREADS);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, NULL, 25, 6, 1, NULL, means) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_add_bin_means(1, &LINE, (size_t)-1, edges, 25, 6, 1, NULL, means) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 6, 1, NULL, NULL) == FADDEYEVA_INVALID);
    /* The means may follow the last edge, but not start on it. */
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 6, 1, NULL, edges + 2) == FADDEYEVA_INVALID);
    CHECK(faddeyeva_check_bin_means(1, &LINE, 2, edges, 25, 1, NULL, NULL) == FADDEYEVA_FAULT_NONE);
    CHECK(means[0] == 7 && means[2] == 7 && edges[2] == 2 && edges[3] == 2);
    CHECK(faddeyeva_add_bin_means(1, &LINE, 2, edges, 25, 6, 1, NULL, edges + 3) == FADDEYEVA_OK);
}

int main(void) {
    statuses();
    refusals();
    return summary();
}

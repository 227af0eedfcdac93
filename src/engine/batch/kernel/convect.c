/* The convection of a correction, k b(wind, in, phi), summed triangle by triangle. */
#include <string.h>

#include "engine/batch/kernel/calculus.h"

INLINE void convect_triangle(const int *nodes, const double gradient[2][2], int degree, int part,
                             Vector factor, const Row *wind, const Row *in, Row *out) {
    const Vector *wind_rows[6], *in_rows[6];
    Vector *out_rows[6];
    UNROLLED (int i = 0; i < 6; i++) {
        const size_t unknown = 2 * (size_t)nodes[i];
        wind_rows[i] = wind[unknown] + part;
        in_rows[i] = in[unknown] + part;
        out_rows[i] = out[unknown] + part;
    }
    const Quadratic w[2] = {gather(wind_rows, 0, degree), gather(wind_rows, PARTS, degree)};
    const Wind sampled = sample_wind(w, gradient, factor);
    UNROLLED (int c = 0; c < 2; c++) {
        const Quadratic f = gather(in_rows, c * PARTS, degree);
        const Slopes of_f = slopes(&f);
        const Quadratic sums = convection(&sampled, &f, &of_f, (Common){0});
        scatter_add(&sums, out_rows, c * PARTS, degree);
    }
}

static void convect_block(const Sweep *sweep, int block, const Vector *factor, const Row *wind,
                          const Row *in, Row *out) {
    const Space *space = sweep->discretization->velocity;
    for (int t = block * SWEEP_BLOCK; t < sweep_block_end(sweep, block); t++)
        for (int part = 0; part < PARTS; part++)
            if (space->degree == 2)
                convect_triangle(space->nodes[t], sweep->gradient[t], 2, part, factor[part], wind,
                                 in, out);
            else
                convect_triangle(space->nodes[t], sweep->gradient[t], 1, part, factor[part], wind,
                                 in, out);
}

void KERNEL(convect)(const Sweep *sweep, const Scheme *scheme, const void *wind, const void *in,
                     const double *scale, void *out) {
    const Discretization *d = sweep->discretization;
    Row *rows = out, factor;
    row_from_lanes(scale, factor);
    for (int part = 0; part < PARTS; part++)
        factor[part] = times(scheme->k, factor[part]);
    for (int block = 0; block < sweep->block_count; block++) {
        const size_t first = sweep->opened[block], end = sweep->opened[block + 1];
        memset(rows + 2 * first, 0, 2 * (end - first) * sizeof(Row));
        convect_block(sweep, block, factor, wind, in, rows);
        if (scheme->convection == CONVECTION_IMPLICIT)
            convect_block(sweep, block, factor, in, wind, rows);
    }
    for (int i = 0; i < d->boundary->fixed_count; i++)
        memset(rows + 2 * (size_t)d->boundary->fixed[i].node, 0, 2 * sizeof(Row));
    memset(rows + d->velocity_size, 0, d->pressure->node_count * sizeof(Row));
}

/* Quadratic functions on one triangle, without matrices.
 *
 * With barycentric coordinates l0, l1, l2, let D_a = d/dl(a+1) - d/dl0 for a = 0, 1, so that
 * grad f = G_0 D_0 f + G_1 D_1 f with the G_a of sweep.h. D_a f is linear, and is held at the
 * corners. Products are integrated by Radon's rule of degree 5: the centre, and two orbits of three
 * points (1 - 2r, r, r). An orbit's points share all but one corner's and one midpoint's weight,
 * so a function costs 3 operations a point where a matrix would take 6.
 *
 * A linear function is the quadratic one with mean values at the midpoints. */
#ifndef ACNS_ENGINE_BATCH_KERNEL_CALCULUS_H
#define ACNS_ENGINE_BATCH_KERNEL_CALCULUS_H

#include "engine/batch/kernel/vector.h"

enum { CENTRE = 6, POINTS = 7 };

/* At the corners, then at the midpoints opposite them. Also an integral against each shape. */
typedef struct {
    Vector at[6];
} Quadratic;

typedef struct {
    Vector at[3];
} Linear;

typedef struct {
    Linear along[2];
} Slopes;

typedef struct {
    Vector at[POINTS];
} Sampled;

#define ROOT_15 3.8729833462074168852

/* The shape functions at an orbit's point i: every corner has `corner`, and corner i also
 * `own_corner`; likewise the midpoints. */
typedef struct {
    double r, weight, corner, own_corner, middle, own_middle;
} Orbit;

INLINE Orbit orbit(int which) {
    const double root = which == 0 ? -ROOT_15 : ROOT_15, r = (6 + root) / 21, s = 1 - 2 * r;
    const double corner = r * (2 * r - 1), middle = 4 * r * s;
    return (Orbit){r,      (155 + root) / 1200, corner, s * (2 * s - 1) - corner,
                   middle, 4 * r * r - middle};
}

INLINE Vector sum_of_3(const Vector *values) {
    return values[0] + values[1] + values[2];
}

/* `rows` points to one register of each node's row. */
INLINE Quadratic gather(const Vector *const rows[6], int offset, int degree) {
    Quadratic f;
    UNROLLED (int i = 0; i < 3; i++)
        f.at[i] = rows[i][offset];
    UNROLLED (int i = 0; i < 3; i++)
        f.at[3 + i] =
            degree == 2 ? rows[3 + i][offset] : times(0.5, f.at[(i + 1) % 3] + f.at[(i + 2) % 3]);
    return f;
}

INLINE void scatter_add(const Quadratic *f, Vector *const rows[6], int offset, int degree) {
    UNROLLED (int i = 0; i < 3; i++) {
        if (degree == 2) {
            rows[i][offset] += f->at[i];
            rows[3 + i][offset] += f->at[3 + i];
        } else {
            rows[i][offset] += axpy(0.5, f->at[3 + (i + 1) % 3] + f->at[3 + (i + 2) % 3], f->at[i]);
        }
    }
}

INLINE Linear slope(const Quadratic *f, int a) {
    const int to = 1 + a, across = 2 - a;
    const Vector middle = f->at[3 + across], fall = f->at[0] - f->at[to];
    Linear d;
    d.at[0] = axpy(4, middle - f->at[0], fall);
    d.at[to] = axpy(4, f->at[to] - middle, fall);
    d.at[across] = axpy(4, f->at[3] - f->at[3 + to], fall);
    return d;
}

INLINE Slopes slopes(const Quadratic *f) {
    return (Slopes){{slope(f, 0), slope(f, 1)}};
}

/* Adds the sum over a and the corners of flux times D_a phi: the transpose of slopes(). */
INLINE void add_tested_slopes(const Slopes *flux, Quadratic *sums) {
    UNROLLED (int a = 0; a < 2; a++) {
        const int to = 1 + a, across = 2 - a;
        const Vector *f = flux->along[a].at, total = sum_of_3(f);
        sums->at[0] = axpy(-4, f[0], sums->at[0] + total);
        sums->at[to] = axpy(4, f[to], sums->at[to] - total);
        sums->at[3 + across] = axpy(4, f[0] - f[to], sums->at[3 + across]);
        sums->at[3] = axpy(4, f[across], sums->at[3]);
        sums->at[3 + to] = axpy(-4, f[across], sums->at[3 + to]);
    }
}

INLINE Sampled sample_quadratic(const Quadratic *f) {
    const Vector corners = sum_of_3(f->at), middles = sum_of_3(f->at + 3);
    Sampled values;
    UNROLLED (int o = 0; o < 2; o++) {
        const Orbit w = orbit(o);
        const Vector common = axpy(w.corner, corners, times(w.middle, middles));
        UNROLLED (int i = 0; i < 3; i++)
            values.at[3 * o + i] =
                axpy(w.own_corner, f->at[i], axpy(w.own_middle, f->at[3 + i], common));
    }
    values.at[CENTRE] = axpy(-1.0 / 9, corners, times(4.0 / 9, middles));
    return values;
}

/* Of factor * f. */
INLINE Sampled sample_linear(const Linear *f, double factor) {
    const Vector corners = sum_of_3(f->at);
    Sampled values;
    UNROLLED (int o = 0; o < 2; o++) {
        const Vector common = times(factor * orbit(o).r, corners);
        UNROLLED (int i = 0; i < 3; i++)
            values.at[3 * o + i] = axpy(factor * (1 - 3 * orbit(o).r), f->at[i], common);
    }
    values.at[CENTRE] = times(factor / 3, corners);
    return values;
}

/* The means of f phi over the triangle. */
INLINE Quadratic test_sampled(const Sampled *f) {
    const Orbit a = orbit(0), b = orbit(1);
    const Vector first = sum_of_3(f->at), second = sum_of_3(f->at + 3), centre = f->at[CENTRE];
    const Vector corner = axpy(a.weight * a.corner, first,
                               axpy(b.weight * b.corner, second, times(-1.0 / 40, centre)));
    const Vector middle = axpy(a.weight * a.middle, first,
                               axpy(b.weight * b.middle, second, times(4.0 / 40, centre)));
    Quadratic sums;
    UNROLLED (int i = 0; i < 3; i++) {
        sums.at[i] = axpy(a.weight * a.own_corner, f->at[i],
                          axpy(b.weight * b.own_corner, f->at[3 + i], corner));
        sums.at[3 + i] = axpy(a.weight * a.own_middle, f->at[i],
                              axpy(b.weight * b.own_middle, f->at[3 + i], middle));
    }
    return sums;
}

/* A wind w as b(w, f, phi) needs it: area w . G_a and area (div w) / 2, times a factor. */
typedef struct {
    Sampled along[2], half_divergence;
} Wind;

INLINE Wind sample_wind(const Quadratic w[2], const double gradient[2][2], Vector factor) {
    Wind wind;
    Linear divergence;
    UNROLLED (int a = 0; a < 2; a++) {
        const Vector x = times(gradient[a][0], factor), y = times(gradient[a][1], factor);
        Quadratic along;
        UNROLLED (int i = 0; i < 6; i++)
            along.at[i] = madd(x, w[0].at[i], y * w[1].at[i]);
        const Linear share = slope(&along, a);
        UNROLLED (int i = 0; i < 3; i++)
            divergence.at[i] = a == 0 ? share.at[i] : divergence.at[i] + share.at[i];
        wind.along[a] = sample_quadratic(&along);
    }
    wind.half_divergence = sample_linear(&divergence, 0.5);
    return wind;
}

/* The wind's factor times b(w, f, phi), for one component f. */
INLINE Quadratic convection(const Wind *wind, const Quadratic *f, const Slopes *of_f) {
    Sampled term = sample_quadratic(f);
    UNROLLED (int q = 0; q < POINTS; q++)
        term.at[q] *= wind->half_divergence.at[q];
    UNROLLED (int a = 0; a < 2; a++) {
        const Sampled rise = sample_linear(&of_f->along[a], 1);
        UNROLLED (int q = 0; q < POINTS; q++)
            term.at[q] = madd(wind->along[a].at[q], rise.at[q], term.at[q]);
    }
    return test_sampled(&term);
}

#endif

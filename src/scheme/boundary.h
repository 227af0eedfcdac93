/* The boundary conditions on the nodes, and what follows from them for the pressure.
 *
 * A piece of the mesh with no outflow is enclosed. There the pressure and its test functions have
 * zero mean, so any net inflow sinks uniformly: div V = -inflow / area. */
#ifndef ACNS_SCHEME_BOUNDARY_H
#define ACNS_SCHEME_BOUNDARY_H

#include "case/case.h"
#include "fem/space.h"

/* A velocity node whose value is prescribed. */
typedef struct {
    int node, piece;
    const BoundaryPart *part; /* NULL: no-slip */
    double outflux[2];        /* the integral of div(phi e_c): what a unit value lets out */
} FixedNode;

typedef struct {
    bool enclosed;
    double area;
    int first_pressure; /* a pressure node in the piece */
} Piece;

typedef struct {
    const Space *velocity; /* borrowed */
    int fixed_count, piece_count, pressure_count;
    FixedNode *fixed;
    Piece *pieces;
    int *pressure_piece;
    double *pressure_weight; /* the integral of each pressure shape function */
    bool changes_in_time;
} Boundary;

Boundary *boundary_create(const Case *the_case, const Space *velocity, const Space *pressure,
                          const Sparse *pressure_mass, Sparse *const divergence[2]);
void boundary_destroy(Boundary *boundary);

/* The prescribed velocities at a time, as [fixed node][2]. */
Status boundary_values(const Boundary *boundary, double time, double *values, Error *error);

/* What these values let into each piece, with sums that cancel to rounding set to 0. */
void boundary_inflow(const Boundary *boundary, const double *values, double *inflow);
/* The right side of the mass equation at each pressure node. */
void boundary_sink(const Boundary *boundary, const double *values, double *sink);

/* Removes the mean in each enclosed piece from a pressure of `lanes` samples. */
void boundary_center_pressure(const Boundary *boundary, int lanes, double *pressure);

#endif

/* A case on one mesh with one element: all that depends on neither the time step nor epsilon.
 *
 * A state lists u and v of velocity node 0, of node 1, and so on, then the pressure at its nodes.
 */
#ifndef ACNS_SCHEME_DISCRETIZATION_H
#define ACNS_SCHEME_DISCRETIZATION_H

#include "scheme/boundary.h"

typedef struct {
    const Case *the_case; /* borrowed, like the mesh */
    const Mesh *mesh;
    Element element;
    Space *velocity, *pressure;
    int velocity_size, size; /* unknowns: of the velocity, and of a whole state */

    Sparse *mass, *stiffness; /* of one velocity component */
    Sparse *divergence[2];    /* (d phi / dx, q) and (d phi / dy, q) */
    Sparse *pressure_mass, *pressure_stiffness;
    Boundary *boundary;

    double *initial;     /* the state at t = 0 */
    int mode_count;      /* J^2 */
    double *mode_shapes; /* [velocity node][mode]: sqrt(eigenvalue) times the function */
} Discretization;

/* On failure *created is still to be destroyed. */
Status discretization_create(const Case *the_case, const Mesh *mesh, Element element,
                             Discretization **created, Error *error);
void discretization_destroy(Discretization *discretization);

int element_velocity_degree(Element element);
int element_pressure_degree(Element element);

#endif

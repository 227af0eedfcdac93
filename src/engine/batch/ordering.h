/* The order in which a scheme's free unknowns are eliminated, with little fill and no pivoting.
 *
 * Nodes follow approximate minimum degree, and a node's unknowns stay together. But a saddle
 * point's pivot at a pressure is zero until enough velocities are gone. Eliminating the velocity in
 * the middle of an edge ties the pressures at its ends together, and a pressure has a pivot once it
 * is tied to one that remains. So each set of tied pressures holds its last one back. */
#ifndef ACNS_ENGINE_BATCH_ORDERING_H
#define ACNS_ENGINE_BATCH_ORDERING_H

#include "scheme/scheme.h"

typedef struct {
    int count;
    int *unknown; /* by position */
    /* Two unknowns are coupled if their nodes are in one triangle. */
    int *node;                /* by position: the velocity node where the unknown lives */
    int (*position_at)[3];    /* by velocity node: of u, v and p, or -1 */
    const Sparse *neighbours; /* of velocity nodes; borrowed */
} Ordering;

Ordering ordering_create(const Scheme *scheme);
void ordering_destroy(Ordering *ordering);

#endif

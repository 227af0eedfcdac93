#include "scheme/boundary.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* The strongest claim on a node wins. Between these two come the velocity parts, by name. */
enum { CLAIM_NONE = 0, CLAIM_UNLISTED = 1, CLAIM_WALL = 1 << 30 };

static int claim_of(const Case *the_case, int part) {
    if (part < 0)
        return part == EDGE_UNLISTED ? CLAIM_UNLISTED : CLAIM_NONE;
    if (the_case->parts[part].type == BOUNDARY_OUTFLOW)
        return CLAIM_NONE;
    return the_case->parts[part].type == BOUNDARY_WALL ? CLAIM_WALL : CLAIM_WALL - 1 - part;
}

static const BoundaryPart *claimant(const Case *the_case, int claim) {
    const bool no_slip = claim == CLAIM_UNLISTED || claim == CLAIM_WALL;
    return no_slip ? NULL : &the_case->parts[CLAIM_WALL - 1 - claim];
}

static int piece_of(const Mesh *mesh, int triangle) {
    return mesh->vertex_piece[mesh->triangles[triangle][0]];
}

static void measure_pieces(Boundary *boundary, const Space *pressure, const Sparse *mass) {
    const Mesh *mesh = pressure->mesh;
    for (int t = mesh->triangle_count - 1; t >= 0; t--) {
        Piece *piece = &boundary->pieces[piece_of(mesh, t)];
        piece->enclosed = true;
        piece->first_pressure = pressure->nodes[t][0];
        for (int i = 0; i < pressure->element_size; i++)
            boundary->pressure_piece[pressure->nodes[t][i]] = piece_of(mesh, t);
    }
    for (int node = 0; node < mass->rows; node++) {
        for (int at = mass->start[node]; at < mass->start[node + 1]; at++)
            boundary->pressure_weight[node] += mass->value[at];
        boundary->pieces[boundary->pressure_piece[node]].area += boundary->pressure_weight[node];
    }
}

/* Fills `candidates` for every velocity node. */
static void claim_nodes(const Space *velocity, const Case *the_case, int *claims,
                        FixedNode *candidates) {
    const Mesh *mesh = velocity->mesh;
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int side = 0; side < 3; side++) {
            const int claim = claim_of(the_case, mesh->edge_part[mesh->triangle_edges[t][side]]);
            for (int i = 0; i <= velocity->degree; i++) {
                const int node = space_side_node(velocity, t, side, i);
                if (claim <= claims[node])
                    continue;
                claims[node] = claim;
                candidates[node] =
                    (FixedNode){node, piece_of(mesh, t), claimant(the_case, claim), {0, 0}};
            }
        }
}

/* An outflow opens its piece only if it has a free node, which a lone edge of P1 lacks. */
static void open_pieces(Boundary *boundary, const int *claims) {
    const Space *velocity = boundary->velocity;
    const Mesh *mesh = velocity->mesh;
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int side = 0; side < 3; side++) {
            if (mesh->edge_part[mesh->triangle_edges[t][side]] == EDGE_INTERIOR)
                continue;
            for (int i = 0; i <= velocity->degree; i++)
                if (claims[space_side_node(velocity, t, side, i)] == CLAIM_NONE)
                    boundary->pieces[piece_of(mesh, t)].enclosed = false;
        }
}

Boundary *boundary_create(const Case *the_case, const Space *velocity, const Space *pressure,
                          const Sparse *pressure_mass, Sparse *const divergence[2]) {
    Boundary *boundary = NEW(Boundary, 1);
    boundary->velocity = velocity;
    boundary->piece_count = velocity->mesh->piece_count;
    boundary->pressure_count = pressure->node_count;
    boundary->pieces = NEW(Piece, boundary->piece_count);
    boundary->pressure_piece = NEW(int, pressure->node_count);
    boundary->pressure_weight = NEW(double, pressure->node_count);
    measure_pieces(boundary, pressure, pressure_mass);

    int *claims = NEW(int, velocity->node_count);
    FixedNode *fixed = NEW(FixedNode, velocity->node_count);
    claim_nodes(velocity, the_case, claims, fixed);
    open_pieces(boundary, claims);
    for (int c = 0; c < 2; c++)
        for (int at = 0; at < divergence[c]->start[divergence[c]->rows]; at++)
            fixed[divergence[c]->column[at]].outflux[c] += divergence[c]->value[at];
    for (int node = 0; node < velocity->node_count; node++)
        if (claims[node] != CLAIM_NONE)
            fixed[boundary->fixed_count++] = fixed[node];
    boundary->fixed = RESIZE(FixedNode, fixed, boundary->fixed_count);
    free(claims);

    for (int part = 0; part < the_case->part_count; part++)
        for (int c = 0; c < 2; c++)
            if (formula_uses(the_case->parts[part].velocity[c], VAR_BIT(VAR_T)))
                boundary->changes_in_time = true;
    return boundary;
}

void boundary_destroy(Boundary *boundary) {
    if (!boundary)
        return;
    free(boundary->fixed);
    free(boundary->pieces);
    free(boundary->pressure_piece);
    free(boundary->pressure_weight);
    free(boundary);
}

Status boundary_values(const Boundary *boundary, double time, double *values, Error *error) {
    for (int i = 0; i < boundary->fixed_count; i++) {
        const FixedNode *fixed = &boundary->fixed[i];
        const double *point = boundary->velocity->points[fixed->node];
        const double at[VAR_COUNT] = {[VAR_X] = point[0], [VAR_Y] = point[1], [VAR_T] = time};
        for (int c = 0; c < 2; c++) {
            values[2 * i + c] = 0;
            if (fixed->part)
                TRY(formula_finite_value(fixed->part->velocity[c], at, &values[2 * i + c], error));
        }
    }
    return STATUS_OK;
}

/* Also gives the size of the terms, for telling a sum from its rounding. */
static void sum_inflow(const Boundary *boundary, const double *values, double *inflow,
                       double *size) {
    for (int piece = 0; piece < boundary->piece_count; piece++)
        inflow[piece] = size[piece] = 0;
    for (int i = 0; i < boundary->fixed_count; i++) {
        const FixedNode *fixed = &boundary->fixed[i];
        const double *value = &values[2 * i];
        inflow[fixed->piece] -= fixed->outflux[0] * value[0] + fixed->outflux[1] * value[1];
        size[fixed->piece] +=
            (fabs(fixed->outflux[0]) + fabs(fixed->outflux[1])) * (fabs(value[0]) + fabs(value[1]));
    }
}

void boundary_inflow(const Boundary *boundary, const double *values, double *inflow) {
    double *size = NEW(double, boundary->piece_count);
    sum_inflow(boundary, values, inflow, size);
    for (int piece = 0; piece < boundary->piece_count; piece++)
        if (fabs(inflow[piece]) <= 1e-10 * size[piece])
            inflow[piece] = 0;
    free(size);
}

void boundary_sink(const Boundary *boundary, const double *values, double *sink) {
    double *inflow = NEW(double, 2 * boundary->piece_count);
    sum_inflow(boundary, values, inflow, inflow + boundary->piece_count);
    for (int node = 0; node < boundary->pressure_count; node++) {
        const int index = boundary->pressure_piece[node];
        const Piece *piece = &boundary->pieces[index];
        sink[node] =
            piece->enclosed ? -boundary->pressure_weight[node] * inflow[index] / piece->area : 0;
    }
    free(inflow);
}

void boundary_center_pressure(const Boundary *boundary, int lanes, double *pressure) {
    double *means = NEW(double, (size_t)boundary->piece_count *lanes);
    for (size_t node = 0; node < (size_t)boundary->pressure_count; node++) {
        const size_t index = boundary->pressure_piece[node];
        const Piece *piece = &boundary->pieces[index];
        const double share = piece->enclosed ? boundary->pressure_weight[node] / piece->area : 0;
        for (int lane = 0; lane < lanes; lane++)
            means[index * lanes + lane] += share * pressure[node * lanes + lane];
    }
    for (size_t node = 0; node < (size_t)boundary->pressure_count; node++)
        for (int lane = 0; lane < lanes; lane++)
            pressure[node * lanes + lane] -= means[boundary->pressure_piece[node] * lanes + lane];
    free(means);
}

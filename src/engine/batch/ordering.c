#include "engine/batch/ordering.h"

#include <stdlib.h>

#include <amd.h>

#include "base/memory.h"

enum { NONE = -1, PRESSURE = 2 };

typedef struct {
    int unknown[3]; /* u, v and p, or NONE where fixed or absent */
    int ends[2];    /* of the edge whose middle this is, or NONE */
    /* A union-find forest of tied pressures. The last two count at its roots. */
    int tied_to;
    int remaining; /* pressures not yet eliminated, the held one aside */
    int held;      /* a node, or NONE */
} Node;

static Node *describe_nodes(const Scheme *scheme) {
    const Discretization *d = scheme->discretization;
    Node *nodes = NEW(Node, d->velocity->node_count);
    for (int t = 0; t < d->mesh->triangle_count; t++)
        for (int i = 0; i < d->velocity->element_size; i++) {
            const int *of_triangle = d->velocity->nodes[t], n = of_triangle[i];
            const bool has_pressure = i < d->pressure->element_size;
            const int pressure = has_pressure ? d->velocity_size + d->pressure->nodes[t][i] : NONE;
            nodes[n] = (Node){{2 * n, 2 * n + 1, pressure}, {NONE, NONE}, n, 1, NONE};
            for (int c = 0; c < 3; c++)
                if (nodes[n].unknown[c] != NONE && scheme->is_fixed[nodes[n].unknown[c]])
                    nodes[n].unknown[c] = NONE;
            for (int end = 0; end < 2 && i >= 3; end++)
                nodes[n].ends[end] = of_triangle[(i + 1 + end) % 3];
        }
    return nodes;
}

static bool is_free(const Node *node) {
    return node->unknown[0] != NONE || node->unknown[PRESSURE] != NONE;
}

static int *minimum_degree_order(const Sparse *neighbours, const Node *nodes) {
    const int count = neighbours->rows;
    int *start = NEW(int, count + 1), *linked = NEW(int, neighbours->start[count]);
    int *order = NEW(int, count);
    for (int n = 0; n < count; n++) {
        start[n + 1] = start[n];
        for (int at = neighbours->start[n]; at < neighbours->start[n + 1]; at++)
            if (is_free(&nodes[n]) && is_free(&nodes[neighbours->column[at]]))
                linked[start[n + 1]++] = neighbours->column[at];
    }
    if (amd_order(count, start, linked, order, NULL, NULL) < AMD_OK)
        for (int n = 0; n < count; n++) /* out of memory: any order is right, if slower */
            order[n] = n;
    free(start);
    free(linked);
    return order;
}

static Node *root_of(Node *nodes, int n) {
    while (nodes[n].tied_to != n)
        n = nodes[n].tied_to = nodes[nodes[n].tied_to].tied_to;
    return &nodes[n];
}

static void place(Ordering *ordering, const Node *nodes, int n, int component) {
    if (n == NONE || nodes[n].unknown[component] == NONE)
        return;
    ordering->position_at[n][component] = ordering->count;
    ordering->node[ordering->count] = n;
    ordering->unknown[ordering->count++] = nodes[n].unknown[component];
}

static void tie(Ordering *ordering, Node *nodes, const int ends[2]) {
    Node *a = root_of(nodes, ends[0]), *b = root_of(nodes, ends[1]);
    if (a == b)
        return;
    b->tied_to = a->tied_to;
    a->remaining += b->remaining;
    place(ordering, nodes, b->held, PRESSURE);
    if (a->remaining > 0) {
        place(ordering, nodes, a->held, PRESSURE);
        a->held = NONE;
    }
}

static void eliminate(Ordering *ordering, Node *nodes, int n, bool has_edge_nodes) {
    const Node *node = &nodes[n];
    place(ordering, nodes, n, 0);
    place(ordering, nodes, n, 1);
    if (node->ends[0] != NONE && node->unknown[0] != NONE)
        tie(ordering, nodes, node->ends);
    if (node->unknown[PRESSURE] == NONE)
        return;
    Node *root = root_of(nodes, n);
    if (has_edge_nodes && node->ends[0] == NONE && --root->remaining == 0)
        root->held = n;
    else
        place(ordering, nodes, n, PRESSURE);
}

Ordering ordering_create(const Scheme *scheme) {
    const Discretization *d = scheme->discretization;
    const int count = d->velocity->node_count;
    Ordering ordering = {0, NEW(int, d->size), NEW(int, d->size),
                         memory_new(count, sizeof *ordering.position_at), d->mass};
    for (int i = 0; i < 3 * count; i++)
        ordering.position_at[i / 3][i % 3] = NONE;
    Node *nodes = describe_nodes(scheme);
    int *order = minimum_degree_order(d->mass, nodes);
    for (int i = 0; i < count; i++)
        eliminate(&ordering, nodes, order[i], d->velocity->degree == 2);
    for (int n = 0; n < count; n++)
        if (nodes[n].tied_to == n)
            place(&ordering, nodes, nodes[n].held, PRESSURE);
    free(order);
    free(nodes);
    return ordering;
}

void ordering_destroy(Ordering *ordering) {
    free(ordering->unknown);
    free(ordering->node);
    free(ordering->position_at);
}

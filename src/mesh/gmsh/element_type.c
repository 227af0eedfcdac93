#include "mesh/gmsh/element_type.h"

#include "base/memory.h"

/* Orders 1 to 10, complete and incomplete. Quadrangles are here so that the reader can pass them,
 * and tell the faces of a solid from a recombined surface. */
static const ElementType TYPES[] = {
    [15] = {SHAPE_POINT, 1},        [1] = {SHAPE_LINE, 2},         [8] = {SHAPE_LINE, 3},
    [26] = {SHAPE_LINE, 4},         [27] = {SHAPE_LINE, 5},        [28] = {SHAPE_LINE, 6},
    [62] = {SHAPE_LINE, 7},         [63] = {SHAPE_LINE, 8},        [64] = {SHAPE_LINE, 9},
    [65] = {SHAPE_LINE, 10},        [66] = {SHAPE_LINE, 11},       [2] = {SHAPE_TRIANGLE, 3},
    [9] = {SHAPE_TRIANGLE, 6},      [20] = {SHAPE_TRIANGLE, 9},    [21] = {SHAPE_TRIANGLE, 10},
    [22] = {SHAPE_TRIANGLE, 12},    [23] = {SHAPE_TRIANGLE, 15},   [24] = {SHAPE_TRIANGLE, 15},
    [25] = {SHAPE_TRIANGLE, 21},    [42] = {SHAPE_TRIANGLE, 28},   [43] = {SHAPE_TRIANGLE, 36},
    [44] = {SHAPE_TRIANGLE, 45},    [45] = {SHAPE_TRIANGLE, 55},   [46] = {SHAPE_TRIANGLE, 66},
    [52] = {SHAPE_TRIANGLE, 18},    [53] = {SHAPE_TRIANGLE, 21},   [54] = {SHAPE_TRIANGLE, 24},
    [55] = {SHAPE_TRIANGLE, 27},    [56] = {SHAPE_TRIANGLE, 30},   [3] = {SHAPE_QUADRANGLE, 4},
    [10] = {SHAPE_QUADRANGLE, 9},   [16] = {SHAPE_QUADRANGLE, 8},  [36] = {SHAPE_QUADRANGLE, 16},
    [37] = {SHAPE_QUADRANGLE, 25},  [38] = {SHAPE_QUADRANGLE, 36}, [39] = {SHAPE_QUADRANGLE, 12},
    [40] = {SHAPE_QUADRANGLE, 16},  [41] = {SHAPE_QUADRANGLE, 20}, [47] = {SHAPE_QUADRANGLE, 49},
    [48] = {SHAPE_QUADRANGLE, 64},  [49] = {SHAPE_QUADRANGLE, 81}, [50] = {SHAPE_QUADRANGLE, 100},
    [51] = {SHAPE_QUADRANGLE, 121}, [57] = {SHAPE_QUADRANGLE, 24}, [58] = {SHAPE_QUADRANGLE, 28},
    [59] = {SHAPE_QUADRANGLE, 32},  [60] = {SHAPE_QUADRANGLE, 36}, [61] = {SHAPE_QUADRANGLE, 40},
};

const ElementType *element_type_find(int number) {
    const bool listed = number >= 0 && number < LENGTH(TYPES) && TYPES[number].node_count > 0;
    return listed ? &TYPES[number] : NULL;
}

bool element_type_is_solid(int number) {
    static const int RANGES[][2] = {{4, 7},   {11, 14}, {17, 19},  {29, 33},
                                    {71, 75}, {79, 83}, {90, 132}, {137, 137}};
    for (int i = 0; i < LENGTH(RANGES); i++)
        if (number >= RANGES[i][0] && number <= RANGES[i][1])
            return true;
    return false;
}

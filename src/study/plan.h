/* A study is a list of rows, and a row is two solutions on one noise path. The plan says which. */
#ifndef ACNS_STUDY_PLAN_H
#define ACNS_STUDY_PLAN_H

#include "base/input_limits.h"
#include "case/case.h"
#include "mesh/mesh.h"

typedef struct {
    int mesh_refine, steps;
    Element element;
    double epsilon; /* 0: the saddle-point scheme */
} Level;

typedef enum { REFERENCE_SADDLE_POINT, REFERENCE_FINEST, REFERENCE_EXACT } Reference;

typedef struct {
    Level scheme;
    Level reference;  /* unset with REFERENCE_EXACT */
    int noise_steps;  /* the steps that the noise's m counts */
    double k, h;      /* of the scheme */
    double parameter; /* what the study varies: epsilon, k or h */
} Row;

typedef struct {
    Reference reference;
    int row_count;
    Row rows[LIMIT_ROWS];
} Plan;

/* Cheap: nothing is refined or assembled. `mesh` is unrefined. */
Status plan_create(const Case *the_case, const Mesh *mesh, Plan *plan, Error *error);

/* How many instants of realizations a row saves. */
double plan_frame_count(const Case *the_case, const Row *row);

#endif

#include "run/problem.h"

#include <stdlib.h>

#include "ensemble/launch.h"
#include "mesh/load.h"

Status problem_load(Problem *problem, const Case *the_case, Error *error) {
    *problem = (Problem){.team = launch_team(), .the_case = the_case};
    Status status = mesh_load(the_case, team_files(&problem->team), &problem->mesh,
                              &problem->mesh_warnings, error);
    if (status == STATUS_OK)
        status = plan_create(the_case, problem->mesh, &problem->plan, error);
    return team_agree(&problem->team, status, error);
}

void problem_destroy(Problem *problem) {
    if (problem->mesh)
        mesh_destroy(problem->mesh);
    free(problem->mesh_warnings.data);
}

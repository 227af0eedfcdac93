#include "study/solutions.h"

#include <stdlib.h>

#include "base/memory.h"

static const Mesh *find_mesh(Solutions *solutions, int refinements) {
    if (refinements == 0)
        return solutions->unrefined;
    Mesh **mesh = &solutions->refined[refinements - 1];
    if (!*mesh)
        *mesh = mesh_refine(find_mesh(solutions, refinements - 1));
    return *mesh;
}

static Status find_discretization(Solutions *solutions, Level level, const Discretization **found,
                                  Error *error) {
    const Mesh *mesh = find_mesh(solutions, level.mesh_refine);
    for (int i = 0; i < solutions->discretization_count; i++) {
        *found = solutions->discretizations[i];
        if ((*found)->mesh == mesh && (*found)->element == level.element)
            return STATUS_OK;
    }
    Discretization **added = &solutions->discretizations[solutions->discretization_count++];
    const Status status =
        discretization_create(solutions->the_case, mesh, level.element, added, error);
    *found = *added;
    return status;
}

static Status find_track(Solutions *solutions, Level level, int noise_steps, const Track **found,
                         Error *error) {
    const Discretization *d;
    TRY(find_discretization(solutions, level, &d, error));
    for (int i = 0; i < solutions->track_count; i++) {
        *found = &solutions->tracks[i];
        if ((*found)->discretization == d && (*found)->steps == level.steps)
            return STATUS_OK;
    }
    Track *added = &solutions->tracks[solutions->track_count++];
    *added = (Track){d, level.steps, noise_steps, engine_create(d, level.steps)};
    *found = added;
    return engine_validate(added->engine, error);
}

Status solutions_find(Solutions *solutions, Level level, int noise_steps, const Solution **found,
                      Error *error) {
    const Track *track;
    TRY(find_track(solutions, level, noise_steps, &track, error));
    const Scheme *scheme = engine_scheme(track->engine, level.epsilon);
    int i = 0;
    while (i < solutions->count && solutions->all[i].scheme != scheme)
        i++;
    if (i == solutions->count)
        solutions->all[solutions->count++] = (Solution){track, scheme, NULL};
    *found = &solutions->all[i];
    return STATUS_OK;
}

void solutions_destroy(Solutions *solutions) {
    for (int i = 0; i < solutions->count; i++)
        free(solutions->all[i].impulse);
    for (int i = 0; i < solutions->track_count; i++)
        engine_destroy(solutions->tracks[i].engine);
    for (int i = 0; i < solutions->discretization_count; i++)
        discretization_destroy(solutions->discretizations[i]);
    for (int i = 0; i < MAX_REFINEMENTS; i++)
        mesh_destroy(solutions->refined[i]);
}

int solutions_start(Solutions *solutions, int count) {
    int lanes = 0;
    for (int i = 0; i < solutions->track_count; i++)
        lanes = engine_start(solutions->tracks[i].engine, count);
    for (int i = 0; i < solutions->count && solutions->the_case->norms; i++) {
        Solution *solution = &solutions->all[i];
        free(solution->impulse);
        solution->impulse =
            NEW(double, (size_t)solution->track->discretization->pressure->node_count *lanes);
    }
    return lanes;
}

static void add_impulse(const Solution *solution, size_t lanes) {
    const Discretization *d = solution->track->discretization;
    const double *pressure =
        engine_state(solution->track->engine, solution->scheme) + d->velocity_size * lanes;
    for (size_t i = 0; i < d->pressure->node_count * lanes; i++)
        solution->impulse[i] += pressure[i];
}

Status solutions_advance(Solutions *solutions, int m, int noise_steps, const double *increments,
                         int lanes, Watch watch, int *failed_lane, Error *error) {
    for (int t = 0; t < solutions->track_count; t++) {
        const Track *track = &solutions->tracks[t];
        if (track->noise_steps != noise_steps)
            continue;
        engine_add_noise(track->engine, increments);
        if (m % (noise_steps / track->steps) != 0)
            continue;
        TRY(engine_advance(track->engine, watch, failed_lane, error));
        for (int i = 0; i < solutions->count; i++)
            if (solutions->all[i].track == track && solutions->all[i].impulse)
                add_impulse(&solutions->all[i], lanes);
    }
    return STATUS_OK;
}

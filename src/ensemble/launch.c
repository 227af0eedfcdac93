#include "ensemble/launch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "ensemble/signals.h"

static Team world;
static bool has_world, started_mpi;
static char *session_folder;

static bool mpi_has_started(void) {
    int started = 0;
    MPI_Initialized(&started);
    return started;
}

static bool is_alone(void) {
    static const char *const marks[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK",
                                        "SLURM_STEP_ID", "ALPS_APP_PE"};
    for (int i = 0; i < LENGTH(marks); i++)
        if (getenv(marks[i]))
            return false;
    return !mpi_has_started();
}

static bool on_one_node(void) {
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    return is_alone() || (all && here && strcmp(all, here) == 0);
}

static bool user_chose_network(void) {
    const char *transports = getenv("OMPI_MCA_btl");
    return getenv("OMPI_MCA_pml") || getenv("OMPI_MCA_mtl") ||
           (transports && (transports[0] == '^' || !strstr(transports, "vader")));
}

/* A lone process needs no daemon. But all that have none take one job number, and would remove each
 * other's session folder, so each gets a folder of its own. */
static void do_without_daemon(void) {
    const char *temporary = getenv("TMPDIR");
    session_folder = text_format("%s/acns-mc.XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(session_folder)) {
        free(session_folder);
        session_folder = NULL;
        return;
    }
    setenv("OMPI_MCA_orte_top_session_dir", session_folder, 0);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

/* None of these replaces a setting in the environment. */
static void tune_open_mpi(void) {
    /* Probing for network cards takes 0.2 s, and one node needs none. */
    if (on_one_node() && !user_chose_network()) {
        setenv("OMPI_MCA_pml", "ob1", 0);
        setenv("OMPI_MCA_btl", "self,vader", 0);
    }
    if (is_alone())
        do_without_daemon();
    /* MPI-IO sets up a shared file pointer, though none is used. These two kinds make files beside
     * the result, which a kill leaves behind. */
    setenv("OMPI_MCA_sharedfp", "^lockedfile,individual", 0);
}

Team launch_team(void) {
    if (!mpi_has_started()) {
        tune_open_mpi();
        MPI_Init(NULL, NULL);
        started_mpi = true;
        signals_reclaim();
    }
    if (!has_world)
        world = team_create(MPI_COMM_WORLD);
    has_world = true;
    return world;
}

Team launch_team_unless_alone(void) {
    return is_alone() ? TEAM_ALONE : launch_team();
}

void launch_finish(void) {
    if (has_world)
        team_destroy(&world);
    if (started_mpi)
        MPI_Finalize();
    if (session_folder)
        rmdir(session_folder);
    free(session_folder);
    session_folder = NULL;
    has_world = started_mpi = false;
}

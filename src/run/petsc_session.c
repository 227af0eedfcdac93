#include "run/petsc_session.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ensemble/node.h"
#include "ensemble/signals.h"
#include "fem/petsc_bridge.h"

static PetscErrorCode start(PetscSession *session) {
    PetscBool started = PETSC_FALSE;
    PetscCall(PetscInitialized(&started));
    session->ours = !started;
    petsc_catch_errors();
    if (started)
        return PetscOptionsInsertArgs(NULL, session->count - 1, (void *)(session->words + 1));
    return PetscInitialize(&session->count, &session->words, NULL, NULL);
}

Status petsc_session_open(PetscSession *session, const Problem *problem, Error *error) {
    /* PETSc's handlers would turn SIGTERM into an abort. */
    static char *const first_words[] = {"acns-mc", "-no_signal_handler"};
    const StringList options = problem->the_case->petsc;
    *session = (PetscSession){.words = NEW(char *, LENGTH(first_words) + options.count + 1)};
    for (int i = 0; i < LENGTH(first_words); i++)
        session->words[session->count++] = first_words[i];
    for (int i = 0; i < options.count; i++)
        session->words[session->count++] = options.values[i];
    session->open = start(session) == 0;
    signals_reclaim();
    if (session->ours)
        node_use_one_thread();
    const Status status =
        session->open ? STATUS_OK : BAD_INPUT(error, "PETSc's options: %s", petsc_last_error());
    return team_agree(&problem->team, status, error);
}

Status petsc_session_close(PetscSession *session, const Problem *problem, Status status,
                           Error *error) {
    const bool ended = !session->ours || !session->open || PetscFinalize() == 0;
    if (session->words)
        (void)PetscPopErrorHandler();
    free(session->words);
    *session = (PetscSession){0};
    if (status == STATUS_OK && !ended)
        status = FAILED(error, "PETSc: %s", petsc_last_error());
    return team_agree(&problem->team, status, error);
}

/* PETSc reads these only when it ends. */
static bool is_read_at_end(const char *name) {
    static const char *const starts[] = {"options_", "log_", "memory_view", "malloc_", "citations"};
    for (int i = 0; i < LENGTH(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

void petsc_session_unused_options(Text *names) {
    PetscInt count = 0;
    char **unused = NULL, **values = NULL;
    if (PetscOptionsLeftGet(NULL, &count, &unused, &values) != 0)
        return;
    for (PetscInt i = 0; i < count; i++)
        if (!is_read_at_end(unused[i]))
            text_append(names, " -%s", unused[i]);
    (void)PetscOptionsLeftRestore(NULL, &count, &unused, &values);
}

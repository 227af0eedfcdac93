/* The command acns-mc. */
#include <stdio.h>

#include <acns/acns.h>

int main(int argc, char **argv) {
    acns_catch_signals();
    AcnsCase *loaded = NULL;
    AcnsStatus status = acns_case_load(argc - 1, (const char *const *)argv + 1, &loaded);
    if (status == ACNS_OK)
        status = acns_case_run(loaded);
    if (status != ACNS_OK && acns_rank() == 0)
        fprintf(stderr, "acns-mc: %s\n", acns_message());
    acns_case_destroy(loaded);
    acns_finalize();
    return (int)status;
}

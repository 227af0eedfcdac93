/* Runs the case that its arguments give, and prints each row's mean squared error in full. */
#include <stdio.h>

#include <acns/acns.h>

static AcnsStatus print_errors(const char *path) {
    AcnsResult *result = NULL;
    const AcnsStatus status = acns_result_read(path, &result);
    for (size_t row = 0; status == ACNS_OK && row < acns_result_row_count(result); row++)
        printf("row %zu: mse %.17g\n", row, acns_result_table(result, "mse")[row]);
    acns_result_destroy(result);
    return status;
}

int main(int argc, char **argv) {
    AcnsCase *loaded = NULL;
    AcnsStatus status = acns_case_load(argc - 1, (const char *const *)argv + 1, &loaded);
    if (status == ACNS_OK)
        status = acns_case_run(loaded);
    if (status == ACNS_OK && acns_rank() == 0 && acns_case_output(loaded))
        status = print_errors(acns_case_output(loaded));
    if (status != ACNS_OK && acns_rank() == 0)
        fprintf(stderr, "example: %s\n", acns_message());
    acns_case_destroy(loaded);
    acns_finalize();
    return (int)status;
}

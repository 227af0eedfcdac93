/* Linked into every unit test under the sanitizers, to tell our leaks from Open MPI's. */
#include <dlfcn.h>

/* Plug-ins stay loaded: an unloaded one has no name for leaks.supp to match. */
__attribute__((visibility("default"))) int dlclose(void *handle) {
    (void)handle;
    return 0;
}

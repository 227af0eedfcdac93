# shellcheck shell=bash
# Your cluster's settings, which every job script reads. ACNS_SITE may name a copy to read instead.

# The modules that acns-mc was built with, and a Python with h5py and matplotlib for the report.
# module load gcc openmpi petsc hdf5 python

# Where `cmake --install` put acns-mc. Without it the jobs look beside this file, then on the PATH.
# ACNS_PREFIX=$HOME/acns

# The command that starts ranks, to which the jobs add -n. Many sites want "srun --mpi=pmix".
ACNS_LAUNCHER=${ACNS_LAUNCHER:-mpirun}

# A job that is still unfinished after so many restarts gives up.
ACNS_MAX_RESTARTS=${ACNS_MAX_RESTARTS:-100}

# sbatch reads these from your shell, so source this file before you submit.
# export SBATCH_ACCOUNT=my-project SBATCH_PARTITION=compute

#!/bin/bash
# Joins result files of one problem, and reports the whole. array.sbatch submits it.
#
#     sbatch jobs/merge.sbatch A.h5 B.h5 ... -output ALL.h5
#
#SBATCH --job-name=acns-merge
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --time=30

# Slurm runs a copy of this file, but knows where the original is.
: "${ACNS_JOBS:=$(scontrol show job "$SLURM_JOB_ID" |
    sed -n '/^ *Command=/ { s///; s|/[^/]*\.sbatch.*||p; q; }')}"
# shellcheck source=jobs/lib/slurm.sh
. "$ACNS_JOBS/lib/slurm.sh" || exit 2

if [ $# -lt 3 ] || [ "${*: -2:1}" != -output ]; then
    note "end the arguments with -output ALL.h5"
    exit 2
fi
launch 1 -merge "$@"
acns-report "${*: -1}"

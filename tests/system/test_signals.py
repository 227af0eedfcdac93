"""Signals, the time limit and failures stop every rank, and save what is finished."""
import os
import re
import shlex
import signal

import pytest

from conftest import read_result
from processes import PROMPT, Job
from results import assert_same_run, leftovers, own_lines

ENDLESS = ("-samples", 1000000, "-checkpoint_every", 0.05)
# No such path ends within the tests' patience.
LONG_PATH = ("-steps", 10000000, "-mesh_refine", 1)


def assert_stopped(job, folder, reason):
    assert job.finish() == 75, job.stderr
    count = len(read_result(folder / "tiny.h5")["samples/id"])
    assert f"stopped {reason}; {count} of " in own_lines(job.stderr)[-1]
    assert ("too short" in job.stderr) == (count == 0)
    assert job.stderr.count("stopped") == 1 and leftovers(folder) == []
    return count


@pytest.mark.parametrize("name", ["SIGUSR1", "SIGTERM", "SIGINT"])
def test_signal_saves_and_stops(acns, tiny_case, name):
    with Job(acns, tiny_case, *ENDLESS) as job:
        job.wait_until((acns.folder / "tiny.h5").exists)
        job.signal_ranks(getattr(signal, name))
        count = assert_stopped(job, acns.folder, "by " + name)
    assert count > 0
    acns(tiny_case, "-samples", count + 5, ranks=2)
    assert_same_run(read_result(acns.folder / "tiny.h5"), acns.result(tiny_case, "-samples", count + 5))


def test_mpirun_forwards_usr1(acns, tiny_case):
    with Job(acns, tiny_case, *ENDLESS, ranks=2) as job:
        job.wait_until((acns.folder / "tiny.h5").exists)
        job.process.send_signal(signal.SIGUSR1)
        assert job.finish() == 75
    assert "stopped by SIGUSR1" in job.stderr
    assert len(read_result(acns.folder / "tiny.h5")["samples/id"]) > 0


@pytest.mark.parametrize("ranks, signalled", [(3, 0), (3, 1), (3, 2), (19, 18)])
def test_signal_to_one_rank_stops_all_inside_a_batch(acns, tiny_case, ranks, signalled):
    """Only two ranks have a sample. Rank 18 reaches rank 0 through another rank."""
    with Job(acns, tiny_case, *LONG_PATH, "-engine", "petsc", "-samples", 2, ranks=ranks) as job:
        job.wait_until_solving()
        os.kill(job.rank_pids()[signalled], signal.SIGTERM)
        assert assert_stopped(job, acns.folder, "by SIGTERM") == 0


@pytest.mark.parametrize("engine", ["petsc", "batch"])
def test_time_limit_stops_inside_a_path(acns, tiny_case, engine):
    with Job(acns, tiny_case, *LONG_PATH, "-engine", engine, "-time_limit", 0.7, ranks=2) as job:
        assert assert_stopped(job, acns.folder, "at the time limit") == 0


def test_stop_before_any_sample_leaves_a_file_that_resumes(acns, tiny_case):
    done = acns(tiny_case, "-norms", "-time_limit", 1e-6, "-overwrite", status=75)
    assert done.stdout == "" and "without -overwrite" in done.stderr and "too short" in done.stderr
    assert read_result(acns.folder / "tiny.h5")["samples/error_l2"].shape == (0, 2)
    acns(tiny_case, "-norms")
    assert_same_run(read_result(acns.folder / "tiny.h5"), acns.result(tiny_case, "-norms"))


def test_stopped_ranks_leave_gaps_that_other_ranks_fill(acns, tiny_case):
    options = (tiny_case, "-steps", 20, "-samples", 240, "-engine", "petsc")
    with Job(acns, *options, "-checkpoint_every", 0.02, ranks=3) as job:
        job.wait_until((acns.folder / "tiny.h5").exists)
        job.signal_ranks(signal.SIGUSR1)
        assert 0 < assert_stopped(job, acns.folder, "by SIGUSR1") < 240
    acns(*options, ranks=2)
    assert_same_run(read_result(acns.folder / "tiny.h5"), acns.result(*options, ranks=2))


# The force overflows the velocity in the few samples whose W passes 2.8.
BLOW_UP = ("-force_u", "(W > 2.8)*1e300*y", "-steps", 8)


@pytest.mark.parametrize("ranks, engine", [(None, "petsc"), (3, "petsc"), (None, "batch")])
def test_failed_sample_is_named_and_replays(acns, tiny_case, ranks, engine):
    done = acns(tiny_case, *BLOW_UP, "-engine", engine, "--samples=3000", "-output", "it's mine.h5",
                ranks=ranks, status=1, env=PROMPT)
    cause, saved, replay = own_lines(done.stderr)[-3:]
    sample = int(re.match(r"acns-mc: sample (\d+), .*step \d", cause).group(1))
    ids = read_result(acns.folder / "it's mine.h5")["samples/id"].tolist()
    assert ids and sample not in ids and saved.startswith(f"{len(ids)} finished samples are saved")
    assert done.stdout == ""

    program, *arguments = shlex.split(replay.partition(": ")[2])
    assert program == "acns-mc" and arguments[-1] == f"it's mine-sample{sample}.h5"
    assert cause in acns(*arguments, status=1).stderr.splitlines()
    assert not (acns.folder / arguments[-1]).exists() and leftovers(acns.folder) == []

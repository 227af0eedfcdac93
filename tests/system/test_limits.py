"""What is too large is refused before it is allocated, under a cap on memory and time."""
import os
import re
import resource

import pytest

from processes import PROMPT
from results import the_message

CAP = 1500 * 10**6


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.fixture
def refused(acns, tiny_case):
    def run(*arguments, **options):
        return acns(tiny_case, *arguments, status=2, preexec_fn=capped, env=PROMPT, **options)
    return run


@pytest.mark.parametrize("arguments", [
    ["-mesh_refine", 30],
    ["-noise_modes", 100000],
    ["-steps", 10**9],
    ["-samples", 10**12],
    ["-epsilon", ",".join(str(0.9**n) for n in range(100))],
    ["-force_u", "+".join(["x"] * 5000)],
])
def test_limit(refused, arguments):
    message = the_message(refused(*arguments))
    assert arguments[0][1:] in message and re.search("limit|at most|from .* to", message)


def test_huge_file_is_not_read(acns, refused):
    with open(acns.folder / "huge.msh", "wb") as file:
        file.truncate(8 << 30)
    assert "larger than the limit" in the_message(refused("-mesh", "huge.msh", ranks=2))


@pytest.mark.parametrize("ranks", [None, 2])
def test_mesh_too_fine_for_the_memory(acns, refused, ranks):
    message = the_message(refused("-mesh_refine", 8, ranks=ranks))
    assert "not enough memory" in message and "ulimit" in message
    assert re.search(r"a mesh_refine lower by [1-5] would fit", message)
    assert sorted(os.listdir(acns.folder)) == ["tiny.msh", "tiny.yaml"]


def test_what_is_said_to_fit_runs(acns, tiny_case, refused):
    options = ("-steps", 1, "-samples", 1, "-epsilon", 0.01)
    fewer = int(re.search(r"lower by (\d)", the_message(refused(*options, "-mesh_refine", 8))).group(1))
    done = acns(tiny_case, *options, "-mesh_refine", 8 - fewer, preexec_fn=capped)
    assert "1 sample of e" in done.stdout


def test_too_many_samples_for_the_memory(refused):
    fitting = re.search(r"(\d+) samples would fit", the_message(refused("-samples", 10**8)))
    assert 10**5 < int(fitting.group(1)) < 10**8


def test_check_describes_what_does_not_fit(refused):
    done = refused("-mesh_refine", 8, "-check")
    assert f"triangles: {32 * 4**8}\narea: 1\n" in done.stdout and "not enough memory" in done.stderr

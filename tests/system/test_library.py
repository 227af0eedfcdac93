"""libacns, as another program uses it."""
import json
import math
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import ENVIRONMENT, read_result

# Loads a wrong case, runs two good ones in one process, and prints what it reads back.
PROGRAM = """
import ctypes as c, json, sys
acns = c.CDLL(sys.argv[1], c.RTLD_GLOBAL)
acns.acns_message.restype = acns.acns_case_output.restype = c.c_char_p
acns.acns_result_sample.restype = c.c_double
acns.acns_result_table.restype = c.POINTER(c.c_double)
acns.acns_result_sample_ids.restype = c.POINTER(c.c_uint64)
case, result, size = c.c_void_p(), c.c_void_p(), c.c_size_t

def load(*words):
    return acns.acns_case_load(len(words), (c.c_char_p * len(words))(*words), c.byref(case))

assert load(b"absent.yaml") == 2 and not case and b"absent.yaml" in acns.acns_message()
for samples in (b"3", b"5"):
    assert load(b"tiny.yaml", b"-samples", samples) == 0 and acns.acns_case_run(case) == 0
    output = acns.acns_case_output(case)
    acns.acns_case_destroy(case)
assert acns.acns_result_read(b"tiny.msh", c.byref(result)) == 2 and not result
assert acns.acns_result_read(output, c.byref(result)) == 0
assert not acns.acns_result_table(result, b"absent")
if acns.acns_rank() == 0:
    print(json.dumps({
        "ids": acns.acns_result_sample_ids(result)[:acns.acns_result_sample_count(result)],
        "mse": acns.acns_result_table(result, b"mse")[:acns.acns_result_row_count(result)],
        "errors": [acns.acns_result_sample(result, b"error_l2", size(s), size(1)) for s in range(6)]}))
acns.acns_result_destroy(result)
acns.acns_finalize()
"""


@pytest.mark.parametrize("launcher", [[], ["mpirun", "-n", "2"]], ids=["alone", "mpirun"])
def test_two_runs_in_one_process(acns, tiny_case, launcher):
    library = next(Path(acns.program).resolve().parents[1].glob("lib*/**/libacns.so"))
    done = subprocess.run([*launcher, sys.executable, "-c", PROGRAM, library], cwd=acns.folder,
                          env=ENVIRONMENT, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=120)
    assert done.returncode == 0, done.stderr
    read = json.loads(done.stdout.splitlines()[-1])
    stored = read_result(tiny_case.with_suffix(".h5"))
    assert read["ids"] == [0, 1, 2, 3, 4] and read["mse"] == stored["table/mse"].tolist()
    assert read["errors"][:5] == stored["samples/error_l2"][:, 1].tolist()
    assert math.isnan(read["errors"][5])

"""Succeeds if two result files have the same samples, mse and variance, bit for bit."""
import sys

import h5py


def content(path):
    with h5py.File(path, "r") as file:
        assert len(file["samples/id"]) > 0, f"{path} has no samples"
        names = [f"samples/{name}" for name in file["samples"]] + ["table/mse", "table/variance"]
        return {name: file[name][()].tobytes() for name in names}


first, second = map(content, sys.argv[1:])
different = [name for name in sorted({*first, *second}) if first.get(name) != second.get(name)]
sys.exit(f"these differ: {', '.join(different)}" if different else 0)

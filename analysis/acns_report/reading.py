"""Reads a result file (docs/result-file.md), and refuses one that is foreign, newer or damaged."""
from __future__ import annotations

import os
import stat
import zlib

import h5py
import numpy as np

from .result import REFERENCES, STUDY_PARAMETERS, Array, BadInput, Fields, History, Mesh, Result

FORMAT_VERSION = 1
ATTRIBUTES = ("name", "study", "reference", "pressure_scaling", "version", "libraries", "engine",
              "kernel", "command", "case", "boundary_parts")
COLUMNS = ("epsilon", "k", "h", "steps", "mesh_refine", "parameter", "mse", "mse_interval", "variance",
           "variance_interval", "field_variance", "order", "fitted_order")
OPTIONAL_COLUMNS = ("paper_variance", "max_mse", "h1_error", "h1_error_interval", "pressure_error",
                    "pressure_error_interval")
FIELD_COMPONENTS = {"velocity": (3,), "reference_velocity": (3,), "difference": (3,), "pressure": ()}
HISTORIES = ("error_squared", "energy", "divergence_squared")
ANY = -1


def read_result(path: str, row: int, sample: int | None) -> Result:
    """`row` and `sample` choose the fields; no sample means the first with a realization."""
    try:
        with _open(path) as file:
            _check_format(file)
            file.visititems(_check_checksum)
            return _read(file, path, row, sample)
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from error
    except (OSError, KeyError, RuntimeError, TypeError, ValueError, MemoryError) as error:
        # h5py reports broken structure with any of these.
        reason = error.args[-1] if error.args else "unreadable"
        raise BadInput(f"{path}: the file is damaged: {reason}") from error


def _open(path: str) -> h5py.File:
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise BadInput("not a file; give the .h5 file that acns-mc wrote")
        open(path, "rb").close()
    except OSError as error:
        raise BadInput(f"cannot be read: {error.strerror}") from error
    if not h5py.is_hdf5(path):
        raise BadInput("not an HDF5 file; give the .h5 file that acns-mc wrote")
    return h5py.File(path, "r")


def _check_format(file: h5py.File) -> None:
    version = np.ravel(file.attrs.get("format_version", 0))
    is_number = version.size == 1 and version.dtype.kind in "iu"
    if is_number and version[0] > FORMAT_VERSION:
        raise BadInput(f"its format, version {version[0]}, is newer than this acns-report's "
                       f"({FORMAT_VERSION}); use the one installed with the acns-mc that wrote it")
    if not is_number or version[0] != FORMAT_VERSION:
        raise BadInput("not a result file of acns-mc")


def _check_checksum(name: str, item: h5py.HLObject) -> None:
    if isinstance(item, h5py.Dataset):
        values = np.ascontiguousarray(item[()], item.dtype.newbyteorder("<"))
        if "crc32" not in item.attrs or zlib.crc32(values.tobytes()) != item.attrs["crc32"]:
            raise ValueError(f"/{name} does not match its checksum")


def _array(file: h5py.File, path: str, *shape: int) -> Array:
    if not isinstance(file.get(path), h5py.Dataset):
        raise ValueError(f"/{path} is missing")
    values = np.asarray(file[path][()])
    if (values.dtype.kind not in "fiu" or values.ndim != len(shape)
            or any(wanted not in (ANY, size) for wanted, size in zip(shape, values.shape))):
        raise ValueError(f"/{path} has the wrong type or shape")
    return values


def _check_indices(indices: Array, least: int, end: int, path: str) -> None:
    if indices.dtype.kind == "f" or not indices.size or indices.min() < least or indices.max() >= end:
        raise ValueError(f"/{path} has an index out of range")


def _text(file: h5py.File, name: str) -> str:
    if name not in file.attrs:
        raise ValueError(f"the attribute {name} is missing")
    value = file.attrs[name]
    if isinstance(value, h5py.Empty):
        return ""
    raw = value if isinstance(value, bytes) else str(value).encode(errors="surrogateescape")
    return raw.decode(errors="replace")


def _read(file: h5py.File, path: str, row: int, sample: int | None) -> Result:
    attributes = {name: _text(file, name) for name in ATTRIBUTES}
    if attributes["study"] not in STUDY_PARAMETERS or attributes["reference"] not in REFERENCES:
        raise ValueError("its study or its reference is unknown")
    ids = _array(file, "samples/id", ANY)
    if len(ids) == 0:
        raise BadInput("no sample has finished yet; run acns-mc again to resume")
    table = _read_table(file)
    rows = len(table["parameter"])
    if not 0 <= row < rows:
        raise BadInput(f"there is no row {row}; the rows are 0 to {rows - 1}")
    return Result(
        path=path, label=attributes["name"], attributes=attributes, ids=ids,
        petsc_steps=int(_array(file, "samples/petsc_steps", len(ids), 1).sum()), table=table,
        mesh=_read_mesh(file, attributes["boundary_parts"]), fields=_read_fields(file, row, sample),
        histories=[_read_history(file, each) for each in range(rows) if "history" in file])


def _read_table(file: h5py.File) -> dict[str, Array]:
    parameter = _array(file, "table/parameter", ANY)
    if not parameter.size or not np.all(np.isfinite(parameter)):
        raise ValueError("/table/parameter is empty or not finite")
    table = {}
    for name in COLUMNS + tuple(name for name in OPTIONAL_COLUMNS if f"table/{name}" in file):
        shape = [3 if name == "fitted_order" else len(parameter)] + [2] * name.endswith("_interval")
        table[name] = _array(file, f"table/{name}", *shape)
    return table


def _read_triangulation(file: h5py.File, group: str, nodes_each: int) -> tuple[Array, Array]:
    points = _array(file, f"{group}/points", ANY, 2)
    triangles = _array(file, f"{group}/triangles", ANY, nodes_each)
    _check_indices(triangles, 0, len(points), f"{group}/triangles")
    if not np.all(np.isfinite(points)) or not np.all(np.ptp(points, axis=0) > 0):
        raise ValueError(f"/{group}/points spans no area")
    return points, triangles


def _read_mesh(file: h5py.File, part_lines: str) -> Mesh:
    points, triangles = _read_triangulation(file, "mesh", 3)
    parts = [line for line in part_lines.split("\n") if line]
    boundary = _array(file, "mesh/boundary", ANY, 3)
    _check_indices(boundary[:, :2], 0, len(points), "mesh/boundary")
    _check_indices(boundary[:, 2], -1, len(parts), "mesh/boundary")
    return Mesh(points, triangles, boundary, parts)


def _numbered(file: h5py.File, group: str, prefix: str) -> list[int]:
    return sorted(int(name[len(prefix):]) for name in file.get(group, ()))


def _choose_sample(file: h5py.File, sample: int | None) -> int | None:
    saved = _numbered(file, "realizations", "sample")
    if sample is not None and sample not in saved:
        raise BadInput(f"sample {sample} has no realization; "
                       f"the file has {', '.join(map(str, saved)) or 'none'}")
    return saved[0] if sample is None and saved else sample


def _read_field_set(file: h5py.File, pattern: str, nodes: int) -> dict[str, Array]:
    return {name: _array(file, pattern.format(name), nodes, *components)
            for name, components in FIELD_COMPONENTS.items() if pattern.format(name) in file}


def _read_fields(file: h5py.File, row: int, sample: int | None) -> Fields | None:
    sample = _choose_sample(file, sample)
    group = f"fields/row{row}"
    if f"{group}/points" not in file:
        return None
    points, triangles = _read_triangulation(file, group, 6)
    realization = {}
    if sample is not None:
        series = f"realizations/sample{sample}/row{row}"
        last = max(_numbered(file, series, "step"))
        realization = _read_field_set(file, f"{series}/step{last}/{{}}", len(points))
    return Fields(row, points, triangles, _read_field_set(file, group + "/{}/mean", len(points)),
                  _read_field_set(file, group + "/{}/variance", len(points)), sample, realization)


def _read_history(file: h5py.File, row: int) -> History:
    group = f"history/row{row}"
    time = _array(file, f"{group}/time", ANY)
    return History(time, {name: _array(file, f"{group}/{name}/mean", len(time)) for name in HISTORIES})

"""Rates many variants of one design at once."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from calc import limits, materials, standards
from calc.glossary import columns, glossary, present
from calc.graph import Array, Excerpt, Sheet
from explorer.running.runner import Runner
from studies import criteria, gears, inputs, reading
from studies.changes import ALTERNATIVES, changed_material, numeric_keys, targets
from studies.domains import domain
from studies.errors import StudyError, shown
from studies.means import threads
from studies.rate import rate_baseline
from studies.schema import Build, Design, Duty, Study

Places = Array | slice

# A chunk fits the cache. Threads need longer ones, or they mostly wait for the interpreter.
CHUNK, THREADED_CHUNK = 32000, 125_000
# The kinds of pair, which each have their own model.
PLAIN, TURNED, INTERNAL = range(3)
# What each of them is rated as. A kind that a gear lacks is flagged by its faults.
_KINDS = {
    "cylindrical": (PLAIN, TURNED, INTERNAL),
    "bevel": (PLAIN, TURNED, PLAIN),
    "worm": (PLAIN, PLAIN, PLAIN),
}
# An impossible pair keeps these, which show why it is impossible. All else is NaN.
_KEPT_GROUPS = ("Design", "Duty", "Geometry", "Materials", "Manufacture and mounting")


def _array(key: str, value: Any) -> Array:
    try:
        if np.asarray(value).dtype.kind in "iufO":
            return np.ma.array(value, dtype=float, copy=True).filled(np.nan)
    except (TypeError, ValueError):
        pass
    raise StudyError(f"{key} = {shown(value)} must be {domain(key)}, or an array of such.")


def _stand_ins(data: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The study with a valid number for each replaced key, so that the rest can be checked."""
    data["design"] = data.get("design") or data.get("baseline") or {}
    for name, model in (("duty", Duty), ("design", Design), ("build", Build)):
        table = data.get(name) or {}
        if isinstance(table, Mapping):
            replaced = [key for key in changes if key in model.model_fields]
            dropped = {k for pair in ALTERNATIVES if set(pair) & set(replaced) for k in pair}
            dropped |= {"driver", "driven"} if "K_A" in replaced else set()
            # A stand-in for a bevel pinion's shift would contradict the wheel's.
            dropped |= {"x2"} if "x1" in replaced and data.get("gear") == "bevel" else set()
            dropped |= {"oil"} if "oil_vg" in replaced else set()
            data[name] = {key: value for key, value in table.items() if key not in dropped}
            for key in replaced:
                data[name][key] = domain(key).high if key in numeric_keys(model) else changes[key]
    return data


def _mountings(study: Study, offsets: Array) -> Array:
    """The mounting may follow from the offset, so each pair's own decides, not its stand-in."""
    centred = study.model_copy(
        update={"build": study.build.model_copy(update={"pinion_offset": 0})}
    )
    aside, midway = (inputs.shared_inputs(each)["mounting"] for each in (study, centred))
    return np.where(offsets > 0, aside, midway)


def _without_design(data: Mapping[str, Any]) -> Study:
    return reading.check({name: table for name, table in data.items() if name != "design"})


def _stated_limits(study: Study, stated: Mapping[str, Any]) -> list[limits.Limit]:
    """A bound of "baseline" is taken at the study's own inputs, not at the replaced ones."""
    bounds = criteria.bounds(study)
    if any("baseline" in ends.values() for ends in bounds.values()):
        return rate_baseline(_without_design(stated))[1]
    return criteria.resolved(bounds, None)


class Arrays:
    """Pairs given as the kernel's inputs. Columns are computed on demand.

    `allowed` has, by its reason, where each condition on the inputs holds.
    """

    def __init__(
        self,
        study: Study,
        values: Mapping[str, Array],
        shape: tuple[int, ...],
        allowed: Mapping[str, Array],
        jobs: int | None = None,
    ) -> None:
        self._runner = Runner(threads(jobs))
        self.standard, self._kinds, self.shape = study.method, _KINDS[study.gear], shape
        self._inputs = {name: self._flat(value) for name, value in values.items()}
        self.reasons = ["", *allowed]
        self.reasons += [fault.name for fault in standards.all_faults(study.method)]
        self._shared: dict[int, Sheet] = {}
        signs = [
            *[PLAIN] * bool(np.any(values["z2"] > 0)),
            *[self._kinds[INTERNAL]] * bool(np.any(values["z2"] < 0)),
        ]
        found = {
            name
            for kind in signs or [PLAIN]
            for name in present(self.standard, self._of_kind(kind).model)
        }
        self.columns = [name for name in columns(study.method) if name in found]
        self._values: dict[str, Array] = {}
        self.fault = np.zeros(self.shape, np.int16)
        for code, held in reversed(list(enumerate(allowed.values(), 1))):
            if not held.all():
                self.fault[np.broadcast_to(~held, self.shape)] = code
        self._rate()

    def _flat(self, value: Array) -> Array:
        return value.reshape(()) if value.size == 1 else np.broadcast_to(value, self.shape).ravel()

    def _pieces(self) -> list[slice]:
        size = math.prod(self.shape)
        step = CHUNK if self._runner.jobs == 1 else THREADED_CHUNK
        return [slice(start, min(start + step, size)) for start in range(0, size, step)]

    def sheets(self, *pieces: slice) -> Iterator[tuple[Places, Excerpt]]:
        """Sheets that cover these pieces or the whole, each with the flat places of its pairs."""
        for piece in pieces or self._pieces():
            z1, z2 = (self._at(z, piece) for z in ("z1", "z2"))
            kinds = np.take(self._kinds, np.where(z2 < 0, INTERNAL, z1 > z2))
            if kinds.min() == kinds.max():
                yield piece, self._sheet(piece, int(kinds.min()))
            else:
                for kind in np.unique(kinds).tolist():
                    places = piece.start + np.flatnonzero(kinds == kind)
                    yield places, self._sheet(places, kind)

    def _on_all(self, work: Callable[[Places, Excerpt], None]) -> None:
        """The threads write to places of their own."""

        def on_piece(_: None, piece: slice) -> None:
            for places, sheet in self.sheets(piece):
                work(places, sheet)

        list(self._runner.map(on_piece, None, self._pieces()))

    def _at(self, name: str, places: Places) -> Array:
        value = self._inputs[name]
        return value[places] if value.ndim else value

    def _of_kind(self, kind: int) -> Sheet:
        if kind not in self._shared:
            values = inputs.exchanged(self._inputs) if kind == TURNED else dict(self._inputs)
            values |= {"internal": np.array(True)} if kind == INTERNAL else {}
            self._shared[kind] = Sheet(standards.model(self.standard, values), values)
        return self._shared[kind]

    def _sheet(self, places: Places, kind: int) -> Excerpt:
        varied = {name: value[places] for name, value in self._inputs.items() if value.ndim}
        varied = inputs.renumbered(varied) if kind == TURNED else varied
        return self._of_kind(kind).rows(places, **varied)

    def _rate(self) -> None:
        """Find the faults, and keep the safeties, which that needs anyway."""
        fault = self.fault.reshape(-1)
        names = (f"S_{kind}{gear}" for kind in "HF" for gear in ("", "1", "2"))
        safeties = {name: np.empty(fault.size) for name in names if name in self.columns}
        faults = cache(partial(standards.faults, self.standard))

        def rate(places: Places, sheet: Excerpt) -> None:
            tests = faults(sheet.model)
            sheet.prepare([*(name for test in tests for name in test.columns), *safeties])
            for test in tests:
                if not (met := test.met(sheet)).all():
                    first = ~met & (fault[places] == 0)
                    fault[places] = np.where(first, self.reasons.index(test.name), fault[places])
            for name, values in safeties.items():
                values[places] = sheet[name]

        self._on_all(rate)
        self._store(safeties)

    def _store(self, found: Mapping[str, Array]) -> None:
        impossible = np.flatnonzero(self.fault)
        for name, values in found.items():
            if glossary()[name].group not in _KEPT_GROUPS:
                values[impossible] = np.nan
            self._values[name] = values.reshape(self.shape)

    def values(self, names: Iterable[str]) -> dict[str, Array]:
        names = list(names)
        for name in names:
            if name in columns(self.standard) and name not in self.columns:
                criteria.check_present([name], next(iter(self._shared.values())).model)
            if name not in self.columns:
                raise StudyError(f"{shown(name)} {inputs.no_such_column(name, self.standard)}")
        found = {name: np.empty(self.fault.size) for name in names if name not in self._values}

        def fill(places: Places, sheet: Excerpt) -> None:
            sheet.prepare(found)
            for name, values in found.items():
                values[places] = sheet[name] if name in sheet.model else np.nan

        if found:
            self._on_all(fill)
            self._store(found)
        return {name: self._values[name] for name in names}

    def warnings(self) -> Array:
        """For each possible pair, the names of the rules that it breaks."""
        found = np.full(self.fault.size, "", object)
        for places, sheet in self.sheets():
            for limit in standards.watched(self.standard, sheet.model):
                broken = ~limit.met(sheet) & (self.fault.reshape(-1)[places] == 0)
                if broken.any():
                    before = found[places]
                    before[broken] += (
                        np.where(before[broken] == "", "", "; ").astype(object) + limit.name
                    )
                    found[places] = before
        return found.reshape(self.shape)


class Batch(Arrays):
    """A study's design with some inputs replaced by arrays."""

    def __init__(
        self, source: reading.Source, changes: Mapping[str, Any], jobs: int | None = None
    ) -> None:
        stated = reading.read(source)
        # The bins are taken against the duty as the study states it, and then follow its changes.
        spectrum = inputs.spectrum_input(_without_design(stated)) if stated.get("spectrum") else {}
        study = reading.check(_stand_ins(dict(stated), changes))
        assert study.design is not None
        others = {
            k for t in (Duty, Design, Build) for k in t.model_fields if k not in numeric_keys(t)
        }
        self._varied: dict[str, Array] = {}
        # A key with a gear's number is longer than the key for both gears, and wins.
        for key in sorted(changes.keys() - others, key=len):
            self._varied |= dict.fromkeys(targets(key, study.method), _array(key, changes[key]))
        gears.check_design(study, "design")
        try:
            shape = np.broadcast_shapes(*(array.shape for array in self._varied.values()))
        except ValueError:
            shapes = ", ".join(f"{key} {array.shape}" for key, array in self._varied.items())
            raise StudyError(f"The arrays do not broadcast together: {shapes}.") from None

        design = study.design.given()
        design["materials"] = [
            changed_material(material, gear, self._varied)
            for gear, material in enumerate(design["materials"], 1)
        ]
        values = (
            inputs.shared_inputs(study)
            | spectrum
            | inputs.design_inputs(design, study.gear)
            | self._varied
        )
        values.pop("internal", None)
        if "pinion_offset" in self._varied:
            values["mounting"] = _mountings(study, self._varied["pinion_offset"])
        values |= criteria.required(_stated_limits(study, stated))
        domains = {key: domain(key, study.method) for key in self._varied}
        allowed = {f"{k} must be {d}": d.holds(self._varied[k]) for k, d in domains.items()}
        for gear, table in enumerate(design["materials"], 1):
            if materials.follows_hardness(table):
                scale, least, greatest = materials.hardness_range(table, table["quality"])
                hardness = materials.hardness(table, scale)
                reason = (
                    f"hardness_{scale}{gear} must be from {least:g} to {greatest:g} for ISO 6336-5"
                )
                allowed[reason] = ~((hardness < least) | (hardness > greatest))
        super().__init__(study, values, shape, allowed, jobs)

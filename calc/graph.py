"""Formulas joined by name, and evaluated on demand.

A formula is a plain function. Its name is the quantity that it gives, and its parameters are the
quantities that it needs. A value that is supplied replaces its formula, which is all that pinning
is. Each quantity takes the broadcast shape of its own inputs only, so a tooth form is computed
once however many widths and materials share it.
"""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
Step = tuple[str, list[str]]
Function = TypeVar("Function", bound=Callable[..., Any])

# In radians. A product is four times as quick as numpy's own conversions.
DEGREE = np.pi / 180


def power(base: Array, exponent: Array) -> Array:
    """base ** exponent for a positive base, in half the time."""
    return np.exp2(exponent * np.log2(base))


def except_where(rare: Array, usual: Array, other: Callable[..., Array], *values: Array) -> Array:
    """np.where(rare, other(*values), usual), with `other` worked out only where it counts."""
    if not rare.any():
        return usual
    rare, usual, *spread = np.broadcast_arrays(rare, usual, *values)
    found = usual.copy()
    found[rare] = other(*(value[rare] for value in spread))
    return found


def bundle(**values: Array) -> Array:
    """Several results of one formula as one quantity, from which others pick them by name."""
    arrays = np.broadcast_arrays(*values.values())
    found = np.empty(arrays[0].shape, [(name, float) for name in values])
    for name, array in zip(values, arrays, strict=True):
        found[name] = array
    return found


@dataclass(frozen=True)
class Rerating:
    """A formula that `reads` quantities with others changed, and `uses` some as they are.

    What it `holds` does not follow the changes. What a model lacks is left out.
    """

    changes: tuple[str, ...]
    reads: tuple[str, ...]
    uses: tuple[str, ...]
    holds: tuple[str, ...]


@dataclass(frozen=True)
class Formula:
    function: Callable[..., Any]
    gear: int | None = None
    rerating: Rerating | None = None
    wiring: dict[str, str] | None = None
    # Quantities that it gets in place of those that its parameters name.
    instead: Mapping[str, str] = field(default_factory=dict)


class Formulas(dict[str, Formula]):
    """A set of formulas by the name of their result.

    A function's name up to a double underscore names the result, so that editions can stand side
    by side as `Z_beta__iso` and `Z_beta__din`.
    """

    def pair(self, function: Function) -> Function:
        """Register a quantity of the pair."""
        self[function.__name__.partition("__")[0]] = Formula(function)
        return function

    def gear(self, function: Function) -> Function:
        """Register `NAME1` and `NAME2`.

        A parameter is the pair's quantity of that name if there is one, else this gear's.
        The endings `_own` and `_mate` choose a gear outright.
        """
        for gear in (1, 2):
            self[f"{function.__name__.partition('__')[0]}{gear}"] = Formula(function, gear)
        return function

    def pick(self, name: str, source: str, part: str) -> None:
        """Register one part of a `bundle`."""
        self[name] = Formula(lambda whole: whole[part], wiring={"whole": source})

    def again(self, rerating: Rerating) -> Callable[[Function], Function]:
        """Register a quantity of the pair whose formula takes `Pairs`, to rate them again."""

        def register(function: Function) -> Function:
            self[function.__name__.partition("__")[0]] = Formula(function, None, rerating)
            return function

        return register


class Model:
    """Formulas wired to one set of input names. An optional parameter is passed if it is known."""

    def __init__(self, formulas: Mapping[str, Formula], inputs: Iterable[str]) -> None:
        self.inputs = frozenset(inputs)
        self.formulas = {name: f for name, f in formulas.items() if name not in self.inputs}
        self._arguments: dict[str, dict[str, str]] = {}
        self._sources: dict[str, frozenset[str]] = {}
        self._plans: dict[tuple[tuple[str, ...], frozenset[str]], list[Step]] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.inputs or name in self.formulas

    def arguments(self, name: str) -> dict[str, str]:
        """For each parameter of a formula, the quantity that it gets."""
        if name in self._arguments:
            return self._arguments[name]
        if name in self.formulas:
            formula = self.formulas[name]
            self._arguments[name] = (
                self._unchanged(formula.rerating)
                if formula.rerating
                else formula.wiring or self._wire(formula)
            )
        return self._arguments.get(name, {})

    def _unchanged(self, rerating: Rerating) -> dict[str, str]:
        """What a rerating takes over, because its changes leave it alone."""
        follows = dict.fromkeys(rerating.holds, False) | dict.fromkeys(rerating.changes, True)
        kept = [name for name in rerating.uses if name in self]

        def visit(name: str) -> bool:
            if name not in follows:
                sources = {source: visit(source) for source in self.arguments(name).values()}
                follows[name] = any(sources.values())
                kept.extend(source for source in sources if follows[name] and not sources[source])
            return follows[name]

        kept += [name for name in rerating.reads if name in self and not visit(name)]
        return {name: name for name in kept}

    def _wire(self, formula: Formula) -> dict[str, str]:
        wiring = {}
        for parameter in inspect.signature(formula.function).parameters.values():
            name = parameter.name
            if formula.gear and name.endswith("_mate"):
                name = f"{name.removesuffix('_mate')}{3 - formula.gear}"
            elif formula.gear and name not in self and name not in formula.instead:
                name = f"{name.removesuffix('_own')}{formula.gear}"
            name = formula.instead.get(name, name)
            if name in self or parameter.default is parameter.empty:
                wiring[parameter.name] = name
        return wiring

    def sources(self, name: str) -> frozenset[str]:
        """The quantity itself and all that it follows from."""
        if name not in self._sources:
            direct = list(self.arguments(name).values())
            if name in self.formulas and (rerating := self.formulas[name].rerating):
                direct += [read for read in rerating.reads if read in self]
            self._sources[name] = frozenset({name}).union(*map(self.sources, direct))
        return self._sources[name]

    def needs(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*map(self.sources, names))

    def plan(self, names: tuple[str, ...], varying: frozenset[str]) -> list[Step]:
        """The steps from the varying inputs to the names, each with what is spent after it."""
        if (names, varying) not in self._plans:
            order: dict[str, None] = {}

            def visit(name: str) -> None:
                computed = name in self.formulas and name not in varying
                if computed and name not in order and varying & self.sources(name):
                    for source in self.arguments(name).values():
                        visit(source)
                    order[name] = None

            for name in names:
                visit(name)
            last_use = {source: name for name in order for source in self.arguments(name).values()}
            spent: dict[str, list[str]] = {name: [] for name in order}
            for source in last_use.keys() - names - varying:
                spent[last_use[source]].append(source)
            self._plans[names, varying] = list(spent.items())
        return self._plans[names, varying]


@dataclass(frozen=True)
class Runs:
    """Rows in order, each so many times. That is twice as quick as picking them one by one."""

    counts: Array


Index = Array | slice | Runs


def taken(value: Array, index: Index) -> Array:
    """These rows of the last axis. What all rows share stays as it is."""
    if value.shape[-1:] in ((), (1,)):
        return value
    if isinstance(index, Runs):
        return value.repeat(index.counts, axis=-1)
    return value[..., index] if isinstance(index, slice) else value.take(index, axis=-1)


class Sheet:
    """A model's quantities for one batch of pairs, each computed when first asked for."""

    def __init__(self, model: Model, inputs: Mapping[str, Any]) -> None:
        self.model = model
        self._values: dict[str, Array] = {name: np.asarray(v) for name, v in inputs.items()}

    def __getitem__(self, name: str) -> Array:
        if name not in self._values:
            # Impossible pairs give NaN, which the faults in `calc.limits` then name.
            with np.errstate(all="ignore"):
                return self._get(name)
        return self._values[name]

    def _get(self, name: str) -> Array:
        if name not in self._values:
            self._values[name] = self._compute(name)
        return self._values[name]

    def _compute(self, name: str) -> Array:
        formula = self.model.formulas[name]
        arguments = {key: self._get(source) for key, source in self.model.arguments(name).items()}
        if formula.rerating is None:
            return np.asarray(formula.function(**arguments))
        shape = np.broadcast_shapes(*(value.shape for value in arguments.values()))
        flat = {
            key: np.broadcast_to(value, shape).ravel() if value.size != 1 else value.reshape(())
            for key, value in arguments.items()
        }
        pairs = Pairs(self.model, flat, math.prod(shape))
        return np.broadcast_to(formula.function(pairs), len(pairs)).reshape(shape)

    def rows(self, index: Index, **inputs: Array) -> "Excerpt":
        """These rows of the last axis with further inputs; what those leave alone is shared."""
        return Excerpt(self, index, inputs)

    def only(self, index: Array, layers: Array | None = None) -> "Sheet":
        """These rows of the last axis. What is not known yet is computed for them alone.

        With `layers`, each row takes just that place on the first of three axes.
        """
        return _Remainder(self, index, layers)

    def _knows(self, name: str) -> bool:
        """Whether the quantity is at hand, or else cheaper to get than by its formula here."""
        return name in self._values

    def _borrows(self, name: str) -> bool:
        """Whether the quantity is only rows of another sheet's."""
        return False


class _Remainder(Sheet):
    def __init__(self, parent: Sheet, index: Array, layers: Array | None) -> None:
        super().__init__(parent.model, {})
        self._parent, self._index, self._layers = parent, index, layers
        self._beyond = parent._origin(index) if isinstance(parent, Excerpt) else None

    def _knows(self, name: str) -> bool:
        return name in self._values or self._parent._knows(name)

    def _compute(self, name: str) -> Array:
        if not self._parent._knows(name):
            return super()._compute(name)
        if self._beyond and self._layers is None and self._parent._borrows(name):
            return self._beyond._get(name)
        value = self._parent._get(name)
        if self._layers is None or value.ndim < 3 or len(value) == 1:
            return taken(value, self._index)
        rows = value.shape[-1]
        return value.take(self._layers * rows + self._index if rows > 1 else self._layers)


class Excerpt(Sheet):
    def __init__(self, parent: Sheet, index: Index, inputs: Mapping[str, Array]) -> None:
        super().__init__(parent.model, inputs)
        self._parent, self._index, self._added = parent, index, frozenset(inputs)

    def prepare(self, names: Iterable[str]) -> None:
        """Compute these now, dropping each intermediate once spent, to stay within the cache."""
        with np.errstate(all="ignore"):
            for name, spent in self.model.plan(tuple(names), self._added):
                self._get(name)
                for source in spent:
                    self._values.pop(source, None)

    def _origin(self, index: Array) -> "Excerpt | None":
        """The parent at the rows behind these, which spares borrowing the rest of them too."""
        if isinstance(self._index, slice):
            return None
        own = self._index
        places = np.arange(len(own.counts)).repeat(own.counts) if isinstance(own, Runs) else own
        return self._parent.rows(places[index])

    def _borrows(self, name: str) -> bool:
        return self._added.isdisjoint(self.model.sources(name))

    def _knows(self, name: str) -> bool:
        return name in self._values or self._borrows(name)

    def _compute(self, name: str) -> Array:
        if self._borrows(name):
            return taken(self._parent._get(name), self._index)
        return super()._compute(name)


@dataclass(frozen=True)
class Pairs:
    """A flat batch, with all that a rerating takes over. A value that all share is a scalar."""

    model: Model
    values: Mapping[str, Array]
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, name: str) -> Array:
        return self.values[name]

    def take(self, index: Array) -> "Pairs":
        values = {
            name: value[index] if value.ndim else value for name, value in self.values.items()
        }
        return Pairs(self.model, values, len(index))

    def in_pieces(self, function: Callable[["Pairs"], Array], size: int) -> Array:
        pieces = np.array_split(np.arange(self.count), max(1, math.ceil(self.count / size)))
        return np.concatenate([np.broadcast_to(function(self.take(i)), len(i)) for i in pieces])

    def rated(self, **changes: Array | float) -> Sheet:
        """The changes must be all that the rerating names."""
        return Sheet(self.model, {**self.values, **changes})

"""How gearboxes are shown."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from calc.glossary import Column, gearbox_glossary
from calc.standards import CORNERS
from reports.box_drawing import drawing
from reports.pair_view import pair_details, pair_name
from reports.view import Design, View, check_rows, short
from studies.boxes import Boxes, BoxGroup
from studies.rated import Rated


def split_text(split: Sequence[float]) -> str:
    return " × ".join(f"{ratio:.3g}" for ratio in split)


class BoxView(View[Boxes]):
    TABLE: ClassVar = {
        "ratio": ".5g", "gear_mass": ".4g", "total_mass": ".4g", "aw_sum": ".6g",
        "envelope_volume": ".4g", "efficiency": ".4f",
    }  # fmt: skip
    NOTE = "stages: teeth, module, centre distance"
    MARKS: ClassVar = {
        "Lightest gears": "gear_mass",
        "Smallest": "aw_sum",
        "Lightest box": "total_mass",
    }
    SAME: ClassVar = ["ratio", "aw_sum"]
    SUBJECT = "Gearbox"
    TEMPLATE = "box.html"
    SCRIPTS: ClassVar = ["mesh.js", "pair.js", "box.js", "page.js"]
    MOST_SHOWN = 250

    @property
    def columns(self) -> dict[str, Column]:
        return gearbox_glossary()

    def pairs_of(self, designs: Boxes) -> Iterable[Rated]:
        return (stage for group, _ in designs.members for stage in group.stages)

    def describe(self, design: Design) -> str:
        study, count = self.outcome.study, int(design["stage_count"])
        kind = (
            study.gear + "-helical" * (count > 1) if study.gear in CORNERS else study.gearbox.layout
        )
        return f"{count}-stage {kind} box, {split_text(design['split'])}"

    def note(self, design: Design) -> str:
        return "; ".join(
            f"{s['z1']}/{s['z2']} m{s.get('mx', s['mn']):g} "
            + (f"R{s['R_e']:.4g}" if "R_e" in s else f"a{s['aw']:.5g}")
            for s in design["stages"]
        )

    def figures_of(self, design: Design) -> str:
        gears, total = (self.amount(name, design[name]) for name in ("gear_mass", "total_mass"))
        return f"{gears} of gears, about {total} in all"

    def verdict(self, best: Design) -> str:
        teeth = ", ".join(f"{stage['z1']}/{stage['z2']}" for stage in best["stages"])
        cones = [f"a cone distance of {s['R_e']:.4g} mm" for s in best["stages"] if "R_e" in s]
        centres = ", ".join(f"{s['aw']:.5g}" for s in best["stages"] if "R_e" not in s)
        sizes = " and ".join(cones + [f"{centres} mm centres"] * bool(centres))
        return (
            f"Build the {self.describe(best)} = {best['ratio']:.4g}, with {teeth} teeth at "
            f"{sizes}: {self.figures_of(best)}."
        )

    def gain(self, best: Design) -> str:
        first = self.outcome.objectives[0]
        gains = [
            f"{rule['gain_pct']:.1f} % on {rule['name']}"
            for rule in self.outcome.rules or []
            if rule["gain_pct"] is not None
        ]
        return (
            f"Against the classic splits it gains, in {first}: {', '.join(gains)}." if gains else ""
        )

    def account(self) -> str:
        search = self.outcome.search or {}
        text = (
            f"{search['stages_rated']:,} single stages and {search['rated']:,} whole boxes were "
            f"rated in {search['seconds']:.1f} s. "
        )
        if search["proven_on_grid"] and not self.outcome.designs:
            return text + "Every combination of stages is accounted for."
        if search["proven_on_grid"]:
            return (
                text
                + "Every combination of stages is accounted for: no box on the grid beats these."
            )
        picked = f", picked by Optuna in {search['trials']} trials" if search["trials"] else ""
        return (
            text + f"The search sampled each stage at many splits{picked}; a better box may exist."
        )

    def details(self, designs: Boxes, rows: Sequence[int]) -> list[dict[str, Any]]:
        names, found = self.pair_columns, []
        by_group: dict[int, list[list[dict[str, Any]]]] = {}
        for group, row in (designs.members[row] for row in rows):
            if id(group) not in by_group:
                by_group[id(group)] = _stage_details(group)
            record = group.records[row]
            stages = [
                {"name": pair_name(stage), "values": [short(stage.get(name)) for name in names]}
                | more[row]
                for stage, more in zip(record["stages"], by_group[id(group)], strict=True)
            ]
            found.append(
                {
                    "stages": stages,
                    "shafts": record["shafts"],
                    "checks": check_rows(group.checks[row]),
                    "drawing": drawing(group, row),
                }
            )
        return found


def _stage_details(group: BoxGroup) -> list[list[dict[str, Any]]]:
    return [pair_details(stage, range(len(stage))) for stage in group.stages]

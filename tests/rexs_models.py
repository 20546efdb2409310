"""Small REXS models, in the styles of the versions from 1.0 to 1.6."""

import json
from xml.sax.saxutils import escape, quoteattr

HELIX = "helix_angle_reference_diameter"


class Draft:
    """A value is a number, a text or a list, or one of those and its unit."""

    def __init__(self, version="1.6"):
        self.version, self.parts, self.relations, self.cases = version, {}, [], []

    def add(self, name, kind, /, **values):
        self.parts[name] = (kind, values)

    def __getitem__(self, name):
        return self.parts[name][1]

    def __setitem__(self, name, values):
        self.parts[name] = (self.parts[name][0], values)

    def relate(self, kind, **roles):
        self.relations.append((kind, roles))

    def gear(self, name, shaft, z, x, beta, mn=2.0, b=30.0, kind="cylindrical_gear"):
        old = self.version < "1.2"
        degrees = "°" if old else "deg"
        self.add(name, kind, number_of_teeth=z, normal_module=(mn, "mm"), face_width=(b, "mm"))
        self[name][HELIX] = (beta, degrees)
        for side in ("left", "right"):
            self.add(
                f"{name} {side}",
                "flank_geometry" if old else "cylindrical_gear_flank",
                normal_pressure_angle=(20.0, degrees),
                addendum_modification_coefficient=x,
            )
        self.relate("flank", gear=name, left=f"{name} left", right=f"{name} right")
        self.relate("assembly", assembly=shaft, part=name)

    def stage(self, name, first, second, aw):
        self.add(name, "cylindrical_stage", center_distance=(aw, "mm"))
        self.relate("stage", stage=name, gear_1=first, gear_2=second)

    def _id(self, name):
        return list(self.parts).index(name) + 1

    def _components(self, parts):
        def attribute(key, value):
            value, unit = value if isinstance(value, tuple) else (value, "none")
            kinds = {bool: "boolean", int: "integer", str: "enum", list: "floating_point_array"}
            return {"id": key, "unit": unit, kinds.get(type(value), "floating_point"): value}

        return [
            {
                "id": self._id(name), "type": self.parts[name][0], "name": name,
                "attributes": [attribute(*each) for each in values.items()],
            }
            for name, values in parts.items()
        ]  # fmt: skip

    def table(self):
        model = {
            "version": self.version,
            "relations": [
                {
                    "id": k,
                    "type": kind,
                    "refs": [{"id": self._id(n), "role": r} for r, n in roles.items()],
                }
                for k, (kind, roles) in enumerate(self.relations, 1)
            ],
            "components": self._components({name: self[name] for name in self.parts}),
        }
        cases = [{"components": self._components(case)} for case in self.cases]
        return model | ({"load_spectrum": {"id": 1, "load_cases": cases}} if cases else {})

    def json(self):
        return json.dumps({"model": self.table()})

    def xml(self):
        def node(tag, table, inner=""):
            plain = (f" {k}={quoteattr(str(v))}" for k, v in table.items() if type(v) in (str, int))
            return f"<{tag}{''.join(plain)}>{inner}</{tag}>\n"

        def attribute(own):
            value = list(own.values())[-1]
            text = escape(value) if isinstance(value, str) else json.dumps(value)
            if isinstance(value, list):
                text = f"<array>{''.join(f'<c>{item}</c>' for item in value)}</array>"
            return node("attribute", {"id": own["id"], "unit": own["unit"]}, text)

        def components(holder):
            each = holder["components"]
            return "".join(
                node("component", c, "".join(map(attribute, c["attributes"]))) for c in each
            )

        model = self.table()
        relations = (
            node("relation", r, "".join(node("ref", f) for f in r["refs"]))
            for r in model["relations"]
        )
        inner = node("relations", {}, "".join(relations)) + node(
            "components", {}, components(model)
        )
        if self.cases:
            cases = (
                node("load_case", {}, components(c)) for c in model["load_spectrum"]["load_cases"]
            )
            inner += node("load_spectrum", {"id": 1}, "".join(cases))
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + node("model", model, inner)

    def save(self, folder, suffix=".rexs"):
        path = folder / f"box{suffix}"
        path.write_text(self.xml() if suffix == ".rexs" else self.json(), "utf-8")
        return path


def two_stages(version="1.6"):
    """20/60 helical and 18/72 spur, with 50 N·m at 1200 rpm. The second wheel is its gear_1."""
    draft = Draft(version)
    draft.add("unit", "gear_unit")
    draft.add("in", "shaft", rotational_speed=(1200.0, "1 / min"), defines_speed=True)
    draft.add("middle", "shaft")
    draft.add("out", "shaft")
    draft.add("motor", "external_load", torque_around_u_axis=(50.0, "N m"), transmits_torque=True)
    draft.add("machine", "external_load", transmits_torque=True)
    draft.relate("assembly", assembly="in", part="motor")
    draft.relate("assembly", assembly="out", part="machine")
    draft.gear("a", "in", 20, 0.3, 15.0)
    draft.gear("b", "middle", 60, -0.3, -15.0)
    draft.gear("c", "middle", 18, 0.25, 0.0, mn=3.0, b=48.0)
    draft.gear("d", "out", 72, -0.25, 0.0, mn=3.0, b=45.0)
    draft.stage("fast", "a", "b", 82.822)  # 80/cos 15°
    draft.stage("slow", "d", "c", 135.0)
    return draft

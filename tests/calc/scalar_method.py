"""ISO 6336 for one external pair, in plain scalar code that shares nothing with `calc`.

It reads a study in which every build key is stated, and records the branches that it takes.
"""

from itertools import pairwise
from math import (
    acos,
    asin,
    atan,
    cos,
    degrees,
    exp,
    hypot,
    inf,
    log,
    log10,
    pi,
    radians,
    sin,
    sqrt,
    tan,
)

from scipy.optimize import brentq

SOFT = ("St", "V", "GGG", "GTS")
GREY = ("GG", "ferritic")
CASE = ("Eh", "IF")
NITRIDED = ("NT", "NV", "nitrocarburised")
MODULI = {"GGG": 173000, "GTS": 173000, "ferritic": 173000, "GG": 118000}
MODIFICATIONS = {
    "none": (1, 1),
    "crowning": (1, 0.5),
    "full crowning": (0.5, 0.5),
    "correction": (0.1, 1),
    "correction+crowning": (0.1, 0.5),
    "end relief": (0.7, 0.7),
}
# With and without stiffening.
LAYOUTS = {
    "a": (0.48, 0.8),
    "b": (-0.48, -0.8),
    "c": (1.33, 1.33),
    "d": (-0.36, -0.6),
    "e": (-0.6, -1.0),
}
GEARS = (0, 1)


def inv(angle):
    return tan(angle) - angle


def clip(value, low, high):
    return min(max(value, low), high)


def mean(values):
    return sum(values) / len(values)


def polyline(x, points):
    x = clip(x, points[0][0], points[-1][0])
    for (x0, y0), (x1, y1) in pairwise(points):
        if x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def range_mean(value, limits):
    upper = next(n for n, limit in enumerate(limits) if n and value <= limit)
    return sqrt(limits[upper - 1] * limits[upper])


def tolerances(new, grade, mn, d, b):
    """f_pt, f_falpha and f_Hbeta of ISO 1328-1:2013, or of 1995."""
    if new:
        raw = (0.001 * d + 0.4 * mn + 5, 0.55 * mn + 5, 0.05 * sqrt(d) + 0.35 * sqrt(b) + 4)
    else:
        d = range_mean(d, (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000))
        b = range_mean(b, (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000))
        mn = range_mean(mn, (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70))
        raw = (
            0.3 * (mn + 0.4 * sqrt(d)) + 4,
            2.5 * sqrt(mn) + 0.17 * sqrt(d) + 0.5,
            0.07 * sqrt(d) + 0.45 * sqrt(b) + 3,
        )
    scaled = [value * sqrt(2) ** (grade - 5) for value in raw]
    steps = [1 if value > 10 else 0.5 if value >= 5 else 0.1 for value in scaled]
    return [int(value / step + 0.5) * step for value, step in zip(scaled, steps, strict=True)]


class Pair:
    """`columns` holds the results under the public names; `branches` what was reached."""

    def __init__(self, study):
        self.new = study["standard"] == "iso6336:2019"
        self.duty, self.design, self.build = study["duty"], study["design"], study["build"]
        self.materials = self.design["materials"]
        self.kinds = [m.get("variety", m["class"]) for m in self.materials]
        self.columns, self.branches = {}, set(self.kinds)
        self.geometry()
        self.deviations()
        self.stiffness()
        self.dynamic_factor()
        self.face_load()
        self.transverse_load()
        self.contact_stress()
        for i in GEARS:
            self.flank_strength(i)
            self.root_strength(i, *self.root_stress(i))
        self.loss()

    def __getattr__(self, name):
        return self.columns[name]

    def put(self, gear=None, **values):
        """A list is one value a gear."""
        for name, value in values.items():
            self.columns[name if gear is None else f"{name}{gear + 1}"] = value
            if isinstance(value, list):
                self.columns |= {f"{name}1": value[0], f"{name}2": value[1]}

    def case(self, subject, branch):
        self.branches.add(f"{subject}: {branch}")

    def geometry(self):
        design, build = self.design, self.build
        self.z = z = design["z1"], design["z2"]
        self.x = x = design["x1"], design["x2"]
        self.xE = design.get("xE1", x[0]), design.get("xE2", x[1])
        self.widths = design["b1"], design["b2"]
        self.mn, self.b = mn, b = design["mn"], min(self.widths)
        self.an, self.helix = an, helix = radians(design["alpha_n"]), radians(design["beta"])
        self.at = at = atan(tan(an) / cos(helix))
        self.bb = asin(sin(helix) * cos(an))
        working = inv(at) + 2 * tan(an) * sum(x) / sum(z)
        self.awt = awt = brentq(lambda a: inv(a) - working, 1e-3, 1.5, xtol=1e-15)
        d = [count * mn / cos(helix) for count in z]
        db = [value * cos(at) for value in d]
        aw = mean(d) * cos(at) / cos(awt)
        k = sum(x) - (aw - mean(d)) / mn
        da = [d[i] + 2 * mn * (build["rack_addendum"][i] + x[i] - k) for i in GEARS]
        self.nominal_df = [d[i] - 2 * mn * (build["rack_dedendum"][i] - x[i]) for i in GEARS]
        self.t = [sqrt((da[i] / db[i]) ** 2 - 1) for i in GEARS]
        eps = [z[i] / (2 * pi) * (self.t[i] - tan(awt)) for i in GEARS]
        self.helices = 2 if design["double_helical"] else 1
        self.case("helices", self.helices)
        overlap = b / self.helices * sin(helix) / (pi * mn)
        n1, F_t = self.duty["speed_rpm"], 2000 * self.duty["torque_nm"] / d[0]
        self.put(
            d=d,
            db=db,
            da=da,
            df=[self.nominal_df[i] + 2 * mn * (self.xE[i] - x[i]) for i in GEARS],
            h=[(da[i] - self.nominal_df[i]) / 2 for i in GEARS],
            aw=aw,
            u=z[1] / z[0],
            alpha_wt=degrees(awt),
            eps=eps,
            eps_alpha=sum(eps),
            eps_beta=overlap,
            eps_gamma=sum(eps) + overlap,
            eps_alpha_n=sum(eps) / cos(self.bb) ** 2,
            zn=[count / (cos(self.bb) ** 2 * cos(helix)) for count in z],
            F_t=F_t,
            F_r=F_t / cos(at) * sin(awt),
            F_a=F_t * tan(helix) if self.helices == 1 else 0,
            v=pi * d[0] * n1 / 60000,
            w=F_t * self.duty["K_A"] / b,
            N_L=[60 * self.duty["life_h"] * n1 * z[0] / count for count in z],
        )
        self.case("overlap", "none" if overlap == 0 else "partial" if overlap < 1 else "full")

    def tolerances_at(self, grades):
        b = self.b / self.helices
        return [tolerances(self.new, grades[i], self.mn, self.d[i], b) for i in GEARS]

    def deviations(self):
        tabled = self.tolerances_at(self.build["accuracy_grade"])
        for n, name in enumerate(("f_pt", "f_falpha", "f_Hbeta")):
            self.case("tolerances", "stated" if name in self.build else "computed")
            self.put(**{name: self.build.get(name, [row[n] for row in tabled])})
        self.grade = max(self.build["accuracy_grade"])
        self.put(f_pb=max(self.f_pt) * cos(self.at))

    def stiffness(self):
        (x1, x2), (zn1, zn2), build = self.x, self.zn, self.build
        q = 0.04723 + 0.15551 / zn1 + 0.25791 / zn2 - 0.00635 * x1 - 0.11654 * x1 / zn1
        q += -0.00193 * x2 - 0.24188 * x2 / zn2 + 0.00529 * x1**2 + 0.00182 * x2**2
        self.moduli = E1, E2 = [MODULI.get(kind, 206000) for kind in self.kinds]
        C_B = (1 + 0.5 * (1.2 - mean(build["rack_dedendum"]))) * (
            1 - 0.02 * (20 - degrees(self.an))
        )
        C_R = 1
        if "web_ratio" in build:
            self.case("blank", "webbed")
            rim = max(build["web_rim_modules"], 1)
            C_R = 1 + log(clip(build["web_ratio"], 0.2, 1.2)) / (5 * exp(rim / 5))
        c = 0.8 / q * C_R * C_B * cos(self.helix) * 2 * E1 * E2 / (E1 + E2) / 206000
        self.case("load", "light" if self.w < 100 else "full")
        if self.w < 100:
            c *= (self.w / 100) ** 0.25
        mesh = c * (0.75 * self.eps_alpha + 0.25)
        self.put(C_B=C_B, C_R=C_R, c_prime=c, c_gamma_alpha=mesh, c_gamma_beta=0.85 * mesh)

    def run_in(self, deviation, helix=False):
        allowances = []
        for kind, material in zip(self.kinds, self.materials, strict=True):
            if kind in SOFT:
                share = (320 if helix else 160) / material["sigma_Hlim"]
                group, caps = "soft", (80 * share, 40 * share)
            elif kind in GREY:
                group, share, caps = (
                    ("grey", 0.55, (45, 22)) if helix else ("grey", 0.275, (22, 11))
                )
            else:
                group, share, caps = ("hard", 0.15, (6, 6)) if helix else ("hard", 0.075, (3, 3))
            y = min(share, 1) * deviation if helix else share * deviation
            cap = caps[1] if self.v > 10 else caps[0]
            if y > cap and (self.v > 5 or group == "hard"):
                self.case("y_beta cap" if helix else "y_alpha cap", group)
                y = cap
            allowances.append(y)
        return mean(allowances)

    def dynamic_factor(self):
        masses = []
        for i in GEARS:
            dm = (self.da[i] + self.nominal_df[i]) / 2
            solid = pi / 8 * dm**4 / self.db[i] ** 2 * self.materials[i]["density"] * 1e-9
            masses.append(solid * (1 - (self.build["bore"][i] / dm) ** 4))
        m_red = masses[0] * masses[1] / sum(masses)
        N = self.duty["speed_rpm"] * pi * self.z[0] / 30000 * sqrt(m_red / self.c_gamma_alpha)
        N_S = 0.5 + 0.35 * sqrt(self.w / 100) if self.w < 100 else 0.85
        form = max(self.f_falpha)
        B_p = self.c_prime * (self.f_pb - self.run_in(self.f_pb)) / self.w
        B_f = self.c_prime * (form - self.run_in(form)) / self.w
        relief = min(self.build["tip_relief"])
        self.case("B_k", "coarse" if self.grade >= 6 else "designed" if relief else "run in")
        if not relief:
            relief = mean([(m["sigma_Hlim"] / 97 - 18.45) ** 2 / 18 + 1.5 for m in self.materials])
        B_k = 1 if self.grade >= 6 else abs(1 - self.c_prime * relief / self.w)
        e = self.eps_gamma
        if e <= 2:
            C2, C3, C4, C6 = 0.34, 0.23, 0.90, 0.47
        else:
            C2, C3 = 0.57 / (e - 0.3), 0.096 / (e - 1.56)
            C4, C6 = (0.57 - 0.05 * e) / (e - 1.44), 0.12 / (e - 1.74)
        C7 = 0.75 if e <= 1.5 else 0.875 + 0.125 * sin(pi * (e - 2)) if e <= 2.5 else 1
        peak = 1 + 0.32 * B_p + C2 * B_f + C4 * B_k
        beyond = 0.47 * B_p + C6 * B_f + C7
        if N <= N_S:
            regime, K_v = "subcritical", 1 + N * (0.32 * B_p + C2 * B_f + C3 * B_k)
        elif N <= 1.15:
            regime, K_v = "resonance", peak
        elif N < 1.5:
            regime, K_v = "intermediate", beyond + (peak - beyond) * (1.5 - N) / 0.35
        else:
            regime, K_v = "supercritical", beyond
        self.case(regime, "eps_gamma <= 2" if e <= 2 else "eps_gamma > 2")
        K_v = max(K_v, 1)
        if K_v > 2 and regime != "resonance":
            self.case("K_v", "above 2")
            K_v = 2 if self.new else K_v
        self.put(m_red=m_red, N=N, N_S=N_S, B_p=B_p, B_f=B_f, B_k=B_k, K_v=K_v)

    def face_load(self):
        build, d1, load = self.build, self.d[0], self.w * self.K_v
        stiffened = build["stiffening"] and d1 / build["shaft_diameter"] >= 1.15
        K = LAYOUTS[build["shaft_layout"]][0 if stiffened else 1]
        self.case("layout", build["shaft_layout"] + " stiffened" * stiffened)
        bending = K * build["bearing_span"] * build["pinion_offset"] / d1**2
        bending *= (d1 / build["shaft_diameter"]) ** 4
        constant, B = (0.046, 1.5) if self.helices == 2 else (0.023, 1)
        f_sh = load * constant * (abs(B + bending - 0.3) + 0.3) * (self.b / self.helices / d1) ** 2
        f_ma = hypot(*self.f_Hbeta)
        B1, B2 = MODIFICATIONS[build["helix_modification"]]
        self.case("modification", build["helix_modification"])
        if build["contact_pattern_verified"]:
            branch = "verified"
            F_x = abs(1.33 * B1 * f_sh - max(row[2] for row in self.tolerances_at((5, 5))))
        else:
            branch, F_x = "unproven", 1.33 * B1 * f_sh + B2 * f_ma
        floor = max(0.005 * load, 0.5 * max(self.f_Hbeta))
        self.case("F_betax", "floor" if F_x < floor else branch)
        F_x = max(F_x, floor)
        F_y = F_x - self.run_in(F_x, helix=True)
        r = F_y * self.c_gamma_beta / (2 * load)
        self.case("face", "whole" if r < 1 else "part")
        K_H = 1 + r if r < 1 else 2 * sqrt(r)
        t = max(3, min(self.widths[i] / self.helices / self.h[i] for i in GEARS))
        self.put(f_sh=f_sh, f_ma=f_ma, F_betax=F_x, F_betay=F_y, K_Hbeta=K_H)
        self.put(K_Fbeta=K_H ** (t**2 / (1 + t + t**2)))

    def transverse_load(self):
        share = 0.5 if self.build["relief_matches_load"] else 1
        deviation = share * max(self.f_pb, *self.f_falpha)
        y = self.run_in(deviation if self.new else share * self.f_pb)
        q = self.c_gamma_alpha * (deviation - y) / (self.w * self.K_v * self.K_Hbeta)
        total, transverse, e = self.eps_gamma, self.eps_alpha, min(self.eps_beta, 1)
        if total <= 2:
            K = total / 2 * (0.9 + 0.4 * q)
        else:
            K = 0.9 + 0.4 * sqrt(2 * (total - 1) / total) * q
        Z_eps = sqrt((4 - transverse) / 3 * (1 - e) + e / transverse)
        cap = total / (transverse * Z_eps**2)
        self.case("K_Halpha", "1" if K < 1 else "cap" if K > cap else f"free {total > 2}")
        self.put(y_alpha=y, Z_eps=Z_eps, K_Halpha=clip(K, 1, cap))
        self.put(K_Falpha=clip(K, 1, total / (0.25 * transverse + 0.75)))

    def contact_stress(self):
        Z_H = sqrt(2 * cos(self.bb) / (cos(self.at) ** 2 * tan(self.awt)))
        Z_E = 1 / sqrt(pi * sum(0.91 / E for E in self.moduli))
        Z_beta = 1 / sqrt(cos(self.helix))
        nominal = Z_H * Z_E * self.Z_eps * Z_beta
        nominal *= sqrt(self.F_t / (self.d[0] * self.b) * (self.u + 1) / self.u)
        single = []
        for i, j in ((0, 1), (1, 0)):
            own = self.t[i] - 2 * pi / self.z[i]
            mate = self.t[j] - (self.eps_alpha - 1) * 2 * pi / self.z[j]
            M = max(1, tan(self.awt) / sqrt(own * mate))
            helical = sqrt(self.build["f_ZCa"]) if self.new else 1
            single.append(M + min(self.eps_beta, 1) * (helical - M))
        K = self.duty["K_A"] * self.K_v * self.K_Hbeta * self.K_Halpha
        radii = [db * tan(self.awt) / 2 for db in self.db]
        self.put(Z_H=Z_H, Z_E=Z_E, Z_beta=Z_beta, sigma_H0=nominal, Z_B=single[0], Z_D=single[1])
        self.put(sigma_H=[Z * nominal * sqrt(K) for Z in single])
        self.put(rho_red=radii[0] * radii[1] / sum(radii))

    def work_hardening(self):
        """Of the wheel: for long life, and static."""
        (pinion, wheel), (Rz1, Rz2) = self.kinds, self.build["Rz_flank"]
        HB1, HB2 = (m["hardness_hb"] for m in self.materials)
        if pinion in CASE + NITRIDED and wheel in ("St", "V"):
            HB = clip(HB2, 130, 470)
            film = (self.build["oil_vg"] * self.v / 1500) ** 0.33
            RzH = clip(Rz1 * (10 / self.rho_red) ** 0.33 * (Rz1 / Rz2) ** 0.66 / film, 3, 16)
            Z_W = (1.2 - (HB - 130) / 1700) * (3 / RzH) ** 0.15
            self.case("Z_W", "hard pinion" if Z_W > 1 else "rough hard pinion")
            return max(Z_W, 1), 1.05 - (HB - 130) / 6800
        if pinion in ("St", "V") and wheel in ("St", "V"):
            ratio = HB1 / HB2
            self.case("Z_W", "alike" if ratio < 1.2 else "harder" if ratio <= 1.7 else "far harder")
            A = 0 if ratio < 1.2 else 0.00898 * ratio - 0.00829 if ratio <= 1.7 else 0.00698
            return 1 + A * (min(self.u, 20) - 1), 1
        if self.new and pinion in CASE + NITRIDED and wheel in ("GGG", "ferritic"):
            self.case("Z_W", "ductile iron")
            return (1.2 if HB2 < 162 else 1 if HB2 > 344 else 1.2 - (1.87 * HB2 - 303.6) / 1700), 1
        return 1, 1

    def long_life(self, cycles, knee):
        return self.build["life_factor_floor"] ** (log(min(cycles, 1e10) / knee) / log(1e10 / knee))

    def flank_strength(self, i):
        kind, limit, cycles = self.kinds[i], self.materials[i]["sigma_Hlim"], self.N_L[i]
        softer = clip(min(m["sigma_Hlim"] for m in self.materials), 850, 1200)
        self.case("film", softer if softer in (850, 1200) else "between")
        C = 0.83 + 0.08 * (softer - 850) / 350
        Z_L = C + 4 * (1 - C) / (1.2 + 134 / min(self.build["oil_vg"], 500)) ** 2
        Z_v = C + 0.02 + 2 * (0.98 - C) / sqrt(0.8 + 32 / self.v)
        Rz10 = mean(self.build["Rz_flank"]) * (10 / self.rho_red) ** (1 / 3)
        Z_W, static_Z_W = self.work_hardening() if i else (1, 1)
        reference = limit * Z_L * Z_v * (3 / Rz10) ** (0.32 - 0.0002 * softer) * Z_W
        tough = kind in SOFT + CASE
        top = 1.6 if tough else 1.1 if kind == "nitrocarburised" else 1.3
        r = limit * top * static_Z_W / reference
        pitted = tough and self.build["limited_pitting"]
        first, knee = (6e5, 1e9) if pitted else (1e5, 5e7 if tough else 2e6)
        if cycles <= first:
            branch, factor = "static", r
        elif cycles > knee:
            branch, factor = "long", self.long_life(cycles, knee)
        elif not pitted:
            branch, factor = "limited", (knee / cycles) ** (log(r) / log(knee / first))
        elif cycles <= 1e7:
            branch, factor = "early", (3e8 / cycles) ** (0.3705 * log10(r))
        else:
            at_the_bend = 30 ** (0.3705 * log10(r))
            branch, factor = "late", min((1e9 / cycles) ** (0.2791 * log10(r)), at_the_bend)
        self.case("pitted flank" if pitted else f"flank {top}", branch)
        self.put(i, sigma_HG=reference * factor, S_H=reference * factor / self.sigma_H[i])

    def root_stress(self, i):
        an, mn, zn, x, build = self.an, self.mn, self.zn[i], self.xE[i], self.build
        h, rho = build["rack_dedendum"][i], build["rack_root_radius"][i]
        virtual, overlap = self.eps_alpha_n, min(self.eps_beta, 1)
        dbn, dan = zn * cos(an), zn + (self.da[i] - self.d[i]) / mn
        den = 2 * hypot(sqrt(dan**2 - dbn**2) / 2 - pi * cos(an) * (virtual - 1), dbn / 2)
        gamma = (pi / 2 + 2 * x * tan(an)) / zn + inv(an) - inv(acos(dbn / den))
        load = acos(dbn / den) - gamma
        E = pi / 4 - h * tan(an) + (build["residual_undercut"][i] - (1 - sin(an)) * rho) / cos(an)
        G, H, theta = rho - h + x, 2 / zn * (pi / 2 - E) - pi / 3, pi / 6
        for _ in range(200):
            theta = 2 * G / zn * tan(theta) - H
        chord = zn * sin(pi / 3 - theta) + sqrt(3) * (G / cos(theta) - rho)
        fillet = rho + 2 * G**2 / (cos(theta) * (zn * cos(theta) ** 2 - 2 * G))
        arm = (cos(gamma) - sin(gamma) * tan(load)) * den - zn * cos(pi / 3 - theta)
        arm = (arm - (G / cos(theta) - rho)) / 2
        self.case("f_eps", f"{'spur' if overlap == 0 else 'helical'} {virtual >= 2}")
        if not self.new:
            f_eps = 1
        elif overlap == 0:
            f_eps = 1 if virtual < 2 else 0.7
        else:
            f_eps = sqrt((1 - overlap) / (1 if virtual < 2 else 2) + overlap / virtual)
        Y_F = 6 * arm * cos(load) / (chord**2 * cos(an)) * f_eps
        L, q_s = chord / arm, chord / (2 * fillet)
        Y_S = (1.2 + 0.13 * L) * q_s ** (1 / (1.21 + 2.3 / L))
        helix = min(self.design["beta"], 30)
        Y_beta = (1 - overlap * helix / 120) / (cos(radians(helix)) ** 3 if self.new else 1)
        rim = (self.df[i] - build["bore"][i]) / 2 if build["bore"][i] else inf
        rim, Y_B, Y_DT = min(rim, build.get("web_rim_modules", inf) * mn) / self.h[i], 1, 1
        if rim < 1.2:
            self.case("rim", "thin")
            Y_B = 1.6 * log(2.242 / rim)
        if self.grade <= 4 and build["relief_matches_load"] and virtual > 2.05:
            self.case("teeth", "deep")
            Y_DT = 2.366 - 0.666 * virtual if virtual <= 2.5 else 0.7
        width = min(self.widths[i], self.b + 2 * mn)
        stress = self.F_t / (width * mn) * Y_F * Y_S * Y_beta * Y_B * Y_DT
        stress *= self.duty["K_A"] * self.K_v * self.K_Fbeta * self.K_Falpha
        self.put(i, s_Fn=chord * mn, rho_F=fillet * mn, h_Fe=arm * mn, alpha_Fen=degrees(load))
        self.put(i, Y_F=Y_F, Y_S=Y_S, Y_B=Y_B, sigma_F=stress)
        self.put(Y_beta=Y_beta, Y_DT=Y_DT)
        return stress, q_s, Y_S

    def root_strength(self, i, stress, q_s, Y_S):
        kind, material, cycles = self.kinds[i], self.materials[i], self.N_L[i]
        strength, Rz = material["yield_strength"], self.build["Rz_root"][i]
        if kind == "St":
            slip, c = polyline(strength, [(300, 0.0833), (400, 0.0445)]), (200 / strength) ** 0.25
            static_notch = (1 + 0.93 * (Y_S - 1) * c) / (1 + 0.93 * c)
        elif kind in SOFT:
            slip = polyline(strength, [(500, 0.0281), (600, 0.0194), (800, 0.0064), (1000, 0.0014)])
            c = 0.82 * (300 / strength) ** 0.25
            static_notch = 0.075 * Y_S + 0.85 if kind == "GTS" else (1 + (Y_S - 1) * c) / (1 + c)
        elif kind in GREY:
            slip, static_notch = polyline(strength, [(150, 0.3124), (300, 0.3095)]), 1
        elif kind in CASE:
            slip, static_notch = 0.003, 0.44 * Y_S + 0.12
        else:
            slip, static_notch = 0.1005, 0.2 * Y_S + 0.6
        notch = (1 + sqrt(0.2 * slip * (1 + 2 * q_s))) / (1 + sqrt(1.2 * slip))
        self.case("root", "polished" if Rz < 1 else "rough")
        if kind == "St":
            surface = 1.07 if Rz < 1 else 5.306 - 4.203 * (Rz + 1) ** 0.01
        elif kind in SOFT + CASE:
            surface = 1.12 if Rz < 1 else 1.674 - 0.529 * (Rz + 1) ** 0.1
        else:
            surface = 1.025 if Rz < 1 else 4.299 - 3.259 * (Rz + 1) ** 0.0058
        if kind in SOFT:
            size, first, top = clip(1.03 - 0.006 * self.mn, 0.85, 1), 1e4, 2.5
        elif kind in GREY:
            size, first, top = clip(1.075 - 0.015 * self.mn, 0.7, 1), 1e3, 1.6
        else:
            size, first = clip(1.05 - 0.01 * self.mn, 0.8, 1), 1e3
            top = 2.5 if kind in CASE else 1.1 if kind == "nitrocarburised" else 1.6
        reference = 2 * material["sigma_Flim"] * notch * surface * size
        static = 2 * material["sigma_Flim"] * top * static_notch
        if cycles <= first:
            branch, limit = "static", static
        elif cycles <= 3e6:
            exponent = log(static / reference) / log(3e6 / first)
            branch, limit = "limited", reference * (3e6 / cycles) ** exponent
        else:
            branch, limit = "long", reference * self.long_life(cycles, 3e6)
        self.case(f"root of {kind}", branch)
        self.put(i, sigma_FG=limit, S_F=limit / stress)

    def loss(self):
        (eps1, eps2), u = self.eps, self.u
        H_V = pi * (u + 1) / (self.z[0] * u * cos(self.bb))
        self.put(H_V=H_V * (1 - self.eps_alpha + eps1**2 + eps2**2))

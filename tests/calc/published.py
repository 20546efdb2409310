"""Published ratings of pairs. CASES: name -> (origin, study, figures as printed)."""


def _study(edition, duty, design, build, **factors):
    return {
        "kind": "rate",
        "standard": f"iso6336:{edition}",
        "duty": {"K_A": 1} | duty,
        "design": design,
        "build": build,
        "factors": factors,
    }


def _eh(sigma_Flim):
    return {"class": "Eh", "sigma_Hlim": 1500, "sigma_Flim": sigma_Flim}


def _tempered(sigma_Hlim, sigma_Flim, yield_strength, **hardness):
    limits = {"sigma_Hlim": sigma_Hlim, "sigma_Flim": sigma_Flim, "yield_strength": yield_strength}
    return {"class": "V"} | limits | hardness


# fmt: off
# Most examples of ISO/TR 6336-30 are variations of its first.
_DUTY = {"torque_nm": 9000, "speed_rpm": 360, "life_h": 50000}
_PAIR = {
    "z1": 17, "z2": 103, "mn": 8, "beta": 15.8, "aw": 500, "x1": 0.14522, "b": 100,
    "da1": 159.66, "da2": 872.35, "materials": _eh(500),
}
_BUILD = {
    "accuracy_grade": 5, "f_pt": [8.5, 9], "f_falpha": 9.5, "f_Hbeta": [8, 9], "Rz_flank": 6,
    "Rz_root": 18, "oil_vg": 320, "rack_dedendum": 1.4, "rack_root_radius": 0.39, "tip_relief": 70,
    "relief_matches_load": True, "shaft_layout": "a", "bearing_span": 125, "shaft_diameter": 100,
    "life_factor_floor": 0.85,
}
_TR30 = "ISO/TR 6336-30:{}, example {}, from a second-hand transcription"

# In the order of the columns of _FIGURES.
_STUDIES = {
    "tr30-2022-ex1": (_TR30.format(2022, 1), _study(
        2019, _DUTY, _PAIR | {"xE1": 0.11779, "xE2": -0.02748}, _BUILD | {"f_ZCa": 1},
    )),
    "tr30-2022-ex2": (_TR30.format(2022, 2), _study(
        2019,
        _DUTY | {"torque_nm": 1000, "life_h": 10000},
        _PAIR | {"xE1": 0.1178, "xE2": -0.0275, "materials": [
            _tempered(780, 319, 500, hardness_hv=310), _tempered(714, 298, 500, hardness_hv=260),
        ]},
        _BUILD | {
            "accuracy_grade": [8, 6], "f_pt": [24, 13], "f_falpha": [27, 13], "f_Hbeta": [23, 13],
            "Rz_flank": 18, "rack_dedendum": 1.25, "relief_matches_load": False, "f_ZCa": 1.2,
        },
        f_sh=15, f_ma=5,
    )),
    "tr30-2022-ex4": (_TR30.format(2022, 4), _study(
        2019,
        _DUTY,
        _PAIR | {
            "z2": 108, "beta": 0, "x1": 0.1, "da1": 154.6, "da2": 878.4,
            "xE1": 0.0727, "xE2": -0.1273,
        },
        _BUILD | {"bearing_span": 100},
    )),
    "tr30-2022-ex7": (_TR30.format(2022, 7), _study(
        2019,
        {"torque_nm": 528, "speed_rpm": 5400, "life_h": 30000},
        {
            "z1": 86, "z2": 429, "mn": 1.6933333, "beta": 18.31, "aw": 460.375, "x1": 0.3615,
            "b": 165.1, "da1": 157.99, "da2": 769.52, "xE1": 0.1857, "xE2": 0.1104,
            "double_helical": True, "materials": [
                _tempered(661, 256, 1000, hardness_hb=342),
                _tempered(603, 238, 1000, hardness_hb=300),
            ],
        },
        _BUILD | {
            "f_pt": [6, 6.5], "f_falpha": 6, "f_Hbeta": [8, 8.5], "oil_vg": 25,
            "rack_dedendum": 1.25, "rack_root_radius": 0.38, "tip_relief": 13,
            "relief_matches_load": False, "bearing_span": 355.6, "shaft_diameter": 63.5,
            "contact_pattern_verified": True, "limited_pitting": True, "f_ZCa": 1.07,
        },
    )),
    "tr30-2017-ex1": (_TR30.format(2017, 1), _study(2006, _DUTY, _PAIR | {"x1": 0.145}, _BUILD)),
    "nrel-5mw-stage3": (
        "KISSsoft report on the NREL 5 MW reference gearbox (repository gfsReboucas/Drivetrain)",
        _study(
            2006,
            {"power_kw": 5000, "speed_rpm": 1165.9, "life_h": 175200, "K_A": 1.25},
            {
                "z1": 24, "z2": 95, "mn": 14, "beta": 10, "aw": 861, "x1": 0.48, "b": 360,
                "da1": 380.747, "da2": 1395.376, "materials": _eh(430),
            },
            {
                "accuracy_grade": 6, "f_pt": [14, 17], "f_falpha": [18, 22], "f_Hbeta": [18, 19],
                "Rz_flank": 4.8, "Rz_root": 20, "oil_vg": 220, "rack_dedendum": 1.25,
                "rack_root_radius": 0.38, "bore": [179.1, 1193.32], "life_factor_floor": 0.85,
                "web_ratio": 0.25, "web_rim_modules": 5,
            },
            K_Hbeta=1.15,
        ),
    ),
    "tr30-2022-ex6": (_TR30.format(2022, 6), _study(
        2019,
        _DUTY | {"torque_nm": 1000, "life_h": 10000, "K_A": 1.3},
        {
            "z1": 15, "z2": -99, "mn": 12, "aw": 500, "x1": 0.323, "b": 125, "da1": 211.75,
            "da2": 1166, "xE1": 0.3048, "xE2": -0.0182, "materials": [
                _tempered(780, 319, 500, hardness_hv=310),
                _tempered(714, 298, 500, hardness_hv=260),
            ],
        },
        _BUILD | {
            "accuracy_grade": [6, 8], "f_pt": [14, 31], "f_falpha": [16, 33], "f_Hbeta": [12, 27],
            "Rz_flank": [6, 18], "rack_dedendum": 1.25, "rack_root_radius": [0.39, 0.001],
            "relief_matches_load": False, "bearing_span": 200, "cutter_teeth": 20,
        },
    )),
}
# fmt: on

# Text, because the last printed digit sets the tolerance. A dash is a figure not published.
_FIGURES = """
                    2022-1      2022-2      2022-4      2022-7      2017-1        nrel    2022-6
F_t             127352.381       14150      132353        6884      127352    240064.4     11111
alpha_wt            21.066           -           -           -           -      22.856         -
d1                  141.34      141.34         136      153.39           -     341.183       180
d2                 856.355      856.35         864      765.18           -    1350.517      1188
da1                      -           -           -     157.988           -           -         -
da2                      -           -           -     769.518           -           -         -
df1                120.825      123.22      114.76      149.79           -     319.623    157.31
df2                833.515      835.92      839.56      761.32           -    1334.252   1218.44
eps_alpha          1.54909        1.55         1.7        1.68           -       1.463      1.57
eps_beta           1.08337        1.08           0        4.87           -       1.421         0
c_prime             12.371        13.4        12.4        12.7    12.37047      13.832      14.6
c_gamma_alpha       17.466        18.9        18.9        19.3    17.46485      18.632      20.8
c_gamma_beta        14.846        16.1        16.1        16.4    14.84512      15.837      17.7
m_red              0.06669       0.069       0.061       0.081           -     0.36503     0.123
N                   0.0396        0.04        0.04        3.16           -        0.41      0.04
B_p                0.07564           -           -           -           -           -         -
B_f                0.08536           -           -           -           -           -         -
B_k                0.32002           -           -           -           -           -         -
K_v                1.00292        1.04         1.0        1.68       1.003       1.092       1.1
f_sh                14.705           -        16.5         1.4           -           -       1.4
f_ma                12.042           -        12.0        11.7           -           -      29.5
F_betax             31.599        25.0        34.0         6.6           -           -      31.4
y_beta             4.73992        10.7         5.1         3.4           -           -      13.5
F_betay              26.86        14.2        28.9         3.3           -           -      17.9
K_Hbeta             1.1561        1.78        1.18        1.38        1.16           -      2.24
K_Fbeta            1.12529        1.61        1.14        1.36     1.12803       1.136      1.89
y_alpha              0.356       5.793       0.356        1.54           -         1.2      7.08
K_Halpha                 1        1.58           1        1.37           1       1.069      1.24
K_Falpha                 1        1.58           1        1.37           1       1.069      1.31
Z_H                2.39533         2.4        2.49        2.37     2.39533       2.307      2.59
Z_E                 189.81      189.81      189.81      189.81    189.8117     189.812    189.81
Z_eps              0.80346         0.8        0.88        0.77       0.803       0.827       0.9
Z_beta             1.01944        1.02           1        1.03     1.01944       1.008         1
sigma_H0          1206.582         402        1392         203  1206.58207      570.79       286
Z_B                      1         1.1        1.07        1.03           1           1      1.01
Z_D                      1         1.1           1        1.03           1           1         1
sigma_H1          1299.233         754        1617         375  1301.35343      739.61       572
sigma_H2          1299.233         754        1512         375  1301.35343      739.61       568
Z_NT1              0.91005        0.96        0.91        0.85        0.91        0.85      0.96
Z_NT2              0.96176        1.03        0.96        0.95       0.962       0.881      1.03
Z_L1               1.04739        1.09        1.05        0.85     1.04739        1.02      1.09
Z_L2               1.04739        1.08        1.05        0.85     1.04739        1.02      1.08
Z_v1               0.96911        0.93        0.97        1.09     0.96911       1.022      0.94
Z_v2               0.96911        0.94        0.97        1.09     0.96911       1.022      0.95
Z_R1               0.96599        0.79        0.96        0.94     0.96599       1.007      0.86
Z_R2               0.96599         0.8        0.96        0.94     0.96599       1.007      0.87
Z_W1                     1           1           1           1           1           1         1
Z_W2                     1           1           1           1           1           1         1
S_H1               1.03021         0.8        0.83         1.3     1.02853        1.81      1.16
S_H2               1.08874        0.79        0.93        1.33     1.08696        1.88      1.16
s_Fn1               16.046           -           -           -           -       31.18         -
s_Fn2               18.783           -           -           -           -       32.75         -
rho_F1              4.7285           -           -           -           -        5.95         -
rho_F2             3.98647           -           -           -           -        5.39         -
h_Fe1              8.64849           -           -           -           -       14.06         -
h_Fe2               10.106           -           -           -           -       16.11         -
q_s1               1.69677           -           -           -           -        2.62         -
q_s2               2.35588           -           -           -           -       3.036         -
f_eps              0.77671        0.78           1        0.74           -           -         1
Y_F1                  1.26        1.11        1.77        0.86        1.56        1.18      1.35
Y_F2               1.06734        1.02        1.36        0.89        1.34        1.24      1.14
Y_S1               1.78839        1.93        1.72         2.3        1.82        2.28      2.04
Y_S2               2.04598        2.12        2.01        2.36        2.07        2.35      3.42
Y_beta             0.97469        0.97           1        0.99           -       0.917         1
Y_B1                     1           1           1           1           1           1         1
Y_B2                     1           1           1           1           1           1         1
sigma_F01         349.8766          37         502          48           -      117.92        20
sigma_F02         338.8344          37         452          51           -      127.69        29
sigma_F1            394.86          98         574         151           -      195.64        72
sigma_F2           382.399          99         518         161           -      211.85       102
Y_NT1                 0.89        0.92        0.89        0.85        0.89        0.85      0.92
Y_NT2              0.92142        0.95        0.92        0.88        0.92        0.87      0.95
Y_deltarelT1       0.99183        0.98        0.99           1        0.99       1.001      0.99
Y_deltarelT2       0.99862         1.0         1.0           1         1.0       1.005       1.1
Y_RrelT1           0.96388        0.96        0.96        0.96        0.96       0.957      0.96
Y_RrelT2           0.96388        0.96        0.96        0.96        0.96       0.957      0.96
Y_X1                  0.97        0.98        0.97           1        0.97        0.91      0.96
Y_X2                  0.97        0.98        0.97           1        0.97        0.91      0.96
S_F1               2.08725        5.57        1.43        2.79        1.86        3.26       7.4
S_F2                  2.25        5.42        1.66         2.5        1.98        3.09      5.66
H_V                      -           -           -           -           -       0.106         -
"""
_ROWS = [line.split() for line in _FIGURES.strip().splitlines()[1:]]

CASES = {
    name: (origin, study, {row[0]: row[column] for row in _ROWS if row[column] != "-"})
    for column, (name, (origin, study)) in enumerate(_STUDIES.items(), 1)
}

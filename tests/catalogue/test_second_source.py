"""Other makers' bearings in a pick's place, and the basic life as a requirement."""

from itertools import product

import pytest
from pytest import approx
from support import bearing, failed, picks, rated, write_table

import optsel

# Under 4 kN at 1000 r/min, a C of 30, 32 and 40 kN gives 7031, 8533 and 16,667 h.
BALLS = [
    bearing("6208", 40, 80, 18, 32, 19, manufacturer="A", mass_kg=0.36),
    bearing("6208", 40, 80, 18, 30, 19, manufacturer="B", mass_kg=0.37),
    bearing("6208 E", 40, 80, 18, 33, 19, manufacturer="A", mass_kg=0.38),
    bearing("6208-2Z", 40, 80, 18, 33, 19, manufacturer="B", mass_kg=0.39),
    bearing("6308", 40, 90, 23, 42, 24, manufacturer="A", mass_kg=0.63),
    bearing("6308", 40, 90, 23, 40, 24, manufacturer="B", mass_kg=0.64),
    bearing("6408", 40, 110, 27, 64, 36, manufacturer="A", mass_kg=1.25),
]


@pytest.fixture
def balls(tmp_path):
    return optsel.Study(
        catalogue=write_table(tmp_path / "own.csv", BALLS),
        positions={"p": {"radial": 4000, "speed": 1000}},
        require={"life": 8000, "second_source": True},
    )


def test_a_swap_that_would_fail_is_named(balls):
    result = optsel.solve(balls.with_values({"require.second_source": None}))
    assert picks(result) == {"p": "A 6208"}
    (text,) = [text for text in result.warnings if "other makers" in text]
    assert "B 6208," in text
    assert "7,030 h" in text
    assert not [text for text in optsel.solve(balls).warnings if "other makers" in text]


def test_the_pick_has_a_second_source(balls):
    result = optsel.solve(balls)
    assert picks(result) == {"p": "A 6308"}
    assert result.positions["p"]["decided_by"] == "second_source"
    assert result.headroom["load"]["requirement"] == "second_source"
    assert result.headroom["load"]["factor"] == approx((16_667 / 8000) ** (1 / 3), rel=1e-3)
    assert picks(optsel.solve(balls.with_values({"positions.p.manufacturers": ["B"]}))) == {
        "p": "B 6308"
    }


def test_check_and_why_agree(balls):
    assert failed(optsel.check(balls.with_values({"positions.p.bearing": "A 6208"}))) == {
        "second_source"
    }
    assert optsel.check(balls.with_values({"positions.p.bearing": "A 6308"})).status == "pass"
    assert "B 6208 fails" in optsel.why(balls, "p", "A 6208").text
    assert "no other maker" in optsel.why(balls, "p", "6408").text


def test_conflict_and_remedies(balls):
    result = optsel.solve(balls.with_values({"require.life": 18_000}))
    assert [text.split()[0] for text in result.conflicts] == [
        "require.life",
        "require.second_source",
    ]
    assert [one["set"] for one in result.remedies] == [
        {"require.life": 16_600},
        {"require.second_source": False},
    ]


def test_an_excluded_bearing_is_no_source(balls):
    result = optsel.solve(balls.with_values({"positions.p.exclude": ["B 6308"]}))
    assert {"positions.p.exclude": []} in [one["set"] for one in result.remedies]


def test_a_sweep_takes_over_no_set_that_has_lost_its_source(balls):
    table = optsel.sweep(balls, {"require.life": [7000, 8000, 17_000]})
    assert table["p"].fillna("").tolist() == ["6208", "6308", ""]


def test_the_source_must_pass_in_a_scenario_too(balls):
    slow = balls.with_values({"require.life": 7000})
    assert picks(optsel.solve(slow)) == {"p": "A 6208"}
    fast = slow.with_values({"scenarios": {"fast": {"positions.p.speed": 1100}}})
    assert picks(optsel.solve(fast)) == {"p": "A 6308"}


SIZES = [
    ("32008", 68, 19, 60, 0.38),
    ("30208", 80, 19.75, 72, 0.37),
    ("31308", 90, 25.25, 88, 0.83),
]


@pytest.mark.parametrize("life_h", [3000, 5500, 8000, 12_000, 25_000])
def test_adjusted_pairs_against_exhaustive_search(tmp_path, life_h):
    """Maker A rates a tenth above B. Its 30308 has the size of B's 31308, but not its angle."""
    rows = [
        bearing(name, 40, D, B, C * factor, C, e=e, manufacturer=maker, mass_kg=C / 200 + extra)
        for name, D, B, C, e in SIZES
        for maker, factor, extra in (("A", 1.1, 0), ("B", 1, 0.003))
    ]
    rows.append(bearing("30308", 40, 90, 25.25, 110, 95, e=0.35, manufacturer="A", mass_kg=0.4))
    mass = {f"{row['manufacturer']} {row['designation']}": row["mass_kg"] for row in rows}
    shaft = {"supports": {"l": 0, "r": 200}, "speed": 1000, "arrangements": ["back_to_back"]}
    study = optsel.Study(
        catalogue=write_table(tmp_path / "own.csv", rows),
        shafts={"s": shaft | {"forces": [{"at": 90, "x": 16_000, "z": 2000}]}},
        positions={"l": {}, "r": {}},
        require={"life": life_h},
    )
    passes = {}
    for pair in product(mass, mass):
        fixed = study.with_values({"positions.l.bearing": pair[0], "positions.r.bearing": pair[1]})
        positions = optsel.check(fixed).positions
        passes[pair] = [all(c["passed"] for c in positions[p]["checks"]) for p in "lr"]

    def backed(left, right):
        twin = {name: {"A": "B", "B": "A"}[name[0]] + name[1:] for name in (left, right)}
        swaps = (
            passes.get((twin[left], right), [False])[0],
            passes.get((left, twin[right]), [False])[-1],
        )
        return all(passes[left, right]) and all(swaps)

    masses = [mass[left] + mass[right] for left, right in passes if backed(left, right)]
    result = optsel.solve(study.with_values({"require.second_source": True}))
    assert result.objective == (approx(min(masses)) if masses else None)


def test_basic_life_binds_beside_the_modified_one():
    """The SKF 6208, of 32.5 kN, has an L10h of 8940 h under 4 kN, at any reliability."""
    oil = {"lubricant": "VG 220", "temperature": 50, "contamination": "high_cleanliness"}
    for basic_h, failing in ((8900, set()), (9000, {"basic_life"})):
        asked = {"life": 20_000, "basic_life": basic_h, "reliability": 95}
        assert failed(rated("SKF 6208", oil, asked, radial=4000, speed=1000)) == failing

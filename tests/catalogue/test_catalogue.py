"""The built-in catalogue, completion, prices, designations and the audit."""

import math
import re

import pytest
from pytest import approx
from support import bearing, command, model, picks, rated, write_table

import optsel
from optsel.catalogue import designation
from optsel.catalogue.assembly import assemble
from optsel.catalogue.audit import audit

GOOD = [
    bearing(6206, 30, 62, 16, 20.3, 11.2, mass_kg=0.2),
    bearing(6207, 35, 72, 17, 27, 15.3, mass_kg=0.29),
    bearing(6208, 40, 80, 18, 32.5, 19, mass_kg=0.37),
]


def listed(folder, rows):
    return command("catalogue", "list", write_table(folder / "c.csv", rows), "--json").json()


@pytest.mark.parametrize(
    ("edition", "rows", "families"), [("builtin-1", 2770, 12), ("builtin-2", 4531, 13)]
)
def test_the_built_in_catalogue_is_whole_and_clean(edition, rows, families):
    catalogue = assemble((edition,))
    assert len(catalogue) == len(set(catalogue["key"])) == rows
    assert len(set(catalogue["family"])) == families
    assert audit(catalogue) == []
    assert not [
        name
        for name in catalogue["designation"]
        if re.search(r"(C3|[A-Z\d]CM/|/5K|/2AS|J30)$", name)
    ]


def test_every_built_in_designation_decodes_to_its_row():
    catalogue = assemble()
    for row, name in enumerate(catalogue["designation"]):
        parts = designation.decode(name)
        assert (parts.family, parts.seal[0]) == (catalogue["family"][row], catalogue["seal"][row])
        if catalogue["series"][row] not in ("inch", "J"):  # these names hold no bore
            assert parts.bore_mm == catalogue["bore_mm"][row]


def test_what_a_row_lacks_is_estimated_and_marked(tmp_path):
    rows = [
        bearing("6330-2Z", 150, 320, 65, 276, 285),
        bearing("NJ 2208", 40, 80, 23, 81.5, 82),
        bearing(30210, 50, 90, 21.75, 76, 91, e=0.42),
    ]
    ball, roller, tapered = listed(tmp_path, rows)
    assert (ball["family"], ball["series"], ball["seal"], ball["f0"]) == (
        "deep_groove_ball",
        "63",
        "shield",
        12.3,
    )
    assert ball["Pu_kN"] == approx(285 / 22 * (100 / 235) ** 0.5)
    assert ball["mass_kg"] == approx(0.68 * 7.85e-6 * math.pi / 4 * (320**2 - 150**2) * 65)
    assert set(ball["estimated"]) == {"Pu_kN", "mass_kg", "f0", "kr"}
    assert (roller["design"], roller["Pu_kN"], roller["e"], roller["Y"]) == ("NJ", 10, 0.3, 0.4)
    assert (tapered["Y"], tapered["a_mm"]) == approx(
        (0.6 / 0.42, 19.6), rel=0.03
    )  # NSK prints 19.6


def test_rows_that_cannot_be_rated_load_but_are_no_candidates(tmp_path):
    rows = [
        bearing(30206, 30, 62, 17.25, 999, 999, mass_kg=0.01),
        bearing(6006, 55, 30, 13, 13.8, 8.3),
        *GOOD,
        GOOD[0],
    ]
    path = write_table(tmp_path / "c.csv", rows)
    assert [bool(record["problem"]) for record in listed(tmp_path, rows)] == [
        True,
        True,
        False,
        False,
        False,
        True,
    ]
    position = {"radial": 100, "speed": 100, "families": ["tapered_roller", "deep_groove_ball"]}
    result = optsel.solve(optsel.Study(catalogue=path, positions={"p": position}))
    assert picks(result) == {"p": "6206"}
    assert re.search(
        "3 rows cannot be rated.*line 2 30206: no e or Y.*line 3 6006: bore", result.warnings[0]
    )


def test_a_users_file_extends_the_built_in_one_and_replaces_its_rows(tmp_path):
    rows = [
        bearing(6315, 75, 160, 37, 80, 76.5, manufacturer="skf"),
        bearing("X1", 75, 160, 37, 119, 76, family="deep groove ball", mass_kg=3.01),
    ]
    result = optsel.solve(
        model("shortest", catalogue=["builtin", write_table(tmp_path / "c.csv", rows)])
    )
    assert picks(result) == {"main": "X1"}
    assert any("1 row replaces an earlier one" in text for text in result.assumptions)


class TestPrices:
    def solved(self, folder, rows, **values):
        return optsel.solve(model("shortest", prices=write_table(folder / "p.csv", rows), **values))

    def test_relative_cost(self):
        result = optsel.solve(model("shortest"))
        assert result.totals["cost"] == approx(3**0.73)
        assert assemble()["cost"][assemble().find_one("SKF 61812")] == approx(4.6 * 0.11**0.73)

    def test_unpriced_rows_are_left_out_and_counted_where_cost_matters(self, tmp_path):
        rows = [
            {"designation": "6315-2Z", "price": 5},
            {"designation": "6315 zz", "price": 90},
            {"designation": "6315LLU", "price": "80 €"},
        ]
        result = self.solved(tmp_path, rows, minimise="cost")
        assert (picks(result), result.objective) == ({"main": "NTN 6315LLU"}, 80)
        assert any("1 price matches no catalogue row (6315-2Z)" in text for text in result.warnings)
        assert any(text.startswith("4,343 unpriced rows are left out") for text in result.warnings)
        assert not any("relative" in text for text in result.assumptions)
        by_mass = self.solved(tmp_path, rows)
        assert (picks(by_mass), by_mass.totals["cost"]) == ({"main": "SKF 6315"}, None)

    def test_a_makers_own_line_comes_first(self, tmp_path):
        rows = [
            {"designation": 6315, "price": 40, "manufacturer": "NTN"},
            {"designation": 6315, "price": 50},
        ]
        assert picks(self.solved(tmp_path, rows, minimise="cost")) == {"main": "NTN 6315"}

    @pytest.mark.parametrize(
        ("prices", "words"),
        [
            ([5, 6], "differs from the price on line 2"),
            ([-5], "negative"),
            (["5 €", "$5"], "mixes currencies"),
        ],
    )
    def test_bad_prices(self, tmp_path, prices, words):
        with pytest.raises(optsel.InputError, match=words):
            self.solved(tmp_path, [{"designation": 6315, "price": price} for price in prices])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (bearing(6209, 45, 85, 19, 35.1, 21.6, mass_kg=0.7), "heavier than a solid steel ring"),
        (bearing(6209, 45, 85, 19, 35.1, 21.6, mass_kg=0.042), "far too light"),
        (bearing(6209, 45, 85, 19, 351, 21.6), "C_kN 351 is .* times"),
        (bearing(6215, 75, 130, 25, 6.63, 40.5), "C_kN 6.63 is"),
        (bearing(6415, 75, 190, 45, 153, 14), "C0_kN 14 is"),
        (bearing(6209, 45, 85, 19, 21.6, 35.1), "swapped"),
        (bearing(6202, 17, 40, 12, 9.56, 4.5), "means 15 mm"),
        (bearing(6209, 45, 85, 9.5, 35.1, 21.6), "B_mm 9.5 differs from its series' 19"),
        (bearing(6208, 40, 80, 18, 30.7, 19, mass_kg=0.37), "conflicts with line 4 in C_kN"),
        (bearing(30210, 50, 90, 21.75, 76, 91, e=0.42, Y=4.1), r"e \* Y"),
    ],
)
def test_the_audit_flags_misprints(tmp_path, row, words):
    ran = command("catalogue", "check", write_table(tmp_path / "c.csv", [*GOOD, row]), "--json")
    findings = ran.json()["findings"]
    assert ran.code == 1
    assert any(f["line"] == 5 and re.search(words, f["text"]) for f in findings)
    assert {finding["line"] for finding in findings} <= {4, 5}


def test_solve_warns_when_it_picks_a_flagged_row(tmp_path):
    path = write_table(tmp_path / "c.csv", [bearing(6215, 75, 130, 25, 663, 40.5), *GOOD])
    assert any(
        "flags 6215" in text and "line 2" in text
        for text in optsel.solve(model("shortest", catalogue=path)).warnings
    )


@pytest.mark.parametrize(
    ("name", "series", "bore", "meaning", "equivalent"),
    [
        ("6206-2Z", "62", 30, "shields on both sides", "6206ZZ"),
        ("NTN 6206ZZ", "62", 30, "shields on both sides", "6206-2Z"),
        ("6206-2RSR", "62", 30, "contact seals on both sides", "6206LLU"),
        ("6203LLU", "62", 17, "contact seals on both sides", "6203-2RSH"),
        ("6206-2RS1/C3", "62", 30, "more internal clearance than normal", "6206-2RS1"),
        ("nu 208 ecp", "NU 2", 40, "polyamide cage", "NU208EG15"),
        ("6906", "619", 30, "bore 30 mm", "61906"),
    ],
)
def test_show_decodes_across_makers(name, series, bore, meaning, equivalent):
    found = command("catalogue", "show", name, "--json").json()
    assert (found["series"], found["bore_mm"]) == (series, bore)
    assert meaning in [part["meaning"] for part in found["decoded"]]
    assert equivalent in [record["designation"] for record in found["equivalents"]]


def test_columns_that_are_not_used_are_named(tmp_path):
    row = bearing("6208", 40, 80, 18, 32.5, 19, **{"Max RPM": 11_000, "Top pace": 9})
    result = rated("6208", catalogue=write_table(tmp_path / "c.csv", [row]), radial=1000, speed=100)
    assert result.positions["p"]["speed_limit_rpm"] == 11_000
    assert any("columns not used: Top pace." in text for text in result.assumptions)


def test_a_price_list_names_its_unused_columns_too(tmp_path):
    row = {"designation": "6315", "price": 90, "Bought from": "SKF"}
    result = optsel.solve(model("shortest", prices=write_table(tmp_path / "p.csv", [row])))
    assert any("columns not used: Bought from." in text for text in result.assumptions)

"""The editions of the built-in catalogue, and the names and files that predate the newest."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, bearing, command, picks, rated, write_table

import optsel
from optsel.analyses.sweep.plan import Plan
from optsel.analyses.sweep.points import points_of
from optsel.catalogue.assembly import assemble
from optsel.catalogue.editions import files
from optsel.catalogue.entry import CatalogueFile
from optsel.inputs.tables import Source
from optsel.report.files.sweep_file import run_to_file

FIRST, SECOND = assemble(("builtin-1",)), assemble(("builtin-2",))
TAPERED = {"bore": 40, "radial": 9000, "speed": 1000, "families": ["tapered_roller"]}
SIZE_30208 = TAPERED | {"outside": 80, "width": 19.75, "manufacturers": ["SKF"]}


def study(position=SIZE_30208, **keys):
    return optsel.Study(positions={"p": position}, **keys)


def test_the_first_edition_never_changes():
    assert FIRST.checksum == "767fb67950b72a143e6611c833743eb5d5b012bb83a3a772b2d81d514e8f89bb"


def test_no_row_is_stored_twice():
    tables = (ROOT / "catalogues").rglob("*.csv")
    rows = [line for table in tables for line in table.read_text("utf-8").splitlines()[1:]]
    assert len(rows) == len(set(rows))


@pytest.mark.parametrize("data", files.tables("builtin-2"), ids=["first", "second"])
def test_the_quick_reader_agrees_with_the_general_one(data):
    general = assemble((CatalogueFile(Source("own.csv", data, decimal=".")),))
    quick = FIRST if len(general) == len(FIRST) else SECOND
    rows = np.flatnonzero(np.isin(quick["key"], general["key"]))
    for name in set(quick.columns) - {"file", "line", "part", "successor", "newcomer"}:
        np.testing.assert_array_equal(quick[name][rows], general[name], err_msg=name)


def test_every_released_name_still_reaches_its_maker():
    def reached(catalogue, name):
        return {catalogue["manufacturer"][row] for row in catalogue.find(name)}

    for name in FIRST["designation"]:
        assert reached(SECOND, name) == reached(FIRST, name)


def test_a_name_in_the_users_own_table_keeps_its_maker(tmp_path):
    row = bearing("30208", 40, 80, 19.75, 62, 68, e=0.37, manufacturer="FAG")
    both = ["builtin", write_table(tmp_path / "own.csv", [row])]
    assert picks(rated("30208", catalogue=both, radial=1000, speed=100)) == {"p": "FAG 30208"}
    named = rated("SKF 30208", catalogue=both, radial=1000, speed=100)
    assert picks(named) == {"p": "SKF 30208"}


@pytest.mark.parametrize(("name", "then", "now"), [("51317", 465, 405), ("6008-2Z", 11.6, 11)])
def test_lowered_ratings(name, then, now):
    assert [c.record(c.find_one(f"SKF {name}"))["C0_kN"] for c in (FIRST, SECOND)] == [then, now]


def test_answers_name_their_edition(tmp_path):
    own = write_table(tmp_path / "own.csv", [bearing("30208", 40, 80, 19.75, 62, 68, e=0.37)])
    for stated, edition in (("builtin", "builtin-2"), ("builtin-1", "builtin-1"), (own, "own")):
        asked = study(TAPERED, catalogue=stated)
        result = optsel.solve(asked)
        failed = optsel.solve(asked.with_values({"require.life": 1e15 / 10}))
        for answer in (
            result,
            failed,
            optsel.top(asked, 1),
            optsel.why(asked, "p", picks(result)["p"]),
        ):
            assert answer.to_dict()["catalogue_edition"] == edition
        optsel.save(result, tmp_path / "page.html")
        assert f"Catalogue edition: {edition}" in (tmp_path / "page.html").read_text("utf-8")
    table = optsel.sweep(study(), {"catalogue": ["builtin-1", "builtin"]})
    assert table["catalogue_edition"].tolist() == ["builtin-1", "builtin-2"]
    assert table["p"].tolist() == ["30208 J2/Q", "30208"]


class TestSuperseded:
    def test_it_is_not_offered(self):
        assert [picks(one)["p"] for one in optsel.top(study(), 5)] == ["SKF 30208"]
        why = optsel.why(study(), "p", "30208 J2/Q")
        assert why.status == "rejected"
        assert "its successor is 30208" in why.text

    def test_it_can_be_fixed_and_shown(self):
        result = rated("30208 J2/Q", radial=9000, speed=1000)
        assert (result.status, result.positions["p"]["rating_n"]) == ("pass", 61_600)
        assert any("superseded by 30208" in text for text in result.assumptions)
        (shown,) = command("catalogue", "show", "30208 J2/Q", "--json").json()["bearings"]
        assert shown["superseded_by"] == "30208"

    def test_a_linked_position_shares_it(self):
        positions = {"a": TAPERED | {"bearing": "30208 J2/Q"}, "b": TAPERED}
        linked = optsel.Study(positions=positions, links=[{"same_bearing": ["a", "b"]}])
        assert set(picks(optsel.solve(linked)).values()) == {"SKF 30208 J2/Q"}

    @pytest.mark.parametrize("name", ["30208 J2/Q", "2 x 30208 J2/Q"])
    def test_excluding_it_excludes_its_successor(self, name):
        pair = SIZE_30208 | {"width": 39.5, "matched_set": "always"}
        assert optsel.solve(study(pair)).status == "optimal"
        assert optsel.solve(study(pair | {"exclude": [name]})).status == "infeasible"

    @pytest.mark.parametrize(
        ("more", "cost"), [([], 12), ([{"designation": "30208", "price": 15}], 15)]
    )
    def test_its_price_passes_to_an_unpriced_successor(self, tmp_path, more, cost):
        prices = write_table(
            tmp_path / "p.csv", [{"designation": "30208 J2/Q", "price": 12}, *more]
        )
        result = optsel.solve(study(prices=prices, minimise="cost"))
        assert (picks(result)["p"], result.objective) == ("SKF 30208", cost)
        fixed = study(SIZE_30208 | {"bearing": "30208 J2/Q"}, prices=prices)
        assert optsel.check(fixed).totals["cost"] == 12


@pytest.mark.parametrize(
    "position",
    [
        {"bore": 1500},
        {"bore": {"min": 900}},
        {"bore": [900, 1000]},
        {"bore": 1},
        {"bore": 300, "families": ["self_aligning_ball"]},
    ],
)
def test_a_bore_outside_the_catalogue(position):
    result = optsel.solve(study(position | {"radial": 100, "speed": 10}))
    assert any("outside the catalogue" in text and "own rows" in text for text in result.warnings)
    assert not [key for one in result.remedies for key in one["set"] if ".bore" in key]


def test_a_bore_just_outside_the_catalogue_may_move():
    result = optsel.solve(study({"bore": 760, "radial": 100, "speed": 10}))
    assert [one["set"] for one in result.remedies] == [{"positions.p.bore": 750}]


class TestSweepOfFormat1:
    VARY = "require.life=1000,2000"
    STUDY = """\
positions:
  p: {bore: 40, outside: 80, width: 19.75, radial: 9000, speed: 1000, families: [tapered_roller]}
"""
    # As the first release wrote it.
    HEADING = (
        "point,require.life,status,objective,gap,mass_kg,cost,power_loss_w,system_life_h,part_"
        "numbers,p,p.manufacturer,message,sweep_id"
    )
    ROW = (
        "0,1000,optimal,0.42,0.0,0.42,1.008615372278,33.929200658769766,10146.340329376306,1,3"
        "0208 J2/Q,SKF,,v1-1c4df501345b8d52"
    )

    def resumed(self, folder, out):
        (folder / "s.yaml").write_text(self.STUDY)
        return command("sweep", folder / "s.yaml", "--vary", self.VARY, "--out", out, "--resume")

    @pytest.mark.parametrize(
        "begun", [f"{HEADING}\n", f"{HEADING}\n{ROW}\n", f"{HEADING}\n{ROW[:9]}"]
    )
    def test_it_goes_on_with_the_first_edition(self, tmp_path, begun):
        (out := tmp_path / "s.csv").write_bytes(begun.encode())
        assert "builtin-1" in self.resumed(tmp_path, out).err
        table = pd.read_csv(out)
        assert ",".join(table.columns) == self.HEADING
        assert table["p"].tolist() == ["30208 J2/Q", "30208 J2/Q"]
        assert set(table["sweep_id"]) == {self.ROW.rpartition(",")[2]}

    @pytest.mark.parametrize("extension", ["json", "xlsx", "html", "parquet"])
    def test_other_formats_finish_and_stay_finished(self, tmp_path, extension):
        out = tmp_path / f"s.{extension}"
        (tmp_path / f"{out.name}.partial.csv").write_bytes(f"{self.HEADING}\n{self.ROW}\n".encode())
        assert "2 optimal" in self.resumed(tmp_path, out).out
        assert "finished earlier" in self.resumed(tmp_path, out).out

    def test_another_study_is_refused(self, tmp_path):
        (out := tmp_path / "s.csv").write_bytes(f"{self.HEADING}\n{self.ROW[:-4]}0000\n".encode())
        assert "another study" in self.resumed(tmp_path, out).err

    def test_a_point_that_names_the_catalogue_means_the_first_edition(self, tmp_path):
        plan = Plan(study(), points_of({"catalogue": ["builtin"]}, None, None, 0))
        assert plan.identity.startswith("v2-")
        done = run_to_file(
            plan.in_format(1), tmp_path / "s.csv", False, False, 1, None, keep_rows=True
        )
        assert done.swept.points[0]["p"] == "30208 J2/Q"

"""Dealers' price lists, and the ways in which a bearing is named."""

import pytest
from support import command, picks, rated

import optsel
from optsel.catalogue.assembly import assemble
from optsel.inputs.tables import Source

PAIR = "2 × SKF 32222 J2"


def priced(text):
    catalogue = assemble(price_list=Source("p", text.encode()))
    return catalogue, lambda name: catalogue["price"][catalogue.find_one(name)]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("6209,11.30\n6309,19.80\n6409,#VALUE!", "1 row has no readable price"),
        ("6209,11.30\n6309,on request\n6409,#N/A\n#REF!,5", "3 rows have no readable price"),
        ("6209/C3,11.30\n6309,19.80", "cheapest variant"),
    ],
)
def test_a_dealers_list_is_used_as_far_as_it_goes(tmp_path, lines, words):
    (path := tmp_path / "p.csv").write_text(f"designation,price\n{lines}\n")
    position = {"bore": 45, "radial": "2 kN", "speed": 900, "manufacturers": ["SKF"]}
    result = optsel.solve(
        optsel.Study(
            prices=path, positions={"main": position}, require={"life": 15_000}, minimise="cost"
        )
    )
    assert (picks(result), result.objective) == ({"main": "SKF 6209"}, 11.3)
    assert any(words in text for text in (*result.warnings, *result.assumptions))


@pytest.mark.parametrize(
    ("listed", "name"),
    [
        *((text, "SKF 6209") for text in ("6209 C3", "6209C4", "6209-C3", "6209/P6", "6209/P63")),
        ("SKF 6209/C3", "SKF 6209"),
        ("6206-2Z/C3GJN", "SKF 6206-2Z"),
        ("6206-2RS1/C3", "SKF 6206-2RS1"),
        ("6206ZZCM/5K", "NTN 6206ZZ"),
        ("nu 208 ecp/c3", "SKF NU 208 ECP"),
    ],
)
def test_a_variants_suffix_still_matches(listed, name):
    assert priced(f"designation,price\n{listed},7.5")[1](name) == 7.5


def test_a_plain_price_comes_first_then_the_cheapest_variant():
    _, price = priced(
        "designation,price\n6209,12\nSKF 6209/C3,9\n6309/C4,22\n6309/C3,21\n6309/C5,23"
    )
    assert (price("SKF 6209"), price("SKF 6309")) == (12, 21)


def test_another_bearing_or_a_pair_is_no_variant():
    catalogue, _ = priced("designation,price\n6309,1\n6209 NR,2\n6209 K,3\n6209/P4,4\n2 x 6209,5")
    assert "4 prices match no catalogue row" in catalogue.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Artikel;Preis\n6209;11,30",
        "Référence;Désignation;Prix HT\nA-17;6209;11,30",
        "Part number,Description,List price,Net price\n100234,SKF 6209,20,11.30",
        "Наименование;Цена, руб\n6209;11,30",
        "designation,brand,price\n6209,skf.,11.30",
        "型号,单价\n6209,11.30",
    ],
)
def test_a_price_lists_headings(text):
    assert priced(text)[1]("SKF 6209") == 11.3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("designation,price\n6209,#VALUE!", "(?s)spreadsheet error.*prices no bearing"),
        ("designation;price\n6209;1.130", "ambiguous"),
        ("designation,price,cost\n6209,11,8", "could both be price"),
    ],
)
def test_a_list_with_nothing_certain_is_refused(text, words):
    with pytest.raises(optsel.InputError, match=words):
        priced(text)


def test_a_broken_price_in_a_catalogue_is_counted(tmp_path):
    (path := tmp_path / "c.csv").write_text(
        "designation,d,D,B,C,C0,price\n6209,45,85,19,33,20.8,#N/A\n6309,45,100,25,52,31,9"
    )
    ran = command("catalogue", "list", path, "--json")
    assert [record["price"] for record in ran.json()] == [None, 9]
    assert "1 row has no readable price" in " ".join(ran.err.split())


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("626,6,19,3.5,2.3,0.9", "B_mm 3.5 differs from its series' 6"),
        ("608,8,26,7,3.4,1.4", "D_mm 26 differs from its series' 22"),
        ("6209,45,85,16,33,20.8", "B_mm 16 differs from its series' 19"),
        ("7009 C,45,75,10,24,19", "B_mm 10 differs from its series' 16"),
        ("686ZZ,6,13,5,1.08,0.44", None),  # wider than the open one's 3.5
    ],
)
def test_the_audit_knows_iso_15(tmp_path, row, words):
    (path := tmp_path / "c.csv").write_text(
        f"designation,d,D,B,C_kN,C0_kN\n625,5,16,5,1.2,0.4\n{row}\n627,7,22,7,3.4,1.4"
    )
    findings = command("catalogue", "check", path, "--json").json()["findings"]
    assert {finding["line"] for finding in findings} == ({3} if words else set())
    assert not words or any(words in finding["text"] for finding in findings)


def test_show_decodes_a_bearing_that_no_catalogue_holds():
    ran = command("catalogue", "show", "626-2RS")
    assert ran.code == 0
    assert all(text in ran.out for text in ("bore 6 mm", "contact seals on both", "not in the"))
    assert command("catalogue", "show", "banana").code == 2


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [
        ("NU 2220 ECM", "SKF NU 2220 ECP"),
        ("FAG NU2220-E-TVP2", "NU ?2220"),
        ("SKF 6209/C3", 'SKF 6209"'),
        ("SKF 6206-2RS", "SKF 6206-2RS1"),
        ("2 x 32222 J9", "2 × [A-Za-z]+ 32222"),
    ],
)
def test_a_suggestion_is_of_the_same_kind(name, suggestion):
    with pytest.raises(optsel.InputError, match=f'Did you mean "[^"]*{suggestion}'):
        rated(name, radial=1000, speed=100)


def paired(**keys):
    position = {"bore": 110, "families": ["tapered_roller"], "radial": "90 kN", "speed": 300}
    return optsel.Study(positions={"p": position | keys})


@pytest.mark.parametrize("name", [PAIR, "2 x 32222 J2", "2xSKF 32222 J2"])
def test_a_pair_is_taken_back_as_printed(name):
    single = assemble().record(assemble().find_one("32222 J2"))
    for result in (optsel.check(paired(bearing=name)), optsel.solve(paired(bearing=name))):
        own = result.positions["p"]
        assert (own["matched_set"], own["width_mm"]) == (True, 2 * single["B_mm"])
    shown = command("catalogue", "show", name, "--json").json()
    assert shown["matched_set"]
    assert shown["bearings"][0]["C0_kN"] == 2 * single["C0_kN"]


def test_why_and_exclude_tell_a_pair_from_its_bearing():
    study = paired(bearing="32222 J2", matched_set="allowed")
    assert optsel.why(study, "p", "32222 J2").status == "chosen"
    answer = optsel.why(study, "p", PAIR)
    assert (answer.bearing, answer.status) == (PAIR, "feasible")
    excluded = paired(bearing="32222 J2", matched_set="allowed", exclude=[PAIR])
    assert optsel.why(excluded, "p", PAIR).status == "rejected"
    assert not optsel.solve(excluded).positions["p"]["matched_set"]
    assert "matched_set: allowed" in optsel.why(paired(), "p", PAIR).text


def test_a_bearing_that_forms_no_set_is_refused_as_a_pair():
    with pytest.raises(optsel.InputError, match="is no matched set"):
        rated("2 × SKF 6209", radial=1000, speed=100)

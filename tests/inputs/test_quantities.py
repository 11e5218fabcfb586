"""Typed numbers and units: a right value or an error, never a misreading."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from optsel.inputs import units
from optsel.inputs.units import FORCE, LENGTH, POWER, SPEED, TEMPERATURE, TORQUE, quantity


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        *(
            (t, FORCE, 7500)
            for t in (
                "7,5 kN",
                "7.5kN",
                "7 500 N",
                "7\u00a0500 N",
                "7'500",
                "750 daN",
                "7.5 KN",
                "7.500 kN",
                "7.5e3",
                "0.0075 MN",
                "7,500.0 N",
                "7.5 kilonewton",
            )
        ),
        ("0,500 kN", FORCE, 500),
        ("1,250,000 N", FORCE, 1.25e6),
        ("\u22122 kN", FORCE, -2000),
        ("100 kgf", FORCE, 980.665),
        ("500 lbf", FORCE, 2224.11),
        ("500 LB", FORCE, 2224.11),
        ("2 kip", FORCE, 8896.44),
        *(
            (t, LENGTH, 31.75)
            for t in ("1 1/4 in", "1-1/4 inch", '1.25"', "1¼ in", "3.175 cm", "31,75 MM")
        ),
        ("3/4 in", LENGTH, 19.05),
        *(
            (t, TORQUE, 20)
            for t in ("20 Nm", "20 N·m", "20 N m", "20 NM", "20 N-m", "20000 Nmm", "0.02 kNm")
        ),
        *((t, TORQUE, 13.5582) for t in ("10 lb-ft", "10 ft-lb", "10 lbf·ft", "120 lb-in")),
        ("20 hp", POWER, 14_914),
        ("15 KW", POWER, 15e3),
        ("2 MW", POWER, 2e6),
        ("10 PS", POWER, 7354.99),
        *(
            (t, SPEED, 3000)
            for t in (
                "3000 rpm",
                "3000 RPM",
                "3000 r/min",
                "3000 1/min",
                "3 000 1/min",
                "3000/min",
                "3000 min-1",
                "3000 min⁻¹",
                "3000 U/min",
                "314.15927 rad/s",
                "50 Hz",
            )
        ),
        ("158 °F", TEMPERATURE, 70),
        ("70°C", TEMPERATURE, 70),
        ("343.15 K", TEMPERATURE, 70),
        ("-40 degF", TEMPERATURE, -40),
        ("20 cSt", units.VISCOSITY, 20),
        ("20 mm²/s", units.VISCOSITY, 20),
        ("99 %", units.PERCENT, 99),
        ("3 arcmin", units.ANGLE, 0.05),
        ("30 min", units.TIME, 0.5),
        ("10 days", units.TIME, 240),
    ],
)
def test_typed_quantities(text, dimension, value):
    assert quantity(text, dimension) == approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("value", "dimension", "words"),
    [
        ("7,500 kN", FORCE, "ambiguous. Write 7500 or 7.5"),
        ("1.234,5 N", FORCE, "not a number"),
        ("7 kg", FORCE, "no unit of force"),
        ("20 Nm", FORCE, "no unit of force"),
        ("20 N", TORQUE, "no unit of torque"),
        ("14501/min", SPEED, "not a number"),
        ("7 50 N", FORCE, "no unit"),
        ("20-30 mm", LENGTH, "no unit"),
        ("5/4 in", LENGTH, "not a number"),
        ("2 9**9**9**9", FORCE, "no unit"),
        *(
            (bad, FORCE, "number|force")
            for bad in (math.nan, math.inf, "nan", "1e999", 10**400, True, [1], "")
        ),
    ],
)
def test_what_is_refused(value, dimension, words):
    with pytest.raises(ValueError, match=words):
        quantity(value, dimension)


@given(
    st.integers(-(10**9), 10**9),
    st.integers(0, 4),
    st.sampled_from(
        [("", "."), (",", "."), (" ", "."), ("", ","), (" ", ","), (".", ","), ("'", ".")]
    ),
    st.sampled_from([("N", 1), ("kN", 1e3), ("KN", 1e3), ("daN", 10), ("lbf", 4.4482216152605)]),
    st.sampled_from(["", " ", "\u00a0"]),
)
def test_any_notation_gives_its_value_or_an_error(digits, places, marks, unit, gap):
    value = digits / 10**places
    text = f"{value:,.{places}f}".translate({ord(","): marks[0], ord("."): marks[1]})
    try:
        read = quantity(f"{text}{gap}{unit[0]}", FORCE)
    except ValueError:
        assert "," in text or text.count(".") > 1
    else:
        point_is_decimal = marks == (".", ",") and text.count(".") == 1 and "," not in text
        assert read == approx((float(text) if point_is_decimal else value) * unit[1])


@given(st.text("0123456789.,+-eE/ kNm'½", max_size=12))
def test_arbitrary_text_gives_a_finite_number_or_an_error(text):
    try:
        assert math.isfinite(quantity(text, FORCE))
    except ValueError as error:
        assert str(error).endswith(".")

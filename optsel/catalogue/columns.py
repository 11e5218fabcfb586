"""The columns of a catalogue and of a price list, and the headings that they go by."""

from optsel.catalogue.headings.languages import translated
from optsel.inputs.headers import Field
from optsel.inputs.units import ANGLE, FORCE, LENGTH, MASS, MONEY, NUMBER, SPEED

MANUFACTURER = translated(
    "manufacturer", None, "manufacturer maker brand make mfr hersteller marke fabrikat",
    "manufacturer",
)  # fmt: skip
DESIGNATION = translated(
    "designation",
    None,
    "designation designations bearingdesignation kurzzeichen kurzzeichenlagermitstandardkaefig "
    "kurzzeichenlager lagerkurzzeichen bezeichnung lagerbezeichnung bearingnumber bearingnumbers "
    "bearingno partnumber partno lagernummer bearing lager model modelno product part name code",
    "designation",
)
PRICE = translated(
    "price", MONEY, "price unitprice netprice listprice preis stueckpreis einzelpreis nettopreis "
    "listenpreis cost unitcost kosten", "price",
)  # fmt: skip
PRICE_FIELDS = (MANUFACTURER, DESIGNATION, PRICE)

INSIDE_FIELDS = (
    Field("elements", NUMBER, "=Z =z numberofballs numberofrollers rollingelements", "Z"),
    Field("element_mm", LENGTH, "dw dwe balldiameter rollerdiameter", "Dw_mm"),
    Field("pitch_mm", LENGTH, "dpw pitchdiameter", "Dpw_mm"),
    Field("roller_length_mm", LENGTH, "lwe rollerlength", "Lwe_mm"),
)

# In the order of the built-in files. A label is the column's name there.
FIELDS = (
    MANUFACTURER,
    DESIGNATION,
    translated(
        "family", None, "family bearingtype lagerart lagertyp bauart type typ category", "family"
    ),
    translated("design", None, "design bauform", "design"),
    translated("series", None, "series reihe baureihe serie", "series"),
    translated("seal", None, "seal seals sealing closure dichtung abdichtung", "seal"),
    translated(
        "bore_mm",
        LENGTH,
        "=d bore borediameter boredia innerdiameter innerdia insidediameter insidedia bohrung "
        "bohrungsdurchmesser innendurchmesser innen =ID",
        "d_mm",
    ),
    translated(
        "outside_mm",
        LENGTH,
        "=D outside outsidediameter outsidedia outerdiameter outerdia od aussendurchmesser "
        "ausendurchmesser aussen",
        "D_mm",
    ),
    translated(
        "width_mm",
        LENGTH,
        "t totalwidth overallwidth gesamtbreite b width breite h height hoehe w",
        "B_mm",
    ),
    translated(
        "rating_n",
        FORCE,
        "cr c1 c10 cdyn c ca basicdynamicloadrating dynamicloadrating dynamicrating dynamicload "
        "dynamiccapacity dynamicloadcapacity dynamischetragzahl tragzahldynamisch tragzahldyn "
        "dyntragzahl dynamic dynamisch dyn",
        "C_kN",
    ),
    translated(
        "static_rating_n",
        FORCE,
        "c0r cor c0 co c0a coa cstat basicstaticloadrating staticloadrating staticrating "
        "staticload staticcapacity staticloadcapacity statischetragzahl tragzahlstatisch "
        "tragzahlstat stattragzahl static statisch stat",
        "C0_kN",
    ),
    translated(
        "fatigue_limit_n",
        FORCE,
        "pu cu cur cua fatigueloadlimit fatiguelimitload fatiguelimit ermuedungsgrenzbelastung p",
        "Pu_kN",
    ),
    translated(
        "reference_rpm",
        SPEED,
        "nref referencespeed refspeed thermalreferencespeed referenzdrehzahl bezugsdrehzahl "
        "nb =nr =nR",
        "n_ref_rpm",
    ),
    translated(
        "limiting_rpm",
        SPEED,
        "nlim nlimit limitingspeed limspeed limitspeed speedlimit maxspeed maximumspeed nmax "
        "maxrpm limitingrpm grenzdrehzahl ng",
        "n_lim_rpm",
    ),
    translated(
        "grease_rpm",
        SPEED,
        "ngrease limitingspeedgrease limitingspeedsgrease greasespeed speedgrease grease "
        "grenzdrehzahlfett drehzahlfett fett",
        "n_grease_rpm",
    ),
    translated(
        "oil_rpm",
        SPEED,
        "noil limitingspeedoil limitingspeedsoil oilspeed speedoil oil grenzdrehzahloel "
        "drehzahloel oel",
        "n_oil_rpm",
    ),
    translated("mass_kg", MASS, "mass weight masse gewicht wt =m", "mass_kg"),
    translated("f0", NUMBER, "f0 fo factorf0 faktorf0", "f0"),
    translated("kr", NUMBER, "kr", "kr"),
    translated("contact_angle_deg", ANGLE, "contactangle druckwinkel alpha α", "contact_angle_deg"),
    translated("e", NUMBER, "e", "e"),
    translated("y", NUMBER, "y", "Y"),
    translated("y1", NUMBER, "y1", "Y1"),
    translated("y2", NUMBER, "y2", "Y2"),
    translated("y0", NUMBER, "y0 yo", "Y0"),
    translated("centre_mm", LENGTH, "=a =AMM pressurecentre pressurecenter", "a_mm"),
    translated("fillet_mm", LENGTH, "rmin r12min r12 rsmin chamfer =r", "r_min_mm"),
    translated("shaft_shoulder_mm", LENGTH, "damin", "da_min_mm"),
    translated("housing_shoulder_mm", LENGTH, "=Damax =DAMAXMM =damaxmm", "Da_max_mm"),
    translated("d1_mm", LENGTH, "=d1 =D1MM", "d1_mm"),
    translated("d2_mm", LENGTH, "=d2 =D2MM", "d2_mm"),
    translated("source", None, "source quelle", "source"),
    PRICE,
    translated("c90_n", FORCE, "c90", "C90_kN"),
    translated("rating_basis", None, "ratingbasis", "rating_basis"),
    translated("explorer", None, "explorer skfexplorer", "explorer"),
    *INSIDE_FIELDS,
)
# Timken's ratio of radial to thrust rating. It is read, turned into e and Y, and not kept.
K_FACTOR = Field("k_factor", NUMBER, "k kfactor factork", "K")
READ_FIELDS = (*FIELDS, K_FACTOR)
LABELS = {one.name: one.label for one in FIELDS}
NEEDED = ("designation", "bore_mm", "outside_mm", "width_mm", "rating_n", "static_rating_n")
SEALS = ("open", "shield", "non_contact", "contact")

"""Reading the XML form."""

import re

from lxml import etree

from optsel.exchange.rexs import entries
from optsel.exchange.rexs.model import Attribute, Coded, Component, Model
from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError


def parse(text: str) -> Model:
    """Return the model in an XML text."""
    root = _root(text)
    if etree.QName(root).localname != "model":
        raise InputError(entries.NO_MODEL)
    relations = [
        entries.relation(one, one.iterfind("{*}ref"), _line(one))
        for one in root.iterfind("{*}relations/{*}relation")
    ]
    if len(root.findall("{*}load_spectrum")) > 1:
        raise InputError("has several load spectra. Export it with one.")
    cases = [
        entries.load_case(one, map(_component, one.iterfind("{*}component")))
        for one in root.iterfind("{*}load_spectrum/{*}load_case")
    ]
    components = map(_component, root.iterfind("{*}components/{*}component"))
    return entries.model(root, components, relations, cases)


def _root(text: str) -> etree._Element:
    # Entities and outside references can be declared only in a document type, and REXS has none.
    if "<!DOCTYPE" in text:
        raise InputError("has a DOCTYPE, which may declare entities. REXS needs none: remove it.")
    limits.enforce(text.count("<"), limits.CELLS, "XML tags", "Export it without results.")
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, huge_tree=True
    )
    decoded = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", text)  # its encoding no longer holds
    try:
        root = etree.fromstring(decoded.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        problem = re.sub(r", line \d+, column \d+$", "", error.msg).strip()
        raise InputError(Fault(f"not valid XML: {problem}.", line=error.lineno)) from None
    if root.xpath("boolean(" + "/*" * (limits.NESTING + 1) + ")"):
        limits.enforce(limits.NESTING + 1, limits.NESTING, "levels of nesting", "REXS has 8.")
    return root


def _line(element: etree._Element) -> int | None:
    line: int | None = element.sourceline
    return line


def _component(element: etree._Element) -> Component:
    attributes = ((one.get("id"), _attribute(one)) for one in element.iterfind("{*}attribute"))
    return entries.component(element, attributes, _line(element))


def _attribute(element: etree._Element) -> Attribute:
    array = element.find("{*}array")
    value: object
    if array is None:
        value = (element.text or "").strip()
    elif code := array.get("code"):
        value = Coded(code, array.text or "")
    else:
        value = [cell.text or "" for cell in array.iterfind("{*}c")]
    return Attribute(value, element.get("unit") or "", _line(element))

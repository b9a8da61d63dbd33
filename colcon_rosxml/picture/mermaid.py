"""Writes a drawing as a Mermaid flowchart."""

import re

from colcon_rosxml.compare.pairing import grouped
from colcon_rosxml.picture.drawing import Arrow, Box, Drawing, Look


def as_mermaid(drawing: Drawing) -> str:
    # Boxes go by number, since a name such as "end" or "graph" is a keyword.
    lines = [f'n{number}["{_label(box)}"]' for number, box in enumerate(drawing.boxes)]
    lines += map(_arrow, drawing.arrows)
    for number, (look, boxes) in enumerate(_positions([box.look for box in drawing.boxes]).items()):
        dashes = ",stroke-dasharray:4" if look.dashed else ""
        lines.append(f"classDef look{number} fill:{look.fill},stroke:{look.border},color:#000{dashes}")
        lines.append(f"class {','.join(f'n{box}' for box in boxes)} look{number}")
    for look, positions in _positions([arrow.look for arrow in drawing.arrows]).items():
        lines.append(f"linkStyle {','.join(map(str, positions))} stroke:{look.border}")
    return f"flowchart {drawing.direction}\n" + "".join(f"  {line}\n" for line in lines)


def _label(box: Box) -> str:
    lines = [f"<b>{_text(box.title)}</b>", *(f"<small>{_text(line)}</small>" for line in (*box.details, *box.faults))]
    return "<br>".join(lines + [f"<small><i>{_text(line.strip())}</i></small>" for line in box.listed])


def _arrow(arrow: Arrow) -> str:
    label = f'|"{_text(arrow.label)}"|' if arrow.label else ""
    return f"n{arrow.start} {'-.->' if arrow.look.dashed else '-->'}{label} n{arrow.end}"


def _positions(looks: list[Look]) -> dict[Look, list[int]]:
    return grouped(range(len(looks)), looks.__getitem__)


def _text(text: str) -> str:
    """Text for a label. Mermaid reads it as HTML and Markdown, where an underscore beside a word starts italics."""
    return re.sub(r"[^\w ./,+°-]|(?<![^\W_])_|_(?![^\W_])", lambda character: f"#{ord(character[0])};", text)

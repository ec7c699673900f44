"""Named points from CSV."""

import csv
import io
from collections.abc import Iterator

from tacitsar_ros.formats.shapes.shape import name_columns, words_of
from tacitsar_ros.settings.coordinates import LAT_WORDS, LON_WORDS, LatLon, lat_lon, to_place
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import to_number

Position = LatLon | tuple[float, ...]
_DEGREES, _METRES = (LAT_WORDS, LON_WORDS), (("x",), ("y",))
_WHOLE = (("usng", "mgrs", "utm", "coordinates", "coords", "position", "location", "latlon"),)
_HEADER_WITHIN = 30  # lines


def _column(row: list[str], wanted: tuple[str, ...]) -> list[int]:
    """Those whose headings fit best. A gazetteer has several, and a river's source among them."""
    ranks = {
        at: ("source" in words, len(words) > 1, words[0] not in wanted, "dms" in words)
        for at, words in enumerate(map(words_of, row))
        if set(words) & set(wanted) and "name" not in words
    }
    return [at for at, rank in ranks.items() if rank == min(ranks.values())]


def _header(lines: list[str]) -> tuple[int, str, list[str], list[int], object]:
    for form in (_DEGREES, _METRES, _WHOLE):
        for number, line in enumerate(lines[:_HEADER_WITHIN]):
            for delimiter in ";\t,|":
                row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
                found = [_column(row, wanted) for wanted in form]
                if len(row) < 2 or not all(found):
                    continue
                if max(map(len, found)) > 1 and form != _WHOLE:
                    raise InvalidInput("the header has a coordinate's column twice; keep one.")
                return number, delimiter, row, list(dict.fromkeys(at[0] for at in found)), form
    raise InvalidInput("no header names the columns; begin with the line name,lat,lon.")


def _rows(lines: list[str], delimiter: str, header: list[str]) -> Iterator[tuple[int, list[str]]]:
    rows = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    for row in rows:
        cells = [cell.strip() for cell in row] + [""] * len(header)
        remark = cells[0].startswith("#") and not any(cells[1:])
        if any(cells) and not remark and list(map(words_of, row)) != list(map(words_of, header)):
            yield rows.line_num, cells


def from_csv(text: str) -> Iterator[tuple[str, Position]]:
    lines = text.split("\n")
    try:
        first, delimiter, header, columns, form = _header(lines)
        rows = dict(_rows(lines[first + 1 :], delimiter, header))
    except csv.Error as error:
        raise InvalidInput(f"not valid CSV ({error}); check its quotes.") from None
    values = [[row[at] for row in rows.values()] for at in range(len(header))]
    others = [at for at, cell in enumerate(header) if words_of(cell) and at not in columns]
    # With no heading to go by, names are the first column that holds more than numbers.
    others.sort(key=lambda at: not any(map(words_of, values[at])))
    named = next(iter(name_columns(header, values) + others), None)
    for number, cells in rows.items():
        where, given = f"line {first + 1 + number}", [cells[column] for column in columns]
        if any(cells[len(header) :]):
            raise InvalidInput(
                f"{where} has more fields than the header; quote a name or a decimal that holds "
                f"'{delimiter}'."
            )
        at: Position
        if len(given) == 1:
            at = to_place(given[0], where)
        elif form == _DEGREES:
            at = lat_lon(given[0], given[1], where)
        else:
            at = to_number(given[0], f"{where}.x"), to_number(given[1], f"{where}.y")
        yield "" if named is None else cells[named], at

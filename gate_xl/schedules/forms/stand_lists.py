"""A list of stands as our Gates sheet, with its terminals, piers, bridges, and ways to each terminal."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...domain.words import listing
from ...intake.schema import FLIGHTS, GATES
from ...intake.terminals import BUS_TO, WALK_TO, way_to_terminal
from ...parsing.cells import Unreadable, Value, fold, key, quoted, text_of
from ...parsing.headers import Heading, rule_kind, split_unit
from ...parsing.layout import Column
from ...parsing.names import terminal_key
from ...parsing.table import Table
from ...parsing.values import TAXI, WALK, parse_remote
from ...parsing.vocabulary import meaning_of
from ..log import Log, SourceNote
from ..recognition.reading import Reading
from ..recognition.source_table import open_table
from ..recognition.survey import Survey
from ..request import KEPT, Form
from ..rotations.flights_sheet import Columns
from .bridges import BRIDGE_FOR, Bridges, bridge_side, split_values
from .conversion import Conversion, converted_column

TERMINAL, PIER = "Terminal", "Pier"
_WAY_WORDS = {"bus": BUS_TO, "bussing": BUS_TO, "busing": BUS_TO, "walk": WALK_TO, "walking": WALK_TO}
_FILLERS = ("time", "ride", "distance", "dist", "transfer", "travel", "to", "from")


class Flown(NamedTuple):
    """What the flights have, as they spell it."""

    sectors: Collection[str] = ()
    terminals: Collection[str] = ()


def offered_names(terminals: Collection[str]) -> list[str]:
    """What else a column of such a list may be read as."""
    ways = (_way(kind, terminal).header for kind in (BUS_TO, WALK_TO) for terminal in terminals)
    return [TERMINAL, PIER, *BRIDGE_FOR.values(), _way(BUS_TO, "").header, *ways]


def _way(kind: str, terminal: str) -> Column:
    return Column(
        f"{kind} to {terminal}" if terminal else kind, kind="number", quantity=TAXI if kind == BUS_TO else WALK
    )


class StandList:
    def __init__(self, survey: Survey, flown: Flown, log: Log) -> None:
        self._flown, self._log = flown, log
        # Our own words claim 'Walk 2' as the walk, and a Bridge of sectors as a Contact of yes and no.
        roles = {
            role: heading
            for role, heading in survey.roles.items()
            if role in survey.said.roles or not self._is_more_than(role, heading, survey)
        }
        self.source = open_table(survey, Reading(Form.GATES, roles))
        self.note = SourceNote(survey.name, Form.GATES, self.source.notes(), rows=len(self.source.table.rows))
        self.note.terminals = sorted(flown.terminals)

    def _is_more_than(self, role: str, heading: Heading, survey: Survey) -> bool:
        if role == "Contact":
            return bridge_side(heading.text) is not None and not all(map(_is_yes_or_no, survey.values(heading)))
        return role == "Walk" and bool(self._way_of(heading.text))

    def columns(self) -> Columns:
        source, table = self.source, self.source.table
        self._conversion = conversion = Conversion(source, GATES)
        conversion.fold_grid_of_types(source)
        said = source.survey.said
        free = {name: heading for name, heading in conversion.kept.items() if heading.number not in said.by_column}
        self._bridges = Bridges(table, self._flown.sectors, self._log, source.name)
        bridges: dict[str, Heading] = {}
        for name, heading in (said.renamed | free).items():  # the user's word comes first
            told = name in said.renamed
            if (side := self._bridge_side(name, heading, told)) is not None and side not in bridges:
                bridges[side] = heading
                conversion.drop(name)
                self._note_as(heading, BRIDGE_FOR[side])
            else:
                self._take(name, heading, name if told else heading.text)
        self._set_aside()
        data = {header: [read(row) for row in table.rows] for header, read in conversion.readers.items()}
        if bridges:
            remote = [cell == "yes" for cell in data["Remote"]] if any(data.get("Remote", ())) else None
            made, theirs = self._bridges.columns(bridges, remote), ", ".join(one.text for one in bridges.values())
            for header, cells in made.items():
                if any(data.get(header, ())):
                    self._log.warn(f"{source.name} has its own {header}, so {quoted(theirs)} was not used for that.")
                else:
                    data[header], conversion.matched[header] = cells, theirs
        self.note.matched, self.note.kept = conversion.matched, list(conversion.kept)
        return data

    def _set_aside(self) -> None:
        """Under its own header, a column that is only to be kept would be used all the same."""
        conversion, said = self._conversion, self.source.survey.said.by_column
        for name, heading in list(conversion.kept.items()):
            told, way = heading.number in said, way_to_terminal(Heading(0, name))
            in_other_units = way is not None and not self._way_of(name)
            if in_other_units and not told:
                fault = f"{self.source.name}: {quoted(name)} was only kept."
                self._log.warn(fault, "A bus ride counts in minutes, and a walk in metres.")
            if in_other_units or (told and (way or key(name) in ("terminal", "pier", "concourse"))):
                read = conversion.readers[name]
                conversion.drop(name)
                conversion.readers[f"Original {name}"], conversion.kept[f"Original {name}"] = read, heading

    def _bridge_side(self, name: str, heading: Heading, told: bool) -> str | None:
        """A column that the file itself heads Bridge for means what ours does, and is left as it is."""
        side = bridge_side(name if told else heading.text)
        if side is None or rule_kind(heading) or not self.source.table.filled(heading):
            return None
        if told:
            return side if key(name) == key(BRIDGE_FOR[side]) else None
        if strangers := self._bridges.strangers(heading):
            values = listing(map(quoted, strangers), 3)
            fault = f"{self.source.name}: {quoted(heading.text)} was only kept, as it has {values}."
            self._log.warn(fault, f"If those are sectors that its bridge serves, have it read as {BRIDGE_FOR[side]}.")
            return None
        return side

    def _take(self, name: str, heading: Heading, meant: str) -> None:
        """If the workbook's reader has a use for the column, it goes under the header that the reader knows."""
        table, conversion = self.source.table, self._conversion
        way = self._way_of(meant)
        header = way.header if way else _area(meant) or _rule(meant)
        if not header or (header != name and any(map(conversion.readers.get(header, lambda _: None), table.rows))):
            return
        read = conversion.readers[name]
        if way:
            unit = split_unit(heading.text)[1] or split_unit(meant)[1]
            if way.name == BUS_TO and not unit and all(_is_yes_or_no(text_of(one)) for one in table.distinct(heading)):
                return
            read = converted_column(table, way, replace(heading, unit=unit))
        elif header in (TERMINAL, PIER):
            read = partial(_listed, table, heading, set(map(fold, self._flown.terminals)))
        conversion.drop(name)
        conversion.readers[header], conversion.matched[header] = read, heading.text
        self._note_as(heading, header)

    def _note_as(self, heading: Heading, header: str) -> None:
        for place, (one, note) in enumerate(zip(self.source.survey.headings, self.note.columns, strict=True)):
            if one.number == heading.number and note.found_as == KEPT:
                self.note.columns[place] = note._replace(read_as=header, found_as=header)

    def _way_of(self, header: str) -> Column | None:
        """For 'Bus time T1' and the like. Without a 'to', only what can be nothing else is a terminal."""
        name = split_unit(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", header))[0]
        words = [word for word in re.split(r"[\s_:-]+", name) if word and word not in _FILLERS]
        kinds = {_WAY_WORDS[word] for word in words if word in _WAY_WORDS}
        if len(kinds) != 1 or ("time" if kinds == {WALK_TO} else "dist") in name:
            return None
        rest = re.sub(r"^term\b\.?", "terminal", " ".join(word for word in words if word not in _WAY_WORDS))
        kind, terminal = kinds.pop(), terminal_key(rest)
        if terminal in ("", "terminal"):
            return _way(kind, "") if kind == BUS_TO else None
        flown = {terminal_key(one): one for one in self._flown.terminals}
        if terminal in flown or terminal != rest or way_to_terminal(Heading(0, header)):
            return _way(
                kind, flown.get(terminal) or (terminal.upper() if len(terminal) <= len("2E") else terminal.title())
            )
        return None


def _is_yes_or_no(text: str) -> bool:
    try:
        parse_remote(text)
    except Unreadable:
        return False
    return True


def _area(header: str) -> str:
    known, unknown = meaning_of(plain := re.sub(r"(?i)\(s\)|(?<=[lmre])s\b", "", header))
    if not unknown and known - {"gate", "number"} == {"terminal"}:
        return TERMINAL
    return PIER if re.fullmatch("(pier|concourse)(name|no|id)?", key(plain)) else ""


def _rule(header: str) -> str:
    """The template's header for a rule such as 'Airlines allowed'; or else its own."""
    if not (kind := rule_kind(Heading(0, header))):
        return ""
    about = key(header).replace(key(kind), "", 1)
    known = FLIGHTS.headers.get(about) or FLIGHTS.headers.get(about.removesuffix("s"))
    ours = {key(column.name): column.header for column in GATES.template}
    return ours.get(key(kind + (known[0].name if known else about)), header)


def _listed(table: Table, heading: Heading, whole: Collection[str], row: int) -> Value:
    return ", ".join(split_values(table.cell(row, heading), whole)) or None

"""Learn: writes into a workbook the rules that a log of past gates shows, round those that the planner has typed."""

from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

from ..domain.findings import Finding, Findings, refusal
from ..domain.words import listing
from ..history.hard_rules import HardRules
from ..history.lessons import lessons_of
from ..history.past import PastGates, read_past
from ..history.writing.cautions import cautions, lost_rows, typed_delays, unreachable_usual_gates
from ..history.writing.disagreements import disagreements, typed_bans
from ..history.writing.eased_cells import eased_cells
from ..history.writing.gate_cells import gate_list, has_rules_on_types
from ..history.writing.loosening import beside_typed_rules, make_room
from ..history.writing.outcome import Outcome
from ..history.writing.setting_cells import settings_of
from ..history.writing.typed import Typed
from ..intake.reader import in_order
from ..intake.schema import GATES
from ..intake.settings import setting_named
from ..intake.sheets import open_tables, output_name
from ..parsing.cells import Source
from ..report.sheet_set import SheetSet, answers_out_of_date, out_of_date
from ..report.sheets import history, history_questions
from ..workbook.file.book import FileBook
from .import_draft import Draft, ImportRefused
from .import_order import Order, open_order
from .learn_draft import LearnDraft

_STALE = "OUT OF DATE. This plan is from before rules were learned from a log. Optimise again."
_STALE_ANSWER = "OUT OF DATE. This is from before rules were learned from a log. Run it again."
_NO_TURNS_YET = "There are no turns."


@dataclass
class Learned:
    sheets: SheetSet
    outcome: Outcome
    findings: list[Finding]
    output: Path | None = None


def run_learn(source: Source, order: Order) -> Learned:
    """Raises InputError; an ImportRefused if it is about how to read the log."""
    reading = Draft(source, order, history_questions.TITLE)
    typed = Typed(source, reading.tables)
    past = _read(reading, order, typed)
    lessons = lessons_of(past, typed.piers)
    gates, bans = gate_list(typed, lessons), typed_bans(typed, lessons.movements)
    rules = beside_typed_rules(typed, lessons, bans, gates.names)
    if has_rules_on_types(typed):
        rules = replace(rules, sizes={}, largest="")
    draft, faults = _that_plans(LearnDraft(order, typed, lessons, gates, rules))
    tables = open_tables(draft, Findings())
    faults += eased_cells(typed, lessons, gates, draft.rules, tables[GATES.name]) if draft.rules.eased else []
    faults += [*unreachable_usual_gates(typed, lessons, draft.rules), *lost_rows(draft.changes)]
    settings = settings_of(tables)
    against = [*disagreements(typed, bans, lessons.movements), *typed_delays(typed, lessons, settings)]
    log = reading.report.log
    others = in_order([*faults, *draft.findings, *cautions(typed, lessons, gates, settings), *log.findings])
    outcome = Outcome(
        log=log,
        movements=len(past.movements),
        lessons=lessons,
        rules=draft.rules,
        gates=gates,
        changes=draft.changes,
        settings=settings,
        disagreements=against,
        others=others,
        typed_columns=typed.filled_on_gates,
    )
    return Learned(_sheets(draft, reading, outcome), outcome, outcome.findings)


def _sheets(draft: LearnDraft, reading: Draft, outcome: Outcome) -> SheetSet:
    source = draft.source
    page = replace(history.sheet(outcome), title=output_name(source, history.TITLE))
    answered = [history_questions.answered(reading.import_sheet())] if reading.memory.sheet in source.names else []
    banners = out_of_date(source, _STALE, "from before Learn")
    banners += [one._replace(value=_STALE_ANSWER) for one in answers_out_of_date(source)]
    edits = [*draft.edits, *(banners if draft.inputs or draft.edits else ())]
    return SheetSet([*draft.inputs, *answered, page, *draft.others], page.title, edits)


def learn_into(path: Path, order: Order, output: Path | None) -> Learned:
    """Without `output` it writes beside the workbook, and over nothing."""
    book = FileBook(path)
    target = output or book.beside("learned")
    book.check_output(target)
    learned = run_learn(book.source, order)
    keep_because = "already exists" if target.exists() and not output else ""
    learned.output, notice = book.write(learned.sheets, target, keep_because)
    learned.findings += [Finding("warning", "", "", notice, "")] if notice else []
    return learned


def _read(reading: Draft, order: Order, typed: Typed) -> PastGates:
    if idle := [name for name in order.settings if (one := setting_named(name)) and one.field != "date_order"]:
        raise refusal(f"{listing(idle)} has no bearing on reading a log.", "Set it on the Settings sheet.")
    try:
        with reading.refusing():
            documents, _, importer, _ = open_order(order, reading.tables, reading.memory, reading.report)
            if importer.request.busiest_day:
                raise refusal("One day is too little to learn from.", "Give the first date instead, or none.")
            past = read_past(documents, importer, typed.types, typed.names)
    except ImportRefused as refused:
        refused.problems = list(map(history_questions.reworded, refused.problems))
        refused.sheets.sheets = list(map(history_questions.asking, refused.sheets.sheets))
        raise
    return typed.spelt_alike(past)


def _that_plans(full: LearnDraft) -> tuple[LearnDraft, list[Finding]]:
    """The draft with the most hard rules that has no error which a draft without any is free of; and its faults."""
    notes, soft, faults = list[Finding](), None, list[Finding]()
    for rules, what in ((full.rules, "Sizes"), (replace(deepcopy(full.rules), sizes={}, largest=""), "Hard rules")):
        draft = full if rules is full.rules else full.with_rules(rules)
        if reading := draft.read(replanning=True)[0]:
            before = deepcopy(rules)
            make_room(rules, draft.typed, draft.lessons, reading.problem)
            draft = draft if rules == before else draft.with_rules(rules)
        if (errors := _errors(draft)) and not soft:
            faults = _errors(soft := full.with_rules(HardRules()))
        if not (new := [one for one in errors if one not in faults]):
            return draft, [*errors, *notes]
        notes = [replace(new[0], level="warning", fault=f"{what} were not written, because of this: {new[0].fault}")]
    assert soft
    return soft, [*faults, *notes]


def _errors(draft: Draft) -> list[Finding]:
    """The schedule may well come after the log."""
    return [one for one in Findings(draft.read(replanning=False)[1]).errors if one.fault != _NO_TURNS_YET]

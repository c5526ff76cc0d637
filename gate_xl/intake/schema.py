"""The input sheets and their columns. The template, the reader and the docs all follow this."""

from collections.abc import Mapping

from ..parsing import values
from ..parsing.layout import Column, Layout

MAX_TURNS, MAX_GATES = 10_000, 600
SIZES = ("S", "M", "L", "A", "B", "C", "D", "E", "F", "narrow", "wide")


ONLY_IN, NOT_IN = "Only in scenario", "Not in scenario"
_SCENARIOS = (Column(ONLY_IN, synonyms="only in scenarios"), Column(NOT_IN, synonyms="not in scenarios"))


def _input(
    name: str,
    synonyms: str,
    columns: tuple[Column, ...],
    pairs: Mapping[str, tuple[str, str]] | None = None,
    offered: tuple[Column, ...] = (),
) -> Layout:
    """Any row of any input sheet can be marked for a scenario."""
    return Layout(name, synonyms, (*columns, *_SCENARIOS), pairs or {}, offered)


def _both(sides: str, nouns: str) -> str:
    return ",".join(f"{side} {noun},{noun} {side}" for noun in nouns.split(",") for side in sides.split(","))


_IN = "arrival,arriving,arr,in,inbound,arrivals,incoming"
_OUT = "departure,departing,dep,out,outbound,departures,outgoing"
_FLIGHT = "flight,flight no,flight number,flight nr,flt,flt no,flt nr,flt number,flight id,callsign"
_WALK = "walk,walking,walk distance,walking distance,distance"
_PAX = "pax,passengers,passenger count,pax count,load"
_GATE = "stand,bay,position,gate name,gate no,gate number,gate id,stand name,stand no,stand number,stand id,bay no"
_TYPE = "A/C type,aircraft type,A/C,type,equipment,eqp,equip,aircraft code,ICAO type,IATA type,acft,acft type"
_SIZE = "size class,code letter,ICAO code,ICAO size,ICAO category,aircraft size,category,class,wingspan,span"
_LIMIT = "size,wingspan,span,code,aircraft,A/C,aircraft size,aircraft type,A/C type,A/C size"
_TIME_HINT = "Local time, like 08:05 or 2026-06-01 08:05."
_SIZE_HINT = "S, M, L; a letter A to F; narrow, wide; or a wingspan in metres."


def _allowed(column: str, example: str) -> Column:
    return Column(f"Allowed {column}", f"The {column} values that this gate takes, like {example}. Blank takes all.")


GATES = _input(
    "Gates",
    "gate,stands,stand,bays,positions,gate list,stand list",
    (
        Column("Gate", "The name of the gate or stand. One row each.", synonyms=_GATE, required=True),
        Column(
            "Size",
            f"The largest aircraft that fits: {_SIZE_HINT}",
            "size",
            f"gate size,stand size,{_both('max,maximum', _LIMIT)},size limit,wingspan limit,aircraft code,{_SIZE}",
        ),
        Column(
            "Remote",
            "yes if passengers go by bus. Blank is no.",
            "flag",
            "is remote,remote stand,remote gate,remote/contact,contact/remote",
        ),
        Column(
            "Taxi-in",
            "Minutes from the runway to this gate.",
            "number",
            _both(_IN, "taxi,taxi time") + ",taxi-in time",
            quantity=values.TAXI,
        ),
        Column(
            "Taxi-out",
            "Minutes from this gate to the runway.",
            "number",
            _both(_OUT, "taxi,taxi time") + ",taxi-out time",
            quantity=values.TAXI,
        ),
        Column(
            "Arrival walk",
            "Metres from this gate to baggage claim.",
            "number",
            _both(_IN, _WALK) + ",gate to bag,gate to baggage",
            quantity=values.WALK,
        ),
        Column(
            "Departure walk",
            "Metres from security to this gate.",
            "number",
            _both(_OUT, _WALK) + ",security to gate,TSA to gate",
            quantity=values.WALK,
        ),
        _allowed("Airline", "KL, AF"),
        _allowed("Arrival sector", "Domestic, Schengen"),
        _allowed("Departure sector", "Domestic, Schengen"),
        Column("Barred Airline", "The Airline values that this gate refuses, like KL, AF. Blank refuses none."),
        Column(
            "Parking only",
            "yes if it takes only the parking part of a towed stay. Blank is no.",
            "flag",
        ),
        Column("Contact", "", "flag", "contact gate,contact stand,jet bridge,air bridge,bridge"),
        Column("Taxi", "", "number", "taxi time", quantity=values.TAXI),
        Column("Walk", "", "number", _WALK, quantity=values.WALK),
    ),
    offered=(
        Column("Pier", "Groups the gates on the Gantt. A list of gates may then name the pier.", synonyms="concourse"),
        Column("Terminal", "The terminals that its bridge joins, like 1, 2. Others go by bus. Blank joins all."),
        Column("Bridge for Sector", "The Sector values that its bridge serves. Others go by bus. Blank serves all."),
        Column("Bus", "Minutes of the ride, for those who go by bus. Blank is 0.", "number", quantity=values.TAXI),
    ),
)

PRIORITY = Column(
    "Priority",
    "A whole number. When gates are short, larger ones get theirs first. Blank is 0.",
    "number",
    quantity=values.Quantity({}, "", 1e6, (0, 100), -1e6, whole=True),
)

FLIGHTS = _input(
    "Flights",
    "flight,turns,turnarounds,flight schedule,schedule,flight list,rotations",
    (
        Column(
            "Flight",
            "The arriving flight's number. One row for each aircraft's stay.",
            synonyms=f"{_FLIGHT},{_both(_IN, _FLIGHT)}",
            required=True,
        ),
        Column("Departure flight", "The number it leaves as, if you want it shown.", synonyms=_both(_OUT, _FLIGHT)),
        Column(
            "Airline",
            "Only needed if Gates has an Allowed Airline, or for Preferences.",
            synonyms="carrier,operator,airline code",
        ),
        Column(
            "Aircraft", "The IATA or ICAO type, like 738 or B738. It gives the size when Size is blank.", synonyms=_TYPE
        ),
        Column("Size", f"{_SIZE_HINT} Blank takes it from Aircraft.", "size", _SIZE),
        Column(
            "Arrival",
            f"On-block. {_TIME_HINT} Blank: it is already there.",
            "time",
            f"{_both(_IN, 'time,date time')},STA,SIBT,scheduled arrival,arrival scheduled,sched arr,scheduled "
            "arrival time,on-block,on-blocks,in-block,on-block time,in-block time,block in,on time,arr,arrives,"
            "in,ETA,EIBT,estimated arrival",
            True,
        ),
        Column(
            "Departure",
            f"Off-block. {_TIME_HINT} For the next day, add +1. Blank: it stays.",
            "time",
            f"{_both(_OUT, 'time,date time')},STD,SOBT,scheduled departure,departure scheduled,sched dep,"
            "scheduled departure time,off-block,off-blocks,off-block time,block out,off time,dep,departs,out,"
            "ETD,EOBT,estimated departure",
            True,
        ),
        Column("Arriving pax", "Passengers who get off.", "number", _both(_IN, _PAX), quantity=values.PAX),
        Column("Departing pax", "Passengers who board.", "number", _both(_OUT, _PAX), quantity=values.PAX),
        Column(
            "Arrival sector",
            "Like Domestic. Only needed if Gates has an Allowed Arrival sector.",
            synonyms=_both(_IN, "sector"),
        ),
        Column(
            "Departure sector",
            "Like Domestic. Only needed if Gates has an Allowed Departure sector.",
            synonyms=_both(_OUT, "sector"),
        ),
        Column(
            "Fixed gate",
            "A gate that this turn must have.",
            "gate",
            "fixed stand,fixed bay,fixed,locked gate,locked stand",
        ),
        Column(
            "Current gate",
            "Where it is planned now: for comparison, and as the start of a re-plan.",
            "gate",
            "current stand,current bay",
        ),
        Column("Skip", "yes to leave this row out of the plan.", "flag", "ignore,exclude,cancelled,canceled"),
        Column(
            "Registration", "The aircraft's own mark, if you want it shown.", synonyms="reg,tail,tail number,tail no"
        ),
        Column("Standing at", "Where the aircraft is as the first day begins. An import fills it in.", "gate"),
        PRIORITY,
        Column("Linked by"),
        Column("Arrival date", "", "date", _both(f"{_IN},STA,SIBT,on-block,in-block,ETA", "date")),
        Column("Departure date", "", "date", _both(f"{_OUT},STD,SOBT,off-block,ETD", "date")),
        Column(
            "Date",
            "",
            "date",
            "flight date,date of flight,operating date,op date,flt date,scheduled date,sched date,DOF",
        ),
        Column("Pax", "", "number", _PAX, quantity=values.PAX),
    ),
    pairs={
        "Flight": ("Flight", "Departure flight"),
        "Date": ("Arrival date", "Departure date"),
        "Pax": ("Arriving pax", "Departing pax"),
    },
    offered=(
        Column("Arrival terminal", "Where its passengers claim their bags. Blank is any."),
        Column("Departure terminal", "Where its passengers check in. Blank is any."),
    ),
)

CLOSURES = _input(
    "Closures",
    "closure,gate closures,stand closures,outages",
    (
        Column("Gate", "The gate that is closed.", "gate", _GATE, True),
        Column("From", _TIME_HINT, "time", "start,start time,closed from,from time,begin", True),
        Column("To", _TIME_HINT, "time", "end,end time,until,closed to,closed until,to time", True),
        Column("Reason", "Shown on the Gantt and in messages.", synonyms="why,remark,remarks,note,comment"),
        Column("From date", "", "date", "start date,date from"),
        Column("To date", "", "date", "end date,date to,until date"),
        Column("Date", "", "date"),
    ),
    pairs={"Date": ("From date", "To date")},
)

NEIGHBOURS = _input(
    "Neighbours",
    "neighbors,neighbour,neighbor,adjacency",
    (
        Column("Gate", "An aircraft at this gate blocks the other gate.", "gate", _GATE, True),
        Column("From size", "Only if it is at least this size. Blank is any size.", "size", "size"),
        Column("Blocks gate", "The gate that is blocked.", "gate", "blocks stand,blocks,blocked gate", True),
        Column("Blocks from size", "Only for aircraft of at least this size. Blank is any size.", "size"),
    ),
    pairs={"From size": ("From size", "Blocks from size")},
)

PREFERENCES = _input(
    "Preferences",
    "preference,gate preferences",
    (
        Column("Column", "A column of the Flights sheet, like Airline.", required=True),
        Column("Value", "Values in that column, like KL, AF.", required=True),
        Column(
            "Gates",
            "The gates, piers or terminals that such turns should have, like G1, G2.",
            synonyms="gate,stands",
            required=True,
        ),
        Column(
            "Penalty",
            "Added to gate cost at any other gate. A remote gate costs 1.",
            "number",
            "cost",
            True,
            values.FACTOR,
        ),
        Column("Avoid", "yes if such turns should keep away from these gates: the penalty then falls at them.", "flag"),
        Column("And column", "A second column, if the turns must match in both."),
        Column("And value", "Values in that column."),
    ),
)

_WHOLE_MINUTES = values.Quantity(values.MINUTES, "min", 1440, (0, 1440), whole=True)

BUFFERS = _input(
    "Buffers",
    "",
    (
        Column("Column", "A column of the Flights sheet, like Size or Airline.", required=True),
        Column("Value", "A value in that column, like E or KL.", required=True),
        Column(
            "Buffer",
            "After such a turn leaves, in place of the one on Settings. The largest that matches counts.",
            "number",
            "buffer time",
            True,
            _WHOLE_MINUTES,
        ),
    ),
)

LANES = _input(
    "Lanes",
    "",
    (
        Column("Gates", "The gates that share a taxi lane, like G1, G2, G3.", synonyms="gate,stands", required=True),
        Column("Apart", "The least time between two aircraft's movements there.", "number", "", True, _WHOLE_MINUTES),
        Column("Applies to", "departures, if only push-backs count. Blank is all movements."),
    ),
)

AIRCRAFT = _input(
    "Aircraft",
    "aircraft types",
    (
        Column("Aircraft", "A type that is not built in, or one to override.", synonyms=_TYPE, required=True),
        Column("Size", _SIZE_HINT, "size", _SIZE, True),
    ),
)

USUAL_GATES = _input(
    "Usual gates",
    "",
    (
        Column("Flight", "A turn goes by its Departure flight, else its Flight.", required=True),
        Column("Gates", "Where it usually boards, like G1, G2.", synonyms="gate,stands,stand", required=True),
        Column("Written by import"),
    ),
)

TRANSFERS = _input(
    "Transfers",
    "transfer,transfer passengers,transfer pax",
    (
        Column(
            "From flight",
            "The number that they arrive with.",
            synonyms=f"{_both(_IN, _FLIGHT)},{_both('from', _FLIGHT)},from,inbound,arrival",
            required=True,
        ),
        Column(
            "To flight",
            "The number that they leave with.",
            synonyms=f"{_both(_OUT + ',onward,connecting', _FLIGHT)},{_both('to', _FLIGHT)},to,outbound,departure",
            required=True,
        ),
        Column(
            "Pax",
            "How many. They are part of Arriving pax and Departing pax.",
            "number",
            f"{_PAX},{_both('transfer,transfers,connecting,connection,conn,xfer', _PAX)},transfers,count",
            True,
            values.Quantity(values.PEOPLE, "", 5_000, (0, 900)),
        ),
        Column(
            "From date", "For a number that recurs. Blank: each of its arrivals.", "date", _both(_IN, "date") + ",date"
        ),
        Column("To date", "Blank: the next departure with that number.", "date", _both(_OUT, "date")),
    ),
    pairs={"From date": ("From date", "To date")},
)

_PLACES = "gate,stand,pier,terminal"

DISTANCES = _input(
    "Distances",
    "distance,walking distances,gate distances",
    (
        Column(
            "From",
            "A gate, a pier or a terminal.",
            synonyms=_both(f"from,{_IN}", _PLACES) + ",gate 1,stand 1",
            required=True,
        ),
        Column(
            "To",
            "Another. The row holds both ways, unless the way back has its own.",
            synonyms=_both(f"to,{_OUT}", _PLACES) + ",gate 2,stand 2",
            required=True,
        ),
        Column("Walk", "Metres. Blank: by way of the hall.", "number", f"{_WALK},metres,meters", quantity=values.WALK),
        Column(
            "Time",
            "The whole minimum connection time. Blank: from the walk and Settings.",
            "number",
            "minimum connection,minimum connection time,connection time,MCT,minutes",
            quantity=values.Quantity(values.MINUTES, "min", 1440, (0, 900)),
        ),
        Column("Arrival sector", "The row is only for those who arrive from this sector. Blank is all."),
        Column("Departure sector", "The row is only for those who leave for this sector. Blank is all."),
    ),
)

SETTINGS = _input(
    "Settings",
    "setting",
    (
        Column("Setting", synonyms="name,parameter,option", required=True),
        Column("Value", required=True),
        Column("Unit", synonyms="units"),
    ),
)

# Read back for hand edits.
RESULTS = Layout(
    "Results",
    "results",
    (
        Column("Flight", required=True),
        Column("Gate", kind="gate", required=True),
        Column("Parking gate", kind="gate"),
        Column("Boarding gate", kind="gate"),
        Column("Arrival", kind="time"),
        Column("Departure", kind="time"),
        Column("Current gate", kind="gate"),
        Column("By hand", kind="flag"),
        Column("Towed at", kind="time"),
    ),
)

INPUTS = (
    GATES,
    FLIGHTS,
    SETTINGS,
    CLOSURES,
    NEIGHBOURS,
    LANES,
    BUFFERS,
    PREFERENCES,
    AIRCRAFT,
    USUAL_GATES,
    TRANSFERS,
    DISTANCES,
)
SINCE_FORMAT = {
    LANES: 2,
    BUFFERS: 2,
    TRANSFERS: 3,
    DISTANCES: 3,
}  # before it, a sheet of that name may be the user's own

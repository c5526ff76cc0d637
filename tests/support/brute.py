"""Small random days, and every valid plan for them, worked out without the solver or the checker."""

import random
from dataclasses import replace
from itertools import pairwise, product

from gate_xl.domain.connections import Connections
from gate_xl.domain.costs import connection_cost, summed, turn_cost
from gate_xl.domain.distances import Area, Distances, Route
from gate_xl.domain.problem import Closure, Gate, Lane, Neighbours, Preference, Problem, Settings, Transfer, Turn
from gate_xl.domain.sizes import CLASSES


def random_day(seed, rules=False, turns=6, gates=3, **settings):
    pick = random.Random(seed)

    def size():
        return CLASSES[pick.choice("SSML")]

    def sector():
        return pick.choice(["dom", "int"])

    def walk():
        return pick.randrange(1, 6) * 100.0

    stands = [
        Gate(
            f"G{n}",
            CLASSES[pick.choice("SMLL")],
            pick.random() < 0.25,
            pick.randint(5, 15),
            pick.randint(5, 15),
            walk(),
            walk(),
            {"Sector": frozenset([sector()])} if pick.random() < 0.25 else {},
        )
        for n in range(gates)
    ]
    if pick.random() < 0.3:  # twins share a commodity
        stands[-1] = Gate(**vars(stands[0]) | {"name": "Twin"})
    flights = []
    for n in range(turns):
        arrival = pick.randrange(0, turns * 150 // gates, 10)
        stay = pick.choice([70, 100, 200]) if rules and n < 2 else pick.randrange(30, 70, 10)
        flights.append(
            Turn(
                f"F{n}",
                arrival,
                arrival + stay,
                size(),
                pick.randint(0, 300),
                pick.randint(0, 300),
                {"Sector": sector()},
                row=n,
            )
        )
    settings = {"buffer": pick.choice([0, 10, 30])} | settings
    if not rules:
        return Problem(tuple(stands), tuple(flights), Settings(**settings))
    for n in (0, 1, 2):  # the first two may be towed
        side = pick.choice(["", "", "", "arrives", "departs"])
        if side:
            empty = "arriving_pax" if side == "arrives" else "departing_pax"
            flights[n] = replace(flights[n], **{side: False, empty: 0})
    columns = ("Arrival sector", "Departure sector")
    flights = [replace(turn, traits=turn.traits | {column: sector() for column in columns}) for turn in flights]
    for n, gate in enumerate(stands):
        if pick.random() < 0.25:
            stands[n] = replace(gate, allowed=gate.allowed | {pick.choice(columns): frozenset([sector()])})
    starts = [pick.choice([flights[0].arrival + 30, pick.randrange(0, 300, 10)]) for _ in range(pick.randrange(3))]
    closures = [Closure(pick.randrange(gates), start, start + pick.choice([10, 60])) for start in starts]
    pairs = [pick.sample(range(gates), 2) for _ in range(pick.randrange(3))]
    neighbours = [Neighbours(one, size().least, other, size().least) for one, other in pairs]
    wishes = [Preference("Sector", sector(), frozenset([pick.randrange(gates)]), 0.4)] * (pick.random() < 0.5)
    settings = Settings(tow_over=65, deboarding=30, boarding=30, tow_penalty=pick.choice([0, 0.3]), **settings)
    day = Problem(tuple(stands), tuple(flights), settings, tuple(closures), tuple(neighbours), tuple(wishes))
    if rules in ("apron", "terminals", "transfers"):
        day = _with_apron_rules(day, pick)
        day = _with_terminals(day, pick) if rules != "apron" else day
        day = with_transfers(day, seed) if rules == "transfers" else day
        flights = list(day.turns)
    usable = [place for place in placements(day, flights[-1]) if place]
    if usable and pick.random() < 0.4:
        flights[-1] = Turn(**vars(flights[-1]) | {"fixed_gate": pick.choice(usable)[0]})
    return Problem(**{name: getattr(day, name) for name in day.__dataclass_fields__} | {"turns": tuple(flights)})


def _with_apron_rules(day, pick):
    """Barred values, parking-only stands, buffers of their own, and lanes."""
    values = {"Sector": ["dom", "int"], "Departure sector": ["dom", "int"], "Aircraft": ["A320", "B738"]}
    turns = [
        replace(
            turn,
            traits=turn.traits | {"Aircraft": pick.choice(values["Aircraft"])},
            buffer=pick.choice([None, None, 0, 40]),
        )
        for turn in day.turns
    ]
    gates = []
    for gate in day.gates:
        column = pick.choice(list(values))
        barred = {column: frozenset([pick.choice(values[column])])} if pick.random() < 0.3 else {}
        gates.append(replace(gate, barred=barred, parking_only=bool(gates) and pick.random() < 0.2))
    lanes = [
        Lane(
            frozenset(pick.sample(range(len(gates)), pick.choice([2, 3]))),
            pick.choice([5, 20, 40]),
            pick.random() < 0.4,
        )
        for _ in range(pick.randrange(3))
    ]
    return replace(day, gates=tuple(gates), turns=tuple(turns), lanes=tuple(lanes))


def _with_terminals(day, pick):
    """Terminals, bridges for some sectors, rides, walks, and preferences of every kind."""

    def some(names, figure):
        return {name: figure() for name in names if pick.random() < 0.4}

    gates = [
        replace(
            gate,
            terminals=frozenset(pick.choice(["", "1", "2", "12"])),
            bridge_for=some(["Sector", "Departure sector"], lambda: frozenset([pick.choice(["dom", "int"])])),
            rides=some(["", "1", "2"], lambda: pick.randint(3, 20)),
            walks=some(["2"], lambda: pick.randrange(1, 9) * 100.0),
        )
        for gate in day.gates
    ]
    turns = [
        replace(turn, arrival_terminal=pick.choice(["", "1", "2"]), departure_terminal=pick.choice(["1", "2"]))
        for turn in day.turns
    ]
    wishes = [
        Preference(
            "Sector",
            pick.choice(["dom", "int"]),
            frozenset(pick.sample(range(len(gates)), 2)),
            pick.choice([0.1, 0.7]),
            pick.random() < 0.5,
            *pick.choice([(), ("Aircraft", "A320")]),
        )
        for _ in range(3)
    ]
    return replace(day, gates=tuple(gates), turns=tuple(turns), preferences=(*day.preferences, *wishes))


def with_transfers(day, seed, share=0.5):
    """Transfers between that share of the pairs that could have any, and distances of every kind."""
    pick, gates = random.Random(seed), range(len(day.gates))
    transfers = [
        Transfer(one, other, pick.randint(1, 90))
        for (one, first), (other, second) in product(enumerate(day.turns), repeat=2)
        if first.arrives and second.departs and 0 <= second.departure - first.arrival < 240 and pick.random() < share
    ]
    areas = [Area(0, frozenset([gate])) for gate in gates]
    areas += [Area(1, frozenset(gates[:2])), Area(1, frozenset(gates[2:])), Area(2, frozenset(gates[1:]))]

    def routes(figure):
        ends, sectors = range(len(areas)), ["", "", "dom", "int"]
        many = pick.choice([0, 2, 10])
        return {Route(*pick.choices(ends, k=2), *pick.choices(sectors, k=2)): figure() for _ in range(many)}

    walks, times = routes(lambda: pick.randrange(12) * 100.0), routes(lambda: pick.randrange(20, 150, 10))
    turns = [
        replace(
            turn,
            arriving_transfers=sum(one.pax for one in transfers if one.arriving == n),
            departing_transfers=sum(one.pax for one in transfers if one.departing == n),
        )
        for n, turn in enumerate(day.turns)
    ]
    return replace(
        day,
        turns=tuple(turns),
        transfers=tuple(transfers),
        distances=Distances(tuple(areas), walks, times, ("Sector", "Sector")),
        settings=replace(day.settings, penalty_at_risk=pick.choice([0, 0.02]), walking_speed=20),
    )


def goes_by_bus(turn, side, gate):
    """`side` is Arrival or Departure."""
    terminal = turn.arrival_terminal if side == "Arrival" else turn.departure_terminal
    binding = [column for column in gate.bridge_for if column in ("Sector", f"{side} sector")]
    if gate.remote or any(turn.traits[column] not in gate.bridge_for[column] for column in binding):
        return True
    return bool(terminal and gate.terminals and terminal not in gate.terminals and terminal not in gate.walks)


def with_night_stop(day, seed):
    """The first turn has stood at some gate since before the others came, and may be towed from minute 1."""
    pick, first = random.Random(seed), day.turns[0]
    gate = pick.choice([n for n, gate in enumerate(day.gates) if gate.size.span >= first.size.span] or [None])
    turns = [replace(turn, arrival=turn.arrival + 10, departure=turn.departure + 10) for turn in day.turns]
    if gate is not None:
        stood = {"arrival": 0, "arrives": False, "arriving_pax": 0, "standing_at": gate, "tow_from": 1}
        turns[0] = replace(turns[0], departs=True, **stood)
    closures = [replace(closure, start=closure.start + 10, end=closure.end + 10) for closure in day.closures]
    turns = (replace(turn, fixed_gate=None) for turn in turns)
    return replace(day, turns=tuple(turns), closures=tuple(closures))


def _pieces(problem, turn, place):
    """Gate, start, end, and the sides whose passengers use it."""
    arrival, departure = ["Arrival"] * turn.arrives, ["Departure"] * turn.departs
    if len(place) < 3:
        return [(gate, turn.arrival, turn.departure, arrival + departure) for gate in place]
    parked = turn.tow_from or turn.arrival + problem.settings.deboarding * turn.arrives
    boards = turn.departure - problem.settings.boarding * turn.departs
    pieces = [(place[0], turn.arrival, parked, arrival), (place[1], parked, boards, [])]
    return [piece for piece in (*pieces, (place[2], boards, turn.departure, departure)) if piece[1] < piece[2]]


def _parks_for(problem, turn):
    parked = turn.tow_from or turn.arrival + problem.settings.deboarding
    return turn.departure - problem.settings.boarding - parked


def with_priorities(day, seed):
    pick = random.Random(seed)
    return replace(day, turns=tuple(replace(turn, priority=pick.choice([-1, 0, 0, 0, 2, 7])) for turn in day.turns))


def left_out_by_priority(problem, plan):
    priorities = sorted({turn.priority for turn in problem.turns}, reverse=True)
    missing = [turn.priority for turn, place in zip(problem.turns, plan, strict=True) if not place]
    return [missing.count(priority) for priority in priorities]


def passengers_let_down(problem, plan):
    """Those left out, and those who go by bus."""
    left_out = bused = 0
    for turn, place in zip(problem.turns, plan, strict=True):
        for pax, side, part in ((turn.arriving_pax, "Arrival", 0), (turn.departing_pax, "Departure", -1)):
            left_out += pax * (not place)
            bused += pax * (bool(place) and goes_by_bus(turn, side, problem.gates[place[part]]))
    return left_out, bused


def placements(problem, turn):
    if turn.fixed_gate is not None:
        return [(turn.fixed_gate,)]
    gates, over = range(len(problem.gates)), problem.settings.tow_over
    found = [(), *((gate,) for gate in gates)]
    standing = turn.standing_at is not None
    if over is not None and (turn.departure - turn.arrival > over or standing):
        found += [
            (first, middle, last)
            for first, middle, last in product(gates, repeat=3)
            if len({first, middle, last}) > 1
            and (turn.arrives or standing or first == middle)
            and (turn.departs or last == middle)
            and (middle in (first, last) or _parks_for(problem, turn) >= problem.settings.shortest_parking)
        ]

    def open_to(position, start, end, sides):
        gate = problem.gates[position]
        if gate.parking_only:
            if sides:
                return False
            sides = ["Arrival"] * turn.arrives + ["Departure"] * turn.departs
        binding = {"Aircraft"} | ({"Sector", *(f"{side} sector" for side in sides)} if sides else set())
        allowed = all(turn.traits[column] in values for column, values in gate.allowed.items() if column in binding)
        allowed &= all(turn.traits[column] not in values for column, values in gate.barred.items() if column in binding)
        shut = any(c.gate == position and max(c.start, start) < min(c.end, end) for c in problem.closures)
        return turn.size.span <= gate.size.span and allowed and not shut

    if standing:  # what binds it begins when it could first be towed
        found = [place * (3 // len(place)) for place in found if place[:1] == (turn.standing_at,)]
        fitting = (place for place in found if all(open_to(*piece) for piece in _pieces(problem, turn, place)[1:]))
        return [place if len(set(place)) > 1 else place[:1] for place in fitting]
    return [place for place in found if all(open_to(*piece) for piece in _pieces(problem, turn, place))]


def clash(problem, turn, place, other, its_place):
    def blocks(first, here, second, there):
        return any(
            (rule.gate, rule.blocked_gate) == (here, there)
            and first.size.span >= rule.from_span
            and second.size.span >= rule.blocked_from_span
            for rule in problem.neighbours
        )

    def buffer(one):
        return problem.settings.buffer if one.buffer is None else one.buffer

    too_close = any(
        start < finish + buffer(other)
        and begin < end + buffer(turn)
        and (here == there or blocks(turn, here, other, there) or blocks(other, there, turn, here))
        for here, start, end, _ in _pieces(problem, turn, place)
        for there, begin, finish, _ in _pieces(problem, other, its_place)
    )
    return too_close or any(
        abs(one - another) < lane.apart
        for lane in problem.lanes
        for one in _lane_uses(problem, lane, turn, place)
        for another in _lane_uses(problem, lane, other, its_place)
    )


def _lane_uses(problem, lane, turn, place):
    pieces = _pieces(problem, turn, place)
    moves = [(None, gate, start) for gate, start, _, _ in pieces[:1] if turn.arrives]
    moves += [(old[0], new[0], new[1]) for old, new in pairwise(pieces) if old[0] != new[0]]
    moves += [(gate, None, end) for gate, _, end, _ in pieces[-1:] if turn.departs]
    return [
        minute
        for left, entered, minute in moves
        if left in lane.gates or (entered in lane.gates and not lane.departures_only)
    ]


def every_plan(problem):
    """Each valid plan with its three objectives."""
    plans = [((), (0.0, 0.0, 0.0))]
    for turn in problem.turns:
        grown = []
        for place in placements(problem, turn):
            cost, known = turn_cost(problem, turn, place).objectives, {}
            for plan, totals in plans:
                for earlier in enumerate(plan):
                    if earlier not in known:
                        known[earlier] = clash(problem, turn, place, problem.turns[earlier[0]], earlier[1])
                    if known[earlier]:
                        break
                else:
                    grown.append(((*plan, place), (totals[0] + cost[0], totals[1] + cost[1], totals[2] + cost[2])))
        plans = grown
    if not problem.transfers:
        return plans
    connections = Connections(problem)
    return [
        (plan, summed([totals, *(connection_cost(problem, one) for one in connections.of(plan))]))
        for plan, totals in plans
    ]


def fullest(plans):
    fewest = min(plan.count(()) for plan, _ in plans)
    return [(plan, totals) for plan, totals in plans if plan.count(()) == fewest]

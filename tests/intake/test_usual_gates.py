"""The Usual gates sheet."""

from ..support.books import read

GATES = "Gate | Pier | Terminal\n G1 | A | 1\n G2 | A | 1\n G3 | B | 2\n B | C | 3"


def test_a_pier_or_a_terminal_stands_for_its_gates_and_a_gate_comes_first():
    usual = "Flight | Gates\n F1 | Pier A\n F2 | T2, G1, Gone\n F3 | B"
    turns = read(GATES, **{"usual gates": usual}).problem.turns
    assert [sorted(turn.usual_gates) for turn in turns] == [[0, 1], [0, 2], [3], []]

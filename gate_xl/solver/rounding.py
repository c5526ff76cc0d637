"""When two figures count as the same."""

ROUNDING = 1e-9  # a relative difference that is no more than floating-point noise


def relative_gap(cost: float, bound: float) -> float:
    gap = (cost - bound) / cost if cost > 0 else 0.0
    return gap if gap > ROUNDING else 0.0

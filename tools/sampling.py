"""Random numbers for the tests' tables."""

import random

Point = tuple[float, ...]


def log_uniform(low: float, high: float) -> float:
    return float(10 ** random.uniform(low, high))


def signed(value: float) -> float:
    return random.choice((-1, 1)) * value

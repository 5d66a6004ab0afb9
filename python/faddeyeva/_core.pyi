import numpy as np
from numpy.typing import NDArray

VERSION: str
RULES: list[tuple[str, str]]

class Refusal(ValueError): ...

def backend() -> str: ...
def cores() -> int: ...
def is_ascending(grid: NDArray[np.float64]) -> bool: ...
def make_ufunc(function: str, name: str, doc: str, digits: int, single: bool, like_scipy: bool = False) -> np.ufunc: ...
def scalar_address(function: str, single: bool, complex: bool) -> int | None: ...
def spectrum(
    count: int,
    lines: NDArray[np.float64],
    rates: NDArray[np.float64] | None,
    grid: NDArray[np.float64],
    is_binned: bool,
    cutoff: float,
    cutoffs: NDArray[np.float64] | None,
    collisions: NDArray[np.float64] | None,
    wing: NDArray[np.float64],
    subtract_pedestal: bool,
    digits: int,
    threads: int,
    sums: NDArray[np.float64],
) -> bool: ...

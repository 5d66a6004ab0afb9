"""Draw the pictures in docs/images/. usage: plot.py BUILD_DIR SHARED_LIBRARY [HITRAN_FILE_OF_CO2]"""

import csv
import ctypes
import math
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from rust_source import ROOT

# The benchmark's name for each of our curves, and its label, colour and line.
CURVES = {
    "array": ("faddeyeva, array", "#0b5cad", "-"),
    "single array": ("faddeyeva, array, single precision", "#0b5cad", ":"),
    "avx2 array": ("faddeyeva, array, AVX2", "#5aa5e6", "--"),
    "scalar": ("faddeyeva, scalar", "#0a8f6a", "-"),
    "as published": ("Algorithm 916 as published*", "#7a7a7a", "-"),
}
OTHERS = ("errorfunctions", "libcerf")
# Labels at the same digits stay this factor apart in time, so that they do not overlap.
LABEL_GAP = 1.25
OURS = " (our implementation)"


def rows_by_contestant(path: Path) -> dict[str, list[dict[str, str]]]:
    grouped = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            grouped[row["contestant"]].append(row)
    return grouped


def save(figure: Figure, name: str) -> None:
    figure.savefig(ROOT / "docs/images" / name, dpi=110)


def speed(results: Path) -> None:
    figure, axes = plt.subplots(figsize=(8.5, 5), layout="constrained")
    curves, others = defaultdict(list), []
    for name, rows in rows_by_contestant(results / "w.tsv").items():
        worst = max(float(row[column]) for row in rows for column in ("error_v", "error_l"))
        point = (max(0, -math.log10(worst)), geometric_mean(float(row["nanoseconds"]) for row in rows))
        if match := re.fullmatch(r"(.*), (\d+ digits|wofz)", name):
            curves[match[1]].append(point)
            if match[2] == "wofz" and match[1] in CURVES:
                axes.annotate("wofz", point, xytext=(6, -3), textcoords="offset points", fontsize=9)
        elif name.startswith(OTHERS) or name.endswith(OURS):
            others.append((point, name.replace(OURS, "*")))
    heights: dict[int, float] = defaultdict(float)
    for (digits, time), name in sorted(others, key=lambda other: other[0][1]):
        heights[round(digits)] = max(time, LABEL_GAP * heights[round(digits)])
        axes.plot(digits, time, "D", color="#c2410c", markersize=5)
        axes.text(digits + 0.2, heights[round(digits)], name, va="center", fontsize=9)
    for name, (label, colour, line) in CURVES.items():
        if curves[name]:
            axes.plot(
                *zip(*sorted(curves[name]), strict=True), line, marker="o", markersize=4, color=colour, label=label
            )
    axes.set(yscale="log", xlim=(-0.4, 16.5), xticks=range(16))
    axes.set_yticks([1, 2, 5, 10, 20, 50, 100], ["1", "2", "5", "10", "20", "50", "100"])
    axes.set_xlabel("digits delivered in both parts, at the worst point of the five cases")
    axes.set_ylabel("nanoseconds per point (geometric mean of the cases)")
    axes.grid(alpha=0.2)
    figure.legend(loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    axes.text(0.99, 0.01, "* our implementation", transform=axes.transAxes, ha="right", va="bottom", fontsize=9)
    save(figure, "speed.png")


def error_maps(results: Path) -> None:
    maps = rows_by_contestant(results / "maps.tsv")
    figure, grid = plt.subplots(2, 2, figsize=(9, 6.5), layout="constrained", sharex=True, sharey=True)
    order = ["array, 4 digits", "Humlíček w4" + OURS, "array, 13 digits", "Weideman 32" + OURS]
    for axes, name in zip(grid.flat, order, strict=True):
        x, y, error = (np.array([float(row[column]) for row in maps[name]]) for column in ("x", "y", "error"))
        shape = (len(set(y)), len(set(x)))
        colours = np.clip(error, 1e-16, 1).reshape(shape)
        mesh = axes.pcolormesh(x.reshape(shape), np.log10(y).reshape(shape), colours, norm=LogNorm(1e-16, 1))
        title = name.replace("array", "faddeyeva")
        axes.set(title=f"{title}: worst {error.max():.0e}", xlabel="x", ylabel="log₁₀ y")
        axes.title.set_fontsize(10)
        axes.label_outer()
    figure.colorbar(mesh, ax=grid, label="relative error, the worse of V and L")
    save(figure, "errors.png")


def table(*command: str | Path) -> np.ndarray:
    """The columns that an example prints."""
    return np.loadtxt(subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()).T


def wing_factor(program: Path, lines: str) -> None:
    figure, axes = plt.subplots(figsize=(8, 3.2), layout="constrained")
    axes.semilogy(*table(program, lines), linewidth=0.7, color="#7a7a7a", label="Voigt wings")
    axes.semilogy(*table(program, lines, "--chi"), linewidth=0.7, color="#0b5cad", label="with Perrin and Hartmann's χ")
    # Further left, the sum falls off only because the file's lines end.
    axes.set_xlim(left=min(float(record[3:15]) for record in Path(lines).read_text().splitlines()) + 2)
    axes.set(title="Carbon dioxide at 1 atm", xlabel="wavenumber (cm⁻¹)", ylabel="cross-section (cm²/molecule)")
    axes.legend(frameon=False, fontsize=9)
    save(figure, "wing_factor.png")


def tutorial() -> None:
    """Runs the tutorial's own program, which saves its picture in the current folder."""
    program = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
    subprocess.run([sys.executable, "-c", program], cwd=ROOT / "docs/images", check=True)


def retrieval(program: Path) -> None:
    grid, measured, first, fitted = table(program, "--table")
    figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(8, 4), layout="constrained", height_ratios=(3, 1))
    top.plot(grid, measured, ".", markersize=1.5, color="#7a7a7a", label="measured")
    top.plot(grid, first, linewidth=0.6, color="#d9822b", label="first guess")
    top.plot(grid, fitted, linewidth=0.6, color="#0b5cad", label="retrieved")
    top.set(ylabel="transmittance")
    figure.legend(loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    bottom.plot(grid, measured - fitted, linewidth=0.3, color="#7a7a7a")
    bottom.set(xlabel="wavenumber (cm⁻¹)", ylabel="residual")
    save(figure, "retrieval.png")


def spectrum(program: Path) -> None:
    figure, (band, line) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained", width_ratios=(2, 1))
    band.plot(*table(program, "1"), linewidth=0.5)
    band.set(title="The fundamental band of CO at 1 atm", xlim=(2020, 2260), ylabel="cross-section (cm²/molecule)")
    for pressure in ("1", "0.1", "0.01"):
        line.semilogy(*table(program, pressure), label=f"{pressure} atm")
    line.set(title="Its strongest line, R(7)", xlim=(2172.3, 2173.2), ylim=(1e-22, 2e-16), xticks=[2172.5, 2173])
    line.ticklabel_format(axis="x", useOffset=False)
    line.legend(frameon=False, fontsize=8)
    figure.supxlabel("wavenumber (cm⁻¹)", fontsize=10)
    save(figure, "co_spectrum.png")


def beyond_voigt(library: str) -> None:
    function = ctypes.CDLL(library).faddeyeva_hartmann_tran_d
    function.restype = ctypes.c_double
    offsets, doppler, lorentz = np.linspace(-6, 6, 601), 1.0, 1.0

    def absorption(*collisions: float) -> np.ndarray:
        fields = (ctypes.c_double * 6)(*collisions)
        return np.array([function(*map(ctypes.c_double, (at, doppler, lorentz)), fields, 11, None) for at in offsets])

    figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(8, 4.6), layout="constrained", height_ratios=(1, 2))
    voigt = absorption()
    top.plot(offsets, voigt, color="black")
    top.set(title="The Voigt profile with both half widths 1", ylabel="profile")
    for label, collisions in {
        "speed dependence: Γ₂ = 0.12": (0, 0.12),
        "Dicke narrowing: ν = 0.3": (0, 0, 0, 0.3),
        "both, with Δ₂ = 0.03 and η = 0.2": (0, 0.12, 0.03, 0.3, 0, 0.2),
    }.items():
        bottom.plot(offsets, 100 * (absorption(*collisions) - voigt) / voigt.max(), label=label)
    bottom.set(xlabel="offset", ylabel="difference from it, % of its peak")
    bottom.legend(frameon=False, fontsize=9)
    bottom.grid(alpha=0.2)
    save(figure, "hartmann_tran.png")


def line_sum(results: Path) -> None:
    with (results / "spectra.tsv").open(encoding="utf-8") as file:
        rows = {row[0]: row[1:] for row in csv.reader(file, delimiter="\t")}
    bars = {
        "a plain loop, ms": ("a plain loop over the row call, 6 digits", "#7a7a7a"),
        "13 digits, ms (worst error)": ("add_lines, 13 digits", "#5aa5e6"),
        "6 digits, ms (worst error)": ("add_lines, 6 digits", "#0b5cad"),
    }
    figure, axes = plt.subplots(figsize=(8.5, 3.6), layout="constrained")
    for place, (row, (label, colour)) in enumerate(bars.items()):
        if row in rows:
            seconds = [float(cell.split()[0]) / 1e3 for cell in rows[row]]
            drawn = axes.barh(np.arange(len(seconds)) + 0.28 * (place - 1), seconds, 0.27, color=colour, label=label)
            axes.bar_label(drawn, [f"{float(f'{time:.2g}'):g}" for time in seconds], padding=3, fontsize=8)
    axes.set(xscale="log", xlim=(0.005, 300), xlabel="seconds on one core, for 3 million points")
    axes.set_yticks(range(len(rows["row"])), rows["row"])
    axes.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    save(figure, "line_sum.png")


if __name__ == "__main__":
    build = Path(sys.argv[1])
    speed(build / "bench")
    error_maps(build / "bench")
    line_sum(build / "bench")
    spectrum(build / "co/co_spectrum")
    retrieval(build / "retrieval/retrieval")
    beyond_voigt(sys.argv[2])
    tutorial()
    for file in sys.argv[3:]:
        wing_factor(build / "co/co_spectrum", file)

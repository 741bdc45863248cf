"""The peers' side of the benchmark. Reads "PEER MODEL" lines, and answers each with "MILLISECONDS U"."""

import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import metrolopy
import numpy as np
import suncal
from numpy.typing import NDArray

Array = NDArray[np.float64]
Spec = tuple[Any, ...]
M, P = 1_000_000, 0.95
warnings.simplefilter("ignore")

# Each input is (shape, centre, scale, shape's parameter). The figures are those of the files in examples/.
CALIBRATOR = {"a": ("normal", 180.1, 0.015), "b": ("normal", 0, 0.01)} | {
    name: ("uniform", 0, a) for name, a in zip("cdfghj", [0.04, 0.05, 0.1, 0.25, 0.05, 0.03])
}
MASS = {
    "m": ("normal", 1e5, 0.05), "d": ("normal", 1.234, 0.02),
    "a": ("uniform", 1.2, 0.1), "w": ("uniform", 8000, 1000), "r": ("uniform", 8000, 50),
}
GAUGE = {
    "L": ("t", 50000623, 25, 18), "D": ("t", 215, 6, 24), "d1": ("t", 0, 4, 5), "d2": ("t", 0, 7, 8),
    "a": ("uniform", 11.5e-6, 2e-6), "t0": ("normal", -0.1, 0.2), "t1": ("arcsine", 0, 0.5),
    "da": ("curvtrap", 0, 1e-6, 1e-7), "dt": ("curvtrap", 0, 0.05, 0.025),
}
POLAR = {"x": ("normal", 0.001, 0.01), "y": ("normal", 0, 0.01)}
Formula = Callable[..., list[Any]]
MODELS: dict[str, tuple[dict[str, Spec], Formula, list[str], float]] = {
    "calibrator": (CALIBRATOR, lambda _, a, b, c, d, f, g, h, j: [a + b + c + d + f + g + h + j], ["a+b+c+d+f+g+h+j"], P),
    "mass": (
        MASS, lambda _, m, d, a, w, r: [(m + d) * (1 + (a - 1.2) * (1 / w - 1 / r)) - 1e5],
        ["(m+d)*(1+(a-1.2)*(1/w-1/r))-100000"], P,
    ),
    "gauge-block": (
        GAUGE, lambda _, L, D, d1, d2, a, t0, t1, da, dt: [L + D + d1 + d2 - L * (da * (t0 + t1) + a * dt) - 5e7],
        ["L+D+d1+d2-L*(da*(t0+t1)+a*dt)-50000000"], 0.99,
    ),
    "polar-near-origin": (POLAR, lambda lib, x, y: [lib.sqrt(x * x + y * y), lib.arctan2(y, x)], ["sqrt(x**2+y**2)", "atan2(y,x)"], P),
}


def draw(rng: np.random.Generator, shape: str, centre: float, scale: float, extra: float = 0) -> Array:
    """In place, so that no temporary array is made."""
    if shape in ("normal", "t"):
        x = rng.standard_normal(M) if shape == "normal" else rng.standard_t(extra, M)
    else:
        x = rng.random(M)
        if shape == "uniform":
            centre, scale = centre - scale, 2 * scale
        elif shape == "arcsine":
            np.cos(np.multiply(x, np.pi, out=x), out=x)
        else:
            x -= 0.5
            x *= draw(rng, "uniform", 2 * scale, 2 * extra)
            scale = 1
    if scale != 1:
        x *= scale
    if centre:
        x += centre
    return x


def summarise(y: Array, p: float) -> tuple[Any, ...]:
    """One vectorised sort serves both intervals and the histogram."""
    mean, u = y.mean(), y.std(ddof=1)
    y.sort()
    span = round(p * M)
    start = (y[span:] - y[:-span]).argmin()
    histogram = np.diff(y.searchsorted(np.linspace(y[200], y[-200], 101)))
    return u, mean, y[[(M - span) // 2, (M + span) // 2]], y[[start, start + span]], histogram


def regions(a: Array, b: Array) -> tuple[Any, ...]:
    a, b, rank = (a - a.mean()) / a.std(), (b - b.mean()) / b.std(), round(P * M)
    r = a @ b / M
    ellipse, box = a * a + (b - r * a) ** 2 / (1 - r * r), np.maximum(abs(a), abs(b))
    ellipse.partition(rank)
    box.partition(rank)
    i, j = (np.clip(z * 24 + 96, 0, 191).astype(np.intp) for z in (a, b))
    counts = np.sort(np.bincount(i * 192 + j))[::-1]
    return r, ellipse[rank], box[rank], counts.cumsum().searchsorted(rank)


def by_numpy(name: str) -> float:
    inputs, formula, _, p = MODELS[name]
    rng = np.random.Generator(np.random.SFC64(1))
    outputs = formula(np, *(draw(rng, *spec) for spec in inputs.values()))
    if len(outputs) == 2:
        regions(*outputs)
    return float([summarise(y, p) for y in outputs][0][0])


def by_metrolopy(name: str) -> float:
    def gummy(shape: str, centre: float, scale: float, extra: float = 0) -> metrolopy.gummy:
        if shape in ("normal", "t"):
            return metrolopy.gummy(centre, scale, dof=extra or float("inf"))
        if shape == "curvtrap":
            return metrolopy.gummy(metrolopy.CurvlinearTrapDist(center=centre, half_width=scale, limit_half_range=extra))
        kind = metrolopy.UniformDist if shape == "uniform" else metrolopy.ArcSinDist
        return metrolopy.gummy(kind(center=centre, half_width=scale))

    inputs, formula, _, p = MODELS[name]
    outputs = formula(metrolopy, *(gummy(*spec) for spec in inputs.values()))
    metrolopy.gummy.simulate(outputs, n=M)
    for y in outputs:
        y.p = p
        for y.cimethod in ("symmetric", "shortest"):
            _ = y.xsim, y.cisim
        np.histogram(y.simdata, 100)
    return float(outputs[0].usim)


def by_suncal(name: str) -> float:
    inputs, _, expressions, p = MODELS[name]
    model = suncal.Model(*(f"out{j} = {text}" for j, text in enumerate(expressions)))
    for key, (shape, centre, scale, *extra) in inputs.items():
        parameters = {"std": scale} if shape == "normal" else {"scale": scale, "df": extra[0]} if shape == "t" else {"a": scale}
        model.var(key).measure(centre).typeb(dist=shape, **parameters, **({"d": extra[0]} if shape == "curvtrap" else {}))
    result = model.monte_carlo(samples=M)
    for j in range(len(expressions)):
        for shortest in (False, True):
            result.expand(f"out{j}", shortest=shortest, conf=p)
        np.histogram(np.asarray(result.samples[f"out{j}"]), 100)
    return float(result.uncertainty["out0"])


PEERS = {"NumPy": by_numpy, "MetroloPy": by_metrolopy, "Suncal": by_suncal}
for line in sys.stdin:
    peer, model_name = line.split()
    began = time.perf_counter()
    u = PEERS[peer](model_name)
    print(1000 * (time.perf_counter() - began), u, flush=True)

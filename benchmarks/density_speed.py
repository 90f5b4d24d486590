"""What it costs to type a model by its density or hazard, where the estimator needs its cdf.

Run it as `python benchmarks/density_speed.py`. Times are of the processor, on one thread.
"""

import time

import lifeaudit as la

REAL = "; -inf < x < inf; -inf < m < inf"
# The density or hazard, the same model in closed form, and the true values.
MODELS = {
    "Weibull": ("f = a*b*x^(a-1)*exp(-b*x^a)", "F = 1 - exp(-b*x^a)", {"a": 1.5, "b": 0.5}),
    "Lindley": (
        "f = θ^2/(1 + θ)*(1 + x)*exp(-θ*x)",
        "S = (1 + θ*x/(1 + θ))*exp(-θ*x)",
        {"θ": 0.7},
    ),
    "Kumaraswamy, infinite at both ends": (
        "f = a*b*x^(a-1)*(1 - x^a)^(b-1); 0 < x < 1",
        "F = 1 - (1 - x^a)^b; 0 < x < 1",
        {"a": 0.5, "b": 0.6},
    ),
    "unit gamma": (
        "f = b^a/gamma(a)*x^(b-1)*(-log(x))^(a-1); 0 < x < 1",
        "S = gammainc(a, -b*log(x)); 0 < x < 1",
        {"a": 2, "b": 3},
    ),
    "Cauchy": (
        "f = 1/(pi*s*(1 + ((x - m)/s)^2))" + REAL,
        "F = 1/2 + arctan((x - m)/s)/pi" + REAL,
        {"m": 3, "s": 2},
    ),
    "Gompertz, by its hazard": ("h = a*exp(b*x)", "H = a/b*(exp(b*x) - 1)", {"a": 0.1, "b": 1}),
}


def seconds(samples, formula: str) -> float:
    """Time the fits by maximum product of spacings, once the formula is compiled."""
    la.fit_many(samples[:2], formula, method="mps")
    start = time.process_time()
    la.fit_many(samples, formula, method="mps")
    return time.process_time() - start


def main() -> None:
    print("| model | integrated | in closed form | ratio |\n" + "| --- " * 4 + "|")
    for name, (rate, closed, truth) in MODELS.items():
        samples = la.distribution(closed, **truth).rvs((1000, 50), random_state=1)
        slow, quick = seconds(samples, rate), seconds(samples, closed)
        print(f"| {name} | {slow:.2f} s | {quick:.3f} s | {slow / quick:.1f} |", flush=True)


if __name__ == "__main__":
    main()

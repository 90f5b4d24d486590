# Published families, each with true values to draw from. `published_formulas.py` times them.
# The search was developed with the first three sets.
first:
  cosine Weibull:
    formula: G = 1 - exp(-λ*x^β); F = 1 - cos(pi/2*G)
    at: {λ: 0.26, β: 0.78}
  arctan Weibull:
    formula: G = 1 - exp(-λ*x^β); F = 1 - arctan(α*(1 - G))/arctan(α)
    at: {λ: 0.6, β: 3.2, α: 11}
  secant Weibull:
    formula: G = 1 - exp(-λ*x^β); F = 1/cos(pi/3*G) - 1
    at: {λ: 0.027, β: 0.93}
  Kavya-Manoharan Weibull:
    formula: G = 1 - exp(-λ*x^β); F = exp(1)/(exp(1) - 1)*(1 - exp(-G))
    at: {λ: 0.054, β: 1.2}
  alpha power Weibull:
    formula: G = 1 - exp(-λ*x^β); F = (α^G - 1)/(α - 1)
    at: {λ: 0.19, β: 4.5, α: 11}
  generalized odd log-logistic exponential:
    formula: G = 1 - exp(-λ*x); F = G^(α*θ)/(G^(α*θ) + (1 - G^θ)^α)
    at: {λ: 0.38, α: 6.6, θ: 0.84}
  Zubair Weibull:
    formula: G = 1 - exp(-λ*x^β); F = (exp(α*G^2) - 1)/(exp(α) - 1)
    at: {λ: 0.52, β: 3.2, α: 2.5}
  unit Gompertz:
    formula: F = exp(-α*(x^(-β) - 1)); 0 < x < 1
    at: {α: 0.41, β: 2}
  unit Burr XII:
    formula: F = (1 + (-log(x))^β)^(-α); 0 < x < 1
    at: {β: 4.8, α: 1.7}
  Xie modified Weibull extension:
    formula: F = 1 - exp(λ*α*(1 - exp((x/α)^β)))
    at: {λ: 0.049, α: 51, β: 0.78}
  weighted Lindley (pdf):
    formula: f = θ^(c + 1)/((θ + c)*gamma(c))*x^(c - 1)*(1 + x)*exp(-θ*x)
    at: {θ: 0.1, c: 0.42}
  Shanker:
    formula: F = 1 - (θ^2 + 1 + θ*x)/(θ^2 + 1)*exp(-θ*x)
    at: {θ: 0.028}
  inverted Kumaraswamy:
    formula: F = (1 - (1 + x)^(-α))^β
    at: {α: 1.1, β: 4.7}
  exponentiated Teissier:
    formula: F = (1 - exp(θ*x - exp(θ*x) + 1))^α
    at: {θ: 0.96, α: 3.7}
  beta Weibull (pdf):
    formula: f = c*λ^c/beta(a, b)*x^(c - 1)*exp(-b*(λ*x)^c)*(1 - exp(-(λ*x)^c))^(a - 1)
    at: {c: 0.67, λ: 0.32, a: 2.7, b: 0.91}
  Marshall-Olkin truncated Poisson Weibull:
    formula: M = (1 - exp(-(λ*x)^β))/(1 - (1 - α)*exp(-(λ*x)^β)); F = (exp(θ*M) - 1)/(exp(θ) - 1)
    at: {λ: 3, β: 1, θ: 1.5, α: 0.7}
  Kumaraswamy Weibull (pdf):
    formula: G = 1 - exp(-(x/s)^k); f = a*b*k/s*(x/s)^(k - 1)*(1 - G)*G^(a - 1)*(1 - G^a)^(b - 1)
    at: {s: 1, k: 1.5, a: 2, b: 0.5}
second:
  Marshall-Olkin Weibull:
    formula: G = 1 - exp(-λ*x^β); F = G/(G + α*(1 - G))
    at: {λ: 0.4, β: 1.7, α: 2.5}
  sine Weibull:
    formula: G = 1 - exp(-λ*x^β); F = sin(pi/2*G)
    at: {λ: 0.08, β: 1.6}
  power Lindley:
    formula: F = 1 - (1 + θ*x^α/(θ + 1))*exp(-θ*x^α)
    at: {θ: 0.35, α: 1.4}
  Nadarajah-Haghighi:
    formula: F = 1 - exp(1 - (1 + λ*x)^α)
    at: {λ: 0.7, α: 0.6}
  Chen:
    formula: F = 1 - exp(λ*(1 - exp(x^β)))
    at: {λ: 0.06, β: 0.55}
  flexible Weibull:
    formula: F = 1 - exp(-exp(α*x - β/x))
    at: {α: 0.21, β: 0.26}
  Topp-Leone Lomax:
    formula: G = 1 - (1 + x/s)^(-α); F = (1 - (1 - G)^2)^b
    at: {s: 2, α: 1.3, b: 2.2}
  Dagum:
    formula: F = (1 + λ*x^(-δ))^(-β)
    at: {λ: 12, δ: 3.1, β: 0.7}
  Weibull Lomax:
    formula: F = 1 - exp(-a*((1 + x/s)^α - 1)^b)
    at: {a: 0.5, s: 1.5, α: 0.8, b: 1.8}
  exponentiated generalized Frechet:
    formula: G = exp(-(s/x)^k); F = (1 - (1 - G)^a)^b
    at: {s: 2, k: 1.2, a: 2.5, b: 0.8}
  alpha power inverse Weibull:
    formula: G = exp(-λ*x^(-β)); F = (α^G - 1)/(α - 1)
    at: {λ: 1.5, β: 2.1, α: 4}
  unit Weibull:
    formula: F = exp(-α*(-log(x))^β); 0 < x < 1
    at: {α: 1.8, β: 2.4}
  Weibull Poisson:
    formula: G = 1 - exp(-λ*x^β); F = (1 - exp(-θ*G))/(1 - exp(-θ))
    at: {λ: 0.3, β: 1.5, θ: 2}
  generalized gamma (pdf):
    formula: f = p/(s^d*gamma(d/p))*x^(d - 1)*exp(-(x/s)^p)
    at: {p: 1.4, s: 3, d: 2.5}
  beta exponential (pdf):
    formula: f = λ/beta(a, b)*exp(-b*λ*x)*(1 - exp(-λ*x))^(a - 1)
    at: {λ: 0.5, a: 2.4, b: 1.6}
  Kumaraswamy log-logistic:
    formula: G = x^c/(s^c + x^c); F = 1 - (1 - G^a)^b
    at: {c: 2, s: 5, a: 1.6, b: 2.2}
  modified Weibull:
    formula: F = 1 - exp(-a*x^b*exp(λ*x))
    at: {a: 0.06, b: 0.4, λ: 0.023}
  exponentiated half-logistic Weibull:
    formula: G = 1 - exp(-λ*x^β); F = (G/(2 - G))^a
    at: {λ: 0.5, β: 1.3, a: 1.8}
  generalized Gompertz:
    formula: F = (1 - exp(-λ/c*(exp(c*x) - 1)))^θ
    at: {λ: 0.2, c: 0.5, θ: 1.6}
  two-parameter Akash (pdf):
    formula: f = θ^3/(α*θ^2 + 2)*(α + x^2)*exp(-θ*x)
    at: {θ: 0.8, α: 2}
third:
  Gompertz-Makeham:
    formula: F = 1 - exp(-λ*x - a/b*(exp(b*x) - 1))
    at: {λ: 0.05, a: 0.01, b: 0.3}
  exponential power:
    formula: F = 1 - exp(1 - exp((x/s)^b))
    at: {s: 8, b: 0.7}
  inverse power Lindley:
    formula: F = (1 + θ/((1 + θ)*x^α))*exp(-θ/x^α)
    at: {θ: 2.2, α: 1.5}
  logistic exponential:
    formula: F = 1 - 1/(1 + (exp(λ*x) - 1)^k)
    at: {λ: 0.4, k: 1.7}
  tangent exponentiated exponential:
    formula: G = (1 - exp(-λ*x))^a; F = tan(pi/4*G)
    at: {λ: 1.3, a: 2.2}
  power generalized Weibull:
    formula: F = 1 - exp(1 - (1 + (x/s)^v)^g)
    at: {s: 2, v: 2.4, g: 0.45}
  Marshall-Olkin Frechet:
    formula: G = exp(-(s/x)^k); F = G/(α + (1 - α)*G)
    at: {s: 1.5, k: 2.5, α: 3}
  odd log-logistic Weibull:
    formula: G = 1 - exp(-λ*x^β); F = G^a/(G^a + (1 - G)^a)
    at: {λ: 0.2, β: 2.2, a: 0.55}
  exponentiated Chen:
    formula: F = (1 - exp(λ*(1 - exp(x^β))))^a
    at: {λ: 0.5, β: 0.45, a: 2.3}
  alpha power Lomax:
    formula: G = 1 - (1 + x/s)^(-k); F = (α^G - 1)/(α - 1)
    at: {s: 2, k: 2.6, α: 5}
  type II Topp-Leone Weibull:
    formula: G = 1 - exp(-λ*x^β); F = 1 - (1 - G^2)^θ
    at: {λ: 0.7, β: 1.2, θ: 0.6}
  exponentiated power Lindley:
    formula: F = (1 - (1 + θ*x^β/(θ + 1))*exp(-θ*x^β))^a
    at: {θ: 0.9, β: 0.8, a: 2.5}
  Kumaraswamy Lomax:
    formula: G = 1 - (1 + x/s)^(-k); F = 1 - (1 - G^a)^b
    at: {s: 3, k: 2, a: 2.4, b: 1.4}
  exponentiated Weibull Poisson:
    formula: G = (1 - exp(-(λ*x)^β))^a; F = (exp(θ*G) - 1)/(exp(θ) - 1)
    at: {λ: 0.6, β: 1.4, a: 1.5, θ: 2}
  unit gamma (pdf):
    formula: f = b^a/gamma(a)*x^(b - 1)*(-log(x))^(a - 1); 0 < x < 1
    at: {b: 3.5, a: 2.6}
  beta log-logistic (pdf):
    formula: f = c/(s*beta(a, b))*(x/s)^(a*c - 1)/(1 + (x/s)^c)^(a + b)
    at: {c: 2.5, s: 4, a: 0.8, b: 1.6}
fourth:
  inverted Nadarajah-Haghighi:
    formula: F = exp(1 - (1 + λ/x)^α)
    at: {λ: 1.5, α: 1.3}
  half-logistic Lomax:
    formula: S0 = (1 + x/s)^(-k); F = (1 - S0)/(1 + S0)
    at: {s: 2, k: 2.2}
  Gompertz Lindley:
    formula: L = (1 + θ*x/(1 + θ))*exp(-θ*x); F = 1 - exp(a/b*(1 - L^(-b)))
    at: {θ: 0.8, a: 0.5, b: 0.7}
  Topp-Leone Burr XII:
    formula: F = (1 - (1 + x^c)^(-2*k))^a
    at: {c: 2, k: 0.8, a: 1.7}
  power Lomax (pdf):
    formula: f = a*b*λ^a*x^(b - 1)*(λ + x^b)^(-a - 1)
    at: {a: 2, b: 1.8, λ: 4}
  Marshall-Olkin exponentiated Weibull:
    formula: G = (1 - exp(-(λ*x)^c))^a; F = G/(p + (1 - p)*G)
    at: {λ: 0.5, c: 1.6, a: 1.4, p: 2.5}

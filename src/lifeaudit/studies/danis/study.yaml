name: Danış
citation: Ç. Danış, Estimation of the Renewal Function for Censored Observations. MSc thesis, Ankara University, 2008.
data: [car_batteries, device_failures, product_warranty]
printed_cells: 67
settings: [seed, bootstrap_resamples]
models:
  Weibull: S = exp(-(t/beta)^alpha)
labels:
  cdf: F
  survival: S
  gamma: gamma  # the family, and not the letter
  M_12: M(12)
  M_24: M(24)
  kaplan_meier: Kaplan-Meier

exhibits:
  example_5_2_3_1:
    caption: Weibull fit to the warranty data.
    kind: fits
    data: product_warranty
    show: estimates
    style: {across: [column], order: [alpha], decimals: 4}
  example_5_2_4_1:
    caption: Lognormal estimates from 50 lifetimes with μ = 0 and σ = 1, censored uniformly on (0, 8).
    style: {decimals: 4}
  example_5_2_5_1:
    caption: Gamma estimates from 50 lifetimes with α = 2 and β = 1, censored uniformly on (0, 8).
    style: {decimals: 4}
  table_5_1: {caption: 300 car batteries inspected once a year.}
  table_5_2: {caption: Actuarial life table of the car batteries., style: {significant: 4}}
  table_5_3: {caption: Failure and censoring times of a device (months)., style: {stub: "", decimals: 1}}
  table_5_4: {caption: Kaplan-Meier estimate of the device's cdf., style: {decimals: 4, wrap: 2}}
  figure_kaplan_meier:
    title: Kaplan-Meier curve
    ours: true
    caption: Survival of the device of Table 5.3, with Greenwood intervals on the log(−log) scale.
  table_consistency:
    title: Consistency of the parametric estimator
    ours: true
    caption: Estimates of M(12) = 6 from exponential lifetimes of mean 2, censored uniformly on (0, 8).
    style: {decimals: 4}
  table_consistency_families:
    title: Consistency in three families
    ours: true
    caption: Estimates of M(6), censored uniformly on (0, 8), from exponential (mean 2), Weibull (α = 1.5, β = 2) and lognormal (μ = 0, σ = 1) lifetimes.
    style: {decimals: 4}
  table_6_1: {caption: Products sold within a year and their lives (months)., style: {stub: product}}
  example_6_4:
    title: Example of §6.4
    caption: Expected replacements within 12 and 24 months.
    style: {stub: estimator, decimals: 4}
  figure_renewal:
    title: Three estimates of M(t)
    ours: true
    caption: The renewal function of the warranty data. With four failures the bands are too narrow to trust.

conclusions:
  parametric_consistent: {location: "§6.1, Theorem 6.1", exhibit: table_consistency_families, claim: "For any family with a density continuous in its parameters, consistent estimates of them give a consistent estimate of M(t)."}
  unbiased_by_likelihood: {location: "§6.1, Example 6.1 and Theorem 6.2", exhibit: table_consistency_families, claim: "With maximum-likelihood estimates, the estimate of M(t) is asymptotically unbiased."}
  unbiased_in_general: {location: "§6.1, Theorem 6.2", claim: The estimate of M(t) is asymptotically unbiased with any strongly consistent estimates.}

formulas:
  "3.10": {function: asymptote, printed: "M(t) − t/μ → μ₂/(2μ²) − 1"}
  "§4.1.1, the convolution": {function: shifted_convolution, printed: "Fⁿ*(x) = 0 for x > nθ₂", note: "the two cases are swapped, and the density before it is right"}
  "§4.1.1, N(t)": {function: shifted_count, printed: "P(N(t) = n) = … − e^(−θ₁(t − nθ₂)) − Σ (θ₁(t − nθ₂))ⁱ/i!", note: "the exponential should multiply the last sum, as it does in the next case, so this may be a fault of our scan"}
  "§4.1.1, M(t)": {function: shifted_renewal, printed: "M(t) = r − Σᵢ e^(−θ₁(t − sθ₂)) Σᵢ (θ₁(t − sθ₂))ⁱ/i!", note: the indices may be a fault of our scan}
  "§4.1.2, the convolution": {function: uniform_convolution, printed: "Fⁿ*(x) = Σ (−1)ʲ C(n, j) (x − jθ)ⁿ/(n! θⁿ)"}
  "§4.1.2, N(t)": {function: uniform_count, printed: "P(N(t) = n) = ((n + 1)θ − t) Σ (−1)ʲ C(n, j) (t − jθ)ⁿ/(n − j + 1)", note: "it lacks the factor 1/(n! θⁿ⁺¹)"}
  "§4.1.2, M(t) by cases": {function: uniform_by_cases, printed: "M(t) = −1 + e^(t/θ) − ((t − θ)/θ) e^((t − θ)/θ) for θ ≤ t ≤ 2θ"}
  "§4.1.2, M(t) in the general case": {function: uniform_general_case, printed: "M(t) = … + (−1)ⁿ (t − nθ)² e^((t − nθ)/θ)/(2! θ²)", note: "each 2 stands for n, as in the sum after it; it repeats the line above, so this may be a fault of our scan"}
  "§4.1.2, M(t) as a sum": {function: uniform_sum, printed: "M(t) = −1 + Σ from j = 1", note: "the sum starts at j = 0, as the cases before it do, so this may be a fault of our scan"}
  "§4.1.3, M(t)": {function: two_exponentials, printed: "M(t) = θ₁θ₂ (e^(−(θ₁ + θ₂)t) − 1 + (θ₁ + θ₂)t)/(θ₁ + θ₂)²", note: "this distribution, here called hyper-exponential, is usually called hypoexponential"}
  "§4.1.4, N(t)": {function: erlang_count, printed: "P(N(t) = n) for gamma lifetimes"}
  "4.1": {function: erlang_renewal, printed: "M(t) for gamma lifetimes"}
  5.3 and 5.5: {function: weibull_scores, printed: the Weibull likelihood equations}
  "5.6": {function: weibull_profile, printed: "1/α + Σ ln xᵢ/S(D) − Σ xᵢ^α ln xᵢ/Σ xᵢ^α, each over all n", note: "the first sum runs over the failures only, as in 5.3, and the printed estimates are right"}
  "5.8": {function: gamma_score, printed: "∂ ln L/∂β = Σ ln xᵢ/β² − …", note: "the first sum is of xᵢ, not of ln xᵢ"}
  "6.6": {function: arithmetic_recursion, printed: "M(i) = F(i) + Σ M(j) (F(j) − F(j − 1))", note: "the sum needs M(i − j), as the program in appendix 6 has it, and the printed estimates are right"}

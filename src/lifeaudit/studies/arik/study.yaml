name: Arık
citation: İ. Arık, New Distribution Families and Their Statistical Properties for Survival Analysis. PhD thesis, Anadolu University, 2018.
data: [glass_fibre, wind, wind_stand_in, bladder_cancer, wheaton_floods, breast_cancer, voltage, guinea_pigs, ball_bearings]
printed_cells: 874
settings: [seed]
models:
  RD: F = 1 - exp(-x^2/(2*c^2))
  GD: F = gammainc(a, x/c)
  ERD: F = (1 - exp(-x^2/(2*c^2)))^a
  EWD: F = (1 - exp(-(c*x)^b))^a
  OBu-R: G = 1 - exp(-x^2/(2*c^2)); S = (1 + (G/(1 - G))^a)^(-b)
  PD: S = (theta/x)^alpha; x > theta
  WPD: G = 1 - (theta/x)^k; S = exp(-(G/(1 - G)/gamma)^c); x > theta
  EPD: F = (1 - (theta/x)^k)^a; x > theta
  BPD: F = betainc(a, b, 1 - (theta/x)^k); x > theta
  BEPD: F = betainc(a, b, (1 - (theta/x)^k)^alpha); x > theta
  KwPD: S = (1 - (1 - (theta/x)^k)^a)^b; x > theta
  OBu-P: G = 1 - (theta/x)^alpha; S = (1 + (G/(1 - G))^a)^(-b); x > theta
  KLL: G = 1 - 1/(1 + (x/alpha)^gamma); S = (1 - G^a)^b
  BLL: F = betainc(a, b, 1 - 1/(1 + (x/alpha)^beta))
  OBu-LL: G = 1 - 1/(1 + (x/beta)^gamma); S = (1 + (G/(1 - G))^a)^(-b)
labels: {r_squared: R², shapiro_wilk: W}

exhibits:
  figure_4_1: {caption: Rayleigh densities., kind: curves, model: RD, at: {c: [0.5, 1, 2, 3]}, show: pdf, range: [0, 8], our_values: true}
  figure_4_2:
    {caption: Odd Burr-Rayleigh densities., kind: curves, model: OBu-R, show: pdf, range: [0, 5], our_values: true, panels: [
      {title: (a) Skewed to the right, top: 1.5, at: [{a: 0.75, b: 2, c: 1}, {a: 1, b: 0.5, c: 1}, {a: 1.5, b: 0.3, c: 1}]},
      {title: (b) Symmetric or skewed to the left, top: 3.6, at: [{a: 2, b: 2, c: 1}, {a: 4, b: 5, c: 2}, {a: 5, b: 10, c: 3}]},
      {title: (c) With two modes, top: 0.8, at: [{a: 0.3, b: 0.5, c: 0.7}, {a: 0.4, b: 0.2, c: 0.5}, {a: 0.25, b: 1, c: 1}]}]}
  figure_4_3:
    {caption: Odd Burr-Rayleigh hazards., kind: curves, model: OBu-R, show: hazard, range: [0, 3], our_values: true, panels: [
      {title: (a) Increasing, top: 7, at: [{a: [1, 2], b: 1, c: 1}, {a: 3, b: 0.25, c: 1}]},
      {title: (b) Bathtub, top: 3, at: [{a: 0.2, b: 1, c: 1}, {a: 0.3, b: 2, c: 1}, {a: 0.25, b: 1, c: 0.6}]}]}
  text_4_1_7:
    {caption: Skewness and kurtosis of the Rayleigh distribution., kind: properties, model: RD, at: {c: 1}, show: [skewness, kurtosis], style: {decimals: 4}}
  table_4_1:
    caption: Skewness and kurtosis of the Odd Burr-Rayleigh distribution with c = 1.
    kind: properties
    model: OBu-R
    at: {a: [0.5, 1.5, 2, 5, 10], b: [0.5, 1, 2, 5, 10]}
    common: {c: 1}
    show: [skewness, kurtosis]
    style: {decimals: 4}
  table_4_2: &rayleigh
    caption: Simulated maximum-likelihood estimates of the Odd Burr-Rayleigh distribution.
    kind: simulation
    model: odd-burr:rayleigh  # by its name, which also searches for this likelihood's second peak
    columns: {c: scale}
    at: [{a: 0.5, b: 0.5, c: 0.5}, {a: 3, b: 2, c: 0.5}, {a: 2.5, b: 1.5, c: 0.5}, {a: 2, b: 2, c: 1}]
    n: [50, 100, 250, 500, 1000]
    replications: 1000
    # In small samples an estimate lands far out about once in a thousand, so one run's own standard
    # deviation says little about how another run may differ from it.
    reserve: 9000
    show: [mean, bias, mse]
    amend: with_simulation_slips
    as_published: true
    style: {decimals: 4}
  table_4_2_medians: &medians
    <<: *rayleigh
    title: Table 4.2, medians
    ours: true
    caption: Medians of the same estimates, and the share of replications by how the fit ended.
    show: [median, median_miss, share_ok, share_boundary, share_failed]
    notes: The miss of a replication is the largest relative error among its estimates.
    amend:
    as_published: false
  table_4_3:
    {caption: Strengths of 63 glass fibres., kind: data, data: glass_fibre, columns: {strength: time}, style: {wrap: 10, wrap_by_row: true, decimals: 2}}
  table_4_4: &comparison
    caption: "Glass fibres: five models compared."
    kind: fits
    data: glass_fibre
    models: [RD, GD, ERD, EWD, OBu-R]
    show: [estimates, neg_loglik, aic, bic]
    amend: with_rayleigh_scale
    as_published: true
    style: {order: [c, a, b], decimals: 4}
  figure_4_4:
    {caption: "Glass fibres: histogram and fitted densities.", kind: fit-plots, data: glass_fibre, models: [OBu-R, RD, GD, ERD, EWD],
     show: histogram, bins: 0.2, range: [0, 2.6], xlabel: Strength (unit not given), as_published: true}
  table_4_5: {<<: *comparison, caption: "Wind speeds: five models compared.", data: wind, amend: with_wind_measures, as_published: false}
  figure_4_5:
    {caption: "Wind speeds: histogram and fitted densities.", kind: fit-plots, data: wind, models: [OBu-R, RD, GD, ERD, EWD],
     show: histogram, bins: 1, xlabel: Wind speed (m/s), unit: m/s, amend: with_wind_remarks, warning_of: table_4_5, as_published: true}
  figure_4_6:
    {caption: Odd Burr-Pareto densities with θ = 1., kind: curves, model: OBu-P, common: {theta: 1}, show: pdf, range: [1, 4], our_values: true, panels: [
      &decreasing {title: (a) Decreasing, top: 3, at: [{a: 0.5, b: 1, alpha: 2}, {a: 0.75, b: 0.5, alpha: 2}, {a: 1, b: 2, alpha: 1}]},
      {title: (b) Skewed to the right, top: 2.2, at: [{a: 2, b: 1, alpha: 2}, {a: 2, b: 0.5, alpha: 1.5}, {a: 3, b: 0.5, alpha: 1}]},
      {title: (c) Nearly symmetric, top: 4.2, at: [{a: 5, b: 5, alpha: 1}, {a: 8, b: 3, alpha: 0.8}, {a: 6, b: 5, alpha: 0.6}]}]}
  figure_4_7:
    {caption: Odd Burr-Pareto hazards with θ = 1., kind: curves, model: OBu-P, common: {theta: 1}, show: hazard, range: [1, 6], our_values: true, panels: [
      *decreasing, {title: (b) With one peak, top: 3.6, at: [{a: 2, b: 1, alpha: 2}, {a: 2, b: 0.5, alpha: 1.5}, {a: 3, b: 1, alpha: 1}]}]}
  table_4_6: &moments
    caption: Mean and variance of the Odd Burr-Pareto distribution.
    kind: properties
    model: OBu-P
    at: {a: [0.75, 2, 5], b: [0.75, 2, 5], alpha: [5, 7.5, 10], theta: [1, 2, 3]}
    show: [mean, variance]
    amend: with_truncated_integrals
    as_published: true
    style: {across: [b, column], decimals: 4}
  table_4_7:
    <<: *moments
    caption: Skewness and kurtosis of the Odd Burr-Pareto distribution.
    at: {a: [0.75, 2, 5], b: [0.75, 2, 5], alpha: [5, 7.5, 10]}
    common: {theta: 1}
    show: [skewness, kurtosis]
    notes: Moments of order a b α and above are infinite.
  table_4_8:
    {<<: *rayleigh, caption: Simulated maximum-likelihood estimates of the Odd Burr-Pareto distribution with θ = 1., show: [bias, mse],
     model: "odd-burr:pareto", columns: &symbols {alpha: shape, theta: scale},
     at: &pareto {a: 0.5, b: [0.5, 1, 2], alpha: [0.5, 1, 2]}, common: {theta: 1}, n: [50, 100, 500], style: {decimals: 4, first: ["n"]}}
  table_4_8_medians:
    {<<: *medians, title: "Table 4.8, medians", model: "odd-burr:pareto", columns: *symbols,
     at: *pareto, common: {theta: 1}, n: [50, 100, 500], style: {decimals: 4, first: ["n"]}}
  table_4_9:
    {caption: Remission times of 128 bladder cancer patients., kind: data, data: bladder_cancer, columns: {months: time}, style: {wrap: 10, wrap_by_row: true}}
  table_4_10: &paretos
    caption: "Bladder cancer: five Pareto models compared."
    kind: fits
    data: bladder_cancer
    models: [PD, WPD, BPD, BEPD, OBu-P]
    show: [estimates, errors, neg_loglik, aic, bic, ks]
    as_published: true
    style: {decimals: 3, order: [a, se_a, b, se_b, c, se_c, k, se_k, alpha, se_alpha, gamma, se_gamma]}
  figure_4_8: {caption: "Bladder cancer: histogram and fitted densities.", as_published: true}
  table_4_11:
    {<<: *paretos, caption: "Wheaton River floods: five Pareto models compared.", data: wheaton_floods, models: [PD, EPD, BPD, KwPD, OBu-P]}
  figure_4_9: {caption: "Wheaton River floods: histogram and fitted densities.", as_published: true}
  figure_4_10:
    {caption: Odd Burr log-logistic densities with β = 1., kind: curves, model: OBu-LL, common: {beta: 1}, show: pdf, range: [0, 3], our_values: true, panels: [
      {title: (a) Decreasing, top: 2, at: [{a: 0.5, b: 1, gamma: 1}, {a: 0.5, b: 2, gamma: 1.5}, {a: 1, b: 0.5, gamma: 1}]},
      {title: (b) Skewed to the right, top: 1.7, at: [{a: 1, b: 2, gamma: 2}, {a: 1.5, b: 1, gamma: 2}, {a: 2, b: 0.4, gamma: 2.5}]},
      {title: (c) Nearly symmetric, top: 5.6, at: [{a: 2, b: 2, gamma: 2.5}, {a: 3, b: 10, gamma: 2}, {a: 4, b: 2, gamma: 3}]}]}
  figure_4_11:
    {caption: Odd Burr log-logistic hazards with β = 1., kind: curves, model: OBu-LL, common: {beta: 1}, show: hazard, range: [0, 5], top: 3, our_values: true,
     at: [{a: 0.5, b: 1, gamma: 1}, {a: 0.5, b: 2, gamma: 1.5}, {a: 1.5, b: 1, gamma: 2}, {a: 2, b: 0.7, gamma: 2.5}]}
  table_4_12:
    {caption: Survival times of 121 breast cancer patients., kind: data, data: breast_cancer, columns: {months: time}, style: {wrap: 10, wrap_by_row: true}}
  table_4_13:
    caption: "Breast cancer: three log-logistic models compared."
    kind: fits
    data: breast_cancer
    models: [KLL, BLL, OBu-LL]
    show: [estimates, aic, aicc, bic]
    notes: The criteria count four parameters for each model, as the thesis does.
    style: {across: [column], order: [a, b, gamma, alpha, beta], decimals: 3}
  table_4_14: {caption: Failure times of an insulation at three voltages., style: {stub: ""}}
  table_4_15: {caption: "Insulation: three regressions on voltage.", style: {decimals: 4}}
  table_4_16: {caption: Likelihood-ratio test of the logistic regression against OBu-L., style: {significant: 4}}
  figure_4_12: {caption: Normal Q-Q plot of the deviance residuals of the OBu-L regression., as_published: true}
  table_residuals:
    title: Residuals of the regression
    ours: true
    caption: The Shapiro-Wilk test of the deviance residuals in Figure 4.12.
    style: {stub: "", decimals: 4}
  table_plain_weibull:
    title: A plain Weibull
    ours: true
    caption: The two-parameter Weibull distribution on the data of Tables 4.4 and 4.13.
    style: {stub: data, decimals: 4}
  table_data_versions:
    title: Other versions of the data
    ours: true
    caption: How the fits move between the data that the theses fitted and the versions printed elsewhere.
    style: {stub: "", decimals: 4}

causes:
  bias_sign:
    title: Bias is the true value minus the mean
    text: The text defines bias as the mean of the estimates minus the true value. The tables have the reverse, so every sign is turned. In Table 4.2 the printed means show this by themselves, and in Table 4.8 the biases of θ do, since the sample minimum cannot be below θ.
  stopped_optimiser:
    title: Estimates from where an optimiser stopped
    text: In some samples the likelihood keeps rising as b grows, so the exact estimator has no finite mean, and an optimiser stops somewhere on the way. The thesis does not say how the simulations were fitted. It suggests Newton-Raphson for these likelihoods, and names Nelder-Mead and MATLAB for regressions, so this recipe is our guess. It is Nelder-Mead with the defaults of fminsearch, from the true values, without the runs that do not converge. Its Monte Carlo error is wide, so it suggests more than it shows. It is not given where the rows of Table 4.8 that repeat one experiment reject it together.
  rayleigh_scale:
    title: The Rayleigh scale is √2 times that of equation 4.1
    text: The printed c belongs to S = exp(−x²/c²), where the equation has 2c². The fitted distribution and its likelihood are right.
  truncated_integrals:
    title: Moments integrated only to 100, and loosely
    text: The integrals stop at x = 100, which cuts off a heavy tail and makes infinite moments finite. Their relative error of one in a million also shows, because the higher central moments are tiny differences of raw ones. MATLAB's adaptive Gauss-Kronrod scheme over that range gives every printed digit. The limit and the scheme are inferred from the printed values.
  minimum_kept:
    title: Columns fitted to different samples
    text: PD, WPD and OBu-P were fitted without the smallest observation, which sets θ, and these models with it. On the floods it was moved to 0.1001 and −log L rounded to one decimal; on the bladder data θ = 0.07999 gives the printed estimates, though not their likelihoods. Its density is tiny, so these models look far worse than they are. Neither 0.1001 nor 0.07999 is in the thesis; both are inferred from the printed values, and b is held at its printed value.
  data_unavailable:
    title: The wind data are not public
    text: The thesis does not print the Göztepe wind speeds, and no public copy was found. The printed numbers can only be checked against each other. Whoever has the file sets wind_file in config.yaml and gets real verdicts.

conclusions:
  beat_base_distributions: {location: Abstract, claim: OBu-R and OBu-P fit the thesis's data better than their base distributions.}
  beat_alternatives: {location: Abstract, claim: The new distributions fit better than the alternatives that they are compared with.}
  obur_shapes: {location: §4.1.1 and §4.1.2, exhibit: figure_4_2, claim: "OBu-R's density can have two modes, and its hazard can be increasing or a bathtub."}
  hazard_shapes: {location: §4.2.2 and §4.3.2, exhibit: figure_4_7, claim: The hazards of OBu-P and OBu-LL can be decreasing or have one peak.}
  kurtosis_bound: {location: §4.1.7 and §4.2.6, exhibit: table_4_1, claim: "Throughout Tables 4.1 and 4.7, kurtosis is at least skewness² + 1."}
  shape_measures_fall_with_a: {location: §4.2.6, exhibit: table_4_7, claim: "OBu-P's skewness and kurtosis fall as a rises, and its skewness as α rises."}
  shape_measures_fall: {location: §4.2.6, exhibit: table_4_7, claim: "OBu-P's skewness and kurtosis fall as b rises, and its kurtosis as α rises."}
  estimates_converge: {location: §4.1.10 and §4.2.12, exhibit: table_4_2, claim: "As n grows, bias and MSE fall and the mean estimates approach the true values."}
  obur_best_glass: {location: "§4.1.11, Application I", exhibit: table_4_4, claim: OBu-R fits the glass fibres best of five models.}
  obur_best_wind: {location: "§4.1.11, Application II", exhibit: table_4_5, claim: OBu-R fits the wind speeds best of five models.}
  obup_best_bladder: {location: "§4.2.13, Application I", exhibit: table_4_10, claim: "OBu-P fits the bladder cancer data best of five models, by −log L, AIC, BIC and K-S."}
  obup_best_floods: {location: "§4.2.13, Application II", exhibit: table_4_11, claim: "OBu-P fits the flood data best of five models, by −log L, AIC, BIC and K-S."}
  obull_best_breast: {location: "§4.3.8, Application I", exhibit: table_4_13, claim: OBu-LL has the lowest criteria of three models on the breast cancer data.}
  obul_beats_log_weibull: {location: "§4.3.8, Application II", exhibit: table_4_15, claim: The OBu-L regression has lower criteria than the log-Weibull one.}
  obul_beats_logistic: {location: "§4.3.8, Application II", exhibit: table_4_16, weight: central, claim: "The OBu-L regression is significantly better than the logistic one, and has lower criteria."}
  residuals_fit: {location: "§4.3.8, after Figure 4.12", exhibit: table_residuals, claim: The Q-Q plot of the deviance residuals bears out the OBu-L errors.}

formulas:
  "2.21": {function: aft_likelihood, printed: "log L = Σ {… + (1 − δᵢ) S(zᵢ)}", note: the survival term lacks its logarithm}
  "2.30": {function: standardized_residual, printed: "(log t − μ − α₁x₁ + α₂x₂ + … + αₚxₚ)/σ", note: "every covariate term takes a minus sign, as in 2.20"}
  "4.5": {model: OBu-R, printed: "E = exp(-x^2/(2*c^2)); F = 1 - E^(a*b)/((1 - E)^a + E^a)^b"}
  "4.6": {model: OBu-R, printed: "E = exp(-x^2/(2*c^2)); f = a*b*x*E^(a*b)*(1 - E)^(a - 1)/(c^2*((1 - E)^a + E^a)^(b + 1))"}
  "4.8": {model: OBu-R, printed: "E = exp(-x^2/(2*c^2)); h = a*b*x*(1 - E)^(a - 1)/(c^2*((1 - E)^a + E^a))"}
  "4.9": {function: near_tail, printed: "F ~ b G^a as x → 0"}
  "4.10": {function: far_tail, printed: "1 − F ~ (a(1 − G))^b as x → ∞", note: "the far tail is (1 − G)^(ab); the thesis credits the theorem to Alizadeh and others (2017)"}
  "4.13": {model: OBu-R, printed: "Q = sqrt(2*c^2*log(((1 - u)^(-1/b) - 1)^(1/a) + 1))"}
  "4.14": {function: binomial_series, printed: "F = 1 − Σ (−1)^i C(b, i) G^(ai)/(G^a + (1 − G)^a)^i"}
  "4.15": {function: power_series, printed: "G^(ai) = Σ αₖ G^k", note: "it is right for a whole-number power, and other powers have no such series; this and 4.19, 4.46 and 4.66 are one fault, in an expansion that the thesis takes from Altun and others (2017)"}
  4.19 and 4.20: {function: rayleigh_expansion, printed: "F = Σ nₖ G^k", note: "the coefficients are right, but at a = 2 the series converges only for G < 0.707; it is one fault with 4.15"}
  4.22 and 4.23: {function: rayleigh_moment, printed: "E(X^r) = 2^(r/2) c^r α Σ (−1)^j C(α − 1, j) Γ(r/2 + 1)/(j − 1)^(r/2 + 1)"}
  4.24 and 4.25: {function: conditional_moment, printed: "E(X^r | X > t): the same with Γ(r/2 + 1, t)", note: "it lacks the division by S(t), and Γ needs (j + 1)t²/(2c²) for t"}
  "4.32": {function: rayleigh_likelihood, printed: "log L = … − (ab/c²) Σ xᵢ² + …", note: "the sum of squares is divided by 2c², as 4.33 and 4.34 have it"}
  "4.33": {function: score_of_a, printed: "∂ log L/∂a = … − Σ log G(xᵢ) − …", note: the sum of log G takes a plus sign}
  "4.34": {function: score_of_b, printed: "∂ log L/∂b"}
  "4.39": {model: OBu-P, printed: "P = (x/theta)^(-alpha); F = 1 - P^(a*b)/((1 - P)^a + P^a)^b"}
  "4.40": {model: OBu-P, printed: "P = (x/theta)^(-alpha); f = a*b*alpha*theta^(alpha*a*b)*x^(-(alpha*a*b + 1))*(1 - P)^(a - 1)/((1 - P)^a + P^a)^(b + 1)"}
  "4.42": {function: pareto_hazard, printed: "h = abα G^(a − 1)/(x (G^a + (x/θ)^(−aa)))", note: "the last exponent is −αa; this may be a fault of our scan, which confuses α and a elsewhere"}
  "4.45": {model: OBu-P, printed: "Q = theta*(((1 - u)^(-1/b) - 1)^(1/a) + 1)^(1/alpha)"}
  4.46, 4.47 and 4.50: {function: pareto_expansion, printed: "E(X^r) = θ^r Σ nₖ₊₁ (k + 1) B(1 − r/α, k + 1)", note: "it integrates the series of 4.19 beyond where that converges, so it is one fault with 4.15, and the tables do not depend on it"}
  "4.49": {function: pareto_moment, printed: "E(Z^r) = β θ^r B(1 − r/α, β)"}
  4.51 and 4.52: {function: incomplete_moment, printed: "β θ^r B_w(1 − r/α, β)", note: "the beta integral runs from (θ/w)^α to 1, not from 0 to w"}
  "4.53": {function: generating_function, printed: "M(t) = α Σ nₖ₊₁ (k + 1) θ^((i + 1)α) C(k, i) J(θ, (i + 1)α + 1, t)", note: "it lacks the factor (−1)^i of the equation before it"}
  "4.54": {function: deviation_from_mean, printed: "D(μ) = 2μF(μ) − 2m₁(μ) + μ − 1", note: the last two terms do not belong}
  "4.55": {function: deviation_from_median, printed: "D(M) = μ − 2m₁(M)"}
  "4.57": {function: pareto_likelihood, printed: the log-likelihood of OBu-P}
  "4.61": {model: OBu-LL, printed: "L = 1 + (x/beta)^gamma; F = 1 - L^(-a*b)/((1 - 1/L)^a + L^(-a))^b"}
  "4.62": {model: OBu-LL, printed: "L = 1 + (x/beta)^gamma; f = a*b*gamma*x^(gamma - 1)*L^(-(a*b + 1))*(1 - 1/L)^(a - 1)/(beta^gamma*((1 - 1/L)^a + L^(-a))^(b + 1))"}
  "4.64": {model: OBu-LL, printed: "L = 1 + (x/beta)^gamma; h = a*b*gamma*x^(gamma - 1)/L*(1 - 1/L)^(a - 1)/(beta^gamma*((1 - 1/L)^a + L^(-a)))"}
  "4.65": {model: OBu-LL, printed: "Q = beta*(((1 - u)^(-1/b) - 1)^(1/a))^(1/gamma)"}
  4.66, 4.67 and 4.69: {function: loglogistic_expansion, printed: "E(X^r) = β^r Σ nₖ₊₁ (k + 1) B(1 − r/γ, k + 1 + r/γ)", note: "it integrates the series of 4.19 beyond where that converges, so it is one fault with 4.15"}
  "4.68": {function: loglogistic_moment, printed: "E(Z^r) = λ θ^r B(1 − r/γ, λ + r/γ)", note: θ stands for the scale β}
  "4.74": {function: log_time_hazard, printed: the hazard of log time, note: "it lacks the factor 1/σ, which the density 4.72 has"}
  "3.77, in §4.3.7": {function: regression_likelihood, printed: the log-likelihood of the regression}

name: Aykanat
citation: G. Aykanat, Generalized Inverted Exponential Distribution as Lifetime Model. MSc thesis, Çukurova University, 2013.
data: [ball_bearings, guinea_pigs]
printed_cells: 462
settings: [seed]
models:
  GIED: S = (1 - exp(-lambda/t))^alpha
  IED: F = exp(-lambda/t)
  Exp: S = exp(-t/lambda)
  Gamma: F = gammainc(alpha, t/lambda)
  Weibull: S = exp(-(t/lambda)^alpha)
  Weibull of chapter 2: S = exp(-lambda*t^gamma)
  Chen: S = exp(lambda*(1 - exp(t^beta)))
labels:
  second_moment: E(X²)
  ratio: mean / α
  joint_mse: joint MSE
  ci90: 90% interval
  information: Observed information
  covariance: Covariance
  alpha_alpha: α, α
  alpha_lambda: α, λ
  lambda_lambda: λ, λ
  alpha_low: α, lower
  alpha_high: α, upper
  lambda_low: λ, lower
  lambda_high: λ, upper
  alpha_times_lambda: α λ
  figure_alpha: α of the figure
  figure_lambda: λ of the figure
  revolutions: Millions of revolutions
  days: Days

exhibits:
  figure_2_1: &exponential
    {caption: Hazard of the exponential distribution., kind: curves, model: Exp, at: {lambda: 2.5}, show: hazard, range: [0, 10], top: 0.8, xlabel: Time t}
  figure_2_2: {<<: *exponential, caption: Density of the exponential distribution., show: pdf, top: 0.44}
  figure_2_3: &rising
    {caption: A rising Weibull hazard., kind: curves, model: Weibull of chapter 2, at: {lambda: 2, gamma: 1.5}, show: hazard, range: [0, 2.5], top: 6, xlabel: Time t}
  figure_2_4: {<<: *rising, caption: The Weibull density with a rising hazard., show: pdf, top: 1.3}
  figure_2_5: {<<: *rising, caption: A falling Weibull hazard., at: {lambda: 2, gamma: 0.5}}
  figure_2_6: {<<: *rising, caption: The Weibull density with a falling hazard., at: {lambda: 2, gamma: 0.5}, show: pdf, top: 4}
  figure_2_7: &chen
    {caption: "The bathtub hazard of Chen's distribution.", kind: curves, model: Chen, at: {lambda: 5.5, beta: 0.7}, show: hazard, range: [0, 2], top: 20, xlabel: Time t}
  figure_2_8: {<<: *chen, caption: "Density of Chen's distribution.", show: pdf, range: [0, 0.8], top: 15}
  figure_3_1: &gied
    {caption: GIED densities., kind: curves, model: GIED, at: {alpha: [3, 1, 0.2], lambda: 1}, show: pdf, range: [0, 4], xlabel: Time t}
  table_3_1:
    caption: Moments and median of the GIED.
    kind: properties
    model: GIED
    at: {alpha: [5, 5.5, 6, 6.5, 7, 7.5, 8], lambda: [1, 2, 3]}
    show: [mean, second_moment, variance, cv, skewness, kurtosis, median]
    amend: with_moment_slips
    as_published: true
  table_3_2: &simulation
    caption: Simulated maximum-likelihood estimates of the shape α.
    kind: simulation
    model: GIED
    at: {alpha: [0.3, 0.5, 1, 1.5, 2]}
    common: {lambda: 1}
    n: [20, 30, 40, 50, 100]
    known: lambda  # as the thesis's numbers imply
    replications: 10000  # not stated; the scatter of the printed means suggests this many
    show: [mean, ratio, bias, mse, joint_mean, joint_mse]
    notes: λ is taken as known. The thesis does not say so, but its numbers imply it. The joint rows, in which both parameters are estimated, are our addition.
    amend: with_squared_bias
    as_published: true
    style: {across: ["n"], significant: 5}
  table_3_3:
    <<: *simulation
    caption: Simulated maximum-likelihood estimates of the scale λ = 1.
    known: alpha
    show: [mean, bias, mse, joint_mean, joint_mse]
    notes: α is taken as known. The thesis does not say so, but its numbers imply it. The joint rows, in which both parameters are estimated, are our addition.
  figure_4_1: {<<: *gied, caption: GIED survival functions., at: {alpha: [0.5, 1, 3], lambda: 1}, show: sf, range: [0, 8]}
  figure_4_2: {<<: *gied, caption: GIED hazards., at: {alpha: [0.5, 1, 1.5], lambda: 1}, show: hazard, range: [0, 8]}
  table_5_1: {caption: Lives of 23 ball bearings., kind: data, data: ball_bearings, columns: {revolutions: time}}
  table_5_2: &test
    caption: "Ball bearings: IED against GIED."
    kind: fits
    data: ball_bearings
    models: [IED, GIED]
    show: [estimates, errors, loglik]
    amend: with_ratio_test
    style: {across: [column], order: [lambda, alpha, loglik, lr_statistic, p_value, se_alpha]}
  text_5_2_1:
    caption: "Ball bearings: K-S distances, and inference for the GIED."
    as_published: true
    style: {stub: result, across: []}
  figure_5_1: &bearings
    {caption: "Ball bearings: histogram and fitted densities.", kind: fit-plots, data: ball_bearings, models: [GIED, IED], show: histogram,
     bins: 25, range: [0, 200], xlabel: Life (millions of revolutions), unit: million revolutions, as_published: true, amend: with_origin}
  figure_5_2: {<<: *bearings, caption: "Ball bearings: empirical and fitted cdf.", models: GIED, show: cdf}
  figure_5_3: {<<: *bearings, caption: "Ball bearings: fitted quantile function.", models: GIED, show: quantile}
  table_5_3: {caption: Survival times of 73 guinea pigs., kind: data, data: guinea_pigs, columns: {days: time}, style: {wrap: 4}}
  table_5_4: {<<: *test, caption: "Guinea pigs: IED against GIED.", data: guinea_pigs}
  text_5_2_2:
    caption: "Guinea pigs: K-S distances, and inference for the GIED."
    as_published: true
    style: {stub: result, across: []}
  figure_5_4: &pigs
    {caption: "Guinea pigs: histogram and fitted densities.", kind: fit-plots, data: guinea_pigs, models: [GIED, IED], show: histogram,
     bins: 25, range: [0, 400], xlabel: Survival time (days), unit: day, as_published: true, amend: with_origin}
  figure_5_5: {<<: *pigs, caption: "Guinea pigs: empirical and fitted cdf.", models: GIED, show: cdf}
  figure_5_6: {<<: *pigs, caption: "Guinea pigs: fitted quantile function.", models: GIED, show: quantile}
  text_5_3:
    caption: GIED estimates by least squares, weighted least squares and moments.
    as_published: true
    style: {stub: estimator}
  text_5_4:
    caption: The constants in the estimated survival functions, and those given for Figures 5.7 and 5.8.
    as_published: true
    style: {stub: estimator}
  figure_5_7:
    {<<: *bearings, caption: "Ball bearings: GIED survival by three estimators.", models: GIED, show: sf,
     methods: &methods {Maximum likelihood: mle, Least squares: ls, Weighted least squares: wls}}
  figure_5_8: {<<: *pigs, caption: "Guinea pigs: GIED survival by three estimators.", models: GIED, methods: *methods, show: sf}
  text_5_5:
    caption: The constants in the estimated hazard functions, and those given for Figures 5.9 and 5.10.
    as_published: true
    style: {stub: estimator}
  figure_5_9: {<<: *bearings, caption: "Ball bearings: GIED hazard by three estimators.", models: GIED, methods: *methods, show: hazard, top: 0.03}
  figure_5_10: {<<: *pigs, caption: "Guinea pigs: GIED hazard by three estimators.", models: GIED, methods: *methods, show: hazard, top: 0.02}
  table_5_5:
    caption: "Guinea pigs: five models compared."
    kind: fits
    data: guinea_pigs
    models: [GIED, IED, Exp, Gamma, Weibull]
    show: [estimates, loglik, aic, bic, ks]
    amend: with_comparison_slips
    as_published: true
    style: {across: [column], order: [alpha], decimals: 4}
  figure_5_11: {<<: *pigs, caption: "Guinea pigs: histogram with exponential, Weibull and gamma densities.", models: [Exp, Weibull, Gamma]}

causes:
  cv_formula:
    title: The coefficient of variation is variance / (2 × mean)
    text: The text defines it as standard deviation over mean. The column holds the variance over twice the mean, which is why it changes with the scale. The recipe is inferred from the printed values.
  median_formula:
    title: The median uses 0.5/α for 0.5 to the power 1/α
    text: Equation 3.28 is right, but the column divides where it should take a root. The printed medians are about twenty times too large, and rise with α where the true ones fall. The recipe is inferred from the printed values.
  mse_is_squared_bias:
    title: The mean squared error is the squared bias
    text: The printed figure leaves out the variance of the estimator. The variance is by far the larger part. The recipe is inferred from the printed values.
  plotting_positions:
    title: Least squares against i/n, on unsorted data
    text: The text states the positions i/(n + 1) for the sorted times. The appendix uses i/n, and leaves two bearings out of order. Doing the same gives every printed digit.
  random_moments:
    title: Moment equations solved with 5,000 random draws
    text: The moments were approximated by equation 3.88, in which few draws land where the distribution has its mass. The draws are not recorded, so the exact digits cannot be repeated. The printed value lies within the central 95% of what the recipe gives, and the replicated value is its median.

conclusions:
  stochastic_order: {location: "§3.5.2, Theorem 1", claim: The GIED is stochastically decreasing in its shape α.}
  hazard_rate_order: {location: "§3.5.2, Theorem 2", claim: "GIEDs are ordered by hazard rate: the survival of a larger α over that of a smaller does not rise."}
  likelihood_ratio_order: {location: "§3.5.2, Theorem 3", claim: "GIEDs are ordered by likelihood ratio, in the direction of Theorems 1 and 2."}
  one_peak: {location: §3.4.1 and §4.2, exhibit: figure_4_2, claim: The GIED's density and hazard rise and then fall.}
  moments_fall_with_shape: {location: §3.5.5, exhibit: table_3_1, claim: "The first two moments, variance, CV, skewness and kurtosis fall as α rises."}
  moments_fall_with_scale: {location: §3.5.5, exhibit: table_3_1, claim: The first two moments and the variance fall as λ rises.}
  scale_moves_median_alone: {location: §3.5.5, exhibit: table_3_1, claim: "The median rises with λ, and skewness and kurtosis do not change with it."}
  median_rises_with_shape: {location: §3.5.5, exhibit: table_3_1, claim: The median rises with α.}
  bias_falls: {location: §3.5.8.1, exhibit: table_3_2, claim: The bias of both estimates falls towards 0 as n grows.}
  gied_beats_ied: {location: §5.2.1 and §5.2.2, exhibit: table_5_2, claim: "GIED fits both data sets better than IED, by the likelihood ratio and by K-S."}
  moments_worst: {location: §5.3, exhibit: text_5_3, claim: The method of moments is the worst of the estimators on both data sets.}
  moments_outside_bearings: {location: §5.3 and chapter 6, exhibit: text_5_3, claim: The moment estimates for the bearings lie outside the 90% intervals.}
  moments_outside_guinea_pigs: {location: §5.3 and chapter 6, exhibit: text_5_3, claim: The moment estimates for the guinea pigs lie outside the 90% intervals.}
  survival_curves_coincide: {location: §5.4, exhibit: figure_5_7, claim: The survival curves of three estimators almost coincide.}
  hazard_curves_coincide: {location: §5.5, exhibit: figure_5_9, claim: "As drawn, the hazards of three estimators almost coincide."}
  hazards_increase: {location: §5.5, exhibit: figure_5_9, claim: "As drawn, the fitted GIED hazards are increasing."}
  gied_lowest_criteria: {location: §5.6, exhibit: table_5_5, claim: "GIED is the best of five models on the guinea pigs, by AIC, BIC and K-S."}
  criteria_order: {location: §5.6, exhibit: table_5_5, claim: "By AIC and BIC the order is GIED, gamma, Weibull, IED, exponential."}
  ks_order_of_the_rest: {location: §5.6, exhibit: table_5_5, claim: "By K-S, GIED, Weibull, IED and the exponential come in that order."}
  ks_order: {location: §5.6, exhibit: table_5_5, claim: By K-S the gamma fits worst of the five.}

formulas:
  "2.16": {model: Chen, printed: "f = lambda*beta*t^(beta - 1)*exp(t^beta)*exp(lambda*(1 - exp(t^beta)))"}
  "3.1": {model: IED, printed: "F = 1 - exp(-lambda/t)", note: "the density 3.2, and all that follows, are right"}
  "3.2": {model: IED, printed: "f = lambda/t^2*exp(-lambda/t)"}
  "3.5": {function: cdf, printed: "F = 1 − (1 − e^(−λ/t))^α"}
  "3.6": {model: GIED, printed: "f = alpha*lambda/t^2*(1 - exp(-lambda/t))^(alpha - 1)*exp(-lambda/t)"}
  3.7 and 3.8: {function: density_series, printed: "f = Σ wⱼ f_IED(t; λ(j + 1))"}
  "3.13": {function: cdf_inequality, printed: "F(y; α₁) ≤ F(y; α₂) for α₁ ≥ α₂", note: "it is reversed, as are 3.11 and 3.12, and Theorem 1 holds"}
  "3.17": {function: survival_ratio_slope, printed: "(α₂ − α₁) e^(−1/y) (1 − e^(−1/y))^(α₁ + α₂ − 1)/y²", note: "the exponent is α₁ − α₂ − 1, and the sign, which is all that the proof needs, is right"}
  3.23 and 3.24: {function: density_ratio_slope, printed: "(f(y; α₂)/f(y; α₁))′ ≤ 0", note: "the sign is reversed, and the order of Theorem 3 holds"}
  "3.26": {model: GIED, printed: "Q = -lambda/log(1 - (1 - u)^(1/alpha))"}
  "3.28": {function: median, printed: "m = −λ/ln(1 − 0.5^(1/α))"}
  "3.33": {function: generating_integral, printed: "2 (−λt/(j + 1)) K₁(2√(−λt(j + 1)))", note: "the bracket needs a square root, which 3.32 has; this may be a fault of our scan, which garbles 3.30 and 3.31"}
  3.39 to 3.41: {function: moment_sums, printed: the moments for a whole-number α}
  "3.42": {function: mode_equation, printed: "λ(1 − α e^(λ/x)) − 2x(1 − e^(λ/x)) = 0", note: "both exponents need a minus sign; this may be a fault of our scan, since 4.2 and 5.36 have it"}
  3.44 and 3.47: {function: order_statistics, printed: the densities of the order statistics}
  3.48 and 3.49: {function: log_likelihood, printed: "l = … + Σ ln(1/tᵢ) + …", note: "the factor 1/t should be 1/t², which moves no estimate"}
  3.50 and 3.51: {function: scores, printed: the likelihood equations}
  "3.52": {function: shape_estimate, printed: "α = −Σ ln(1 − e^(−λ/tᵢ))/n", note: "it is the reciprocal, which 3.53 repeats; 4.16 and the printed estimates are right"}
  3.65 and 3.71: {function: expected_information, printed: the expected second derivatives}
  After 3.86: {function: moments_diverge, printed: E(X) and E(X²) diverge unless α is a whole number, note: the moment of order k is finite exactly when α > k}
  "4.2": {model: GIED, printed: "h = alpha*lambda/t^2*exp(-lambda/t)/(1 - exp(-lambda/t))"}
  "4.7": {function: hazard_peak, printed: "t₀ = λ/2 + t₀ e^(−λ/t₀)"}
  "4.8": {function: units_on_test, printed: "R₁ + … + Rₘ₋₁ + m = n", note: the sum runs to m}
  §4.3.2, step 3: {function: first_spacing, printed: y₁ = z₁/m, note: "it is z₁/n, which 4.11 gives for i = 1, so this may be a fault of our scan"}
  4.15 and 4.16: {function: progressive_scores, printed: the likelihood equations under progressive censoring}
  "5.35": {model: GIED, printed: "h = alpha*lambda/t^2*exp(lambda/t)/(1 - exp(lambda/t))", note: "this may be a fault of our scan, since 4.2 and 5.36 have the minus signs"}

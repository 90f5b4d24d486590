name: Aykanat
citation: G. Aykanat, Generalized Inverted Exponential Distribution as Lifetime Model. MSc thesis, Çukurova University, 2013.
data: [ball_bearings, guinea_pigs]
printed_cells: 414
settings: [seed]
labels:
  alpha: α
  lambda: λ
  mean: Mean
  second_moment: E(X²)
  variance: Variance
  cv: CV
  skewness: Skewness
  kurtosis: Kurtosis
  median: Median
  ratio: Mean / α
  bias: Bias
  mse: MSE
  joint_mean: Joint mean
  joint_mse: Joint MSE
  loglik: log L
  lr_statistic: LR statistic
  p_value: p
  se_alpha: SE(α)
  se_lambda: SE(λ)
  aic: AIC
  bic: BIC
  ks: K-S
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
  revolutions: Millions of revolutions
  days: Days

exhibits:
  figure_2_1: {caption: Hazard of the exponential law.}
  figure_2_2: {caption: Density of the exponential law.}
  figure_2_3: {caption: A rising Weibull hazard.}
  figure_2_4: {caption: The Weibull density with a rising hazard.}
  figure_2_5: {caption: A falling Weibull hazard.}
  figure_2_6: {caption: The Weibull density with a falling hazard.}
  figure_2_7: {caption: "The bathtub hazard of Chen's law."}
  figure_2_8: {caption: "Density of Chen's law."}
  figure_3_1: {caption: GIED densities.}
  table_3_1: {caption: Moments and median of the GIED., as_published: true}
  table_3_2:
    caption: Simulated maximum-likelihood estimates of the shape α.
    as_published: true
    style: {across: ["n"], significant: 5}
  table_3_3:
    caption: Simulated maximum-likelihood estimates of the scale λ = 1.
    as_published: true
    style: {across: ["n"], significant: 5}
  figure_4_1: {caption: GIED survival functions.}
  figure_4_2: {caption: GIED hazards.}
  table_5_1: {caption: Lives of 23 ball bearings., style: {stub: ""}}
  table_5_2: {caption: "Ball bearings: IED against GIED."}
  text_5_2_1:
    caption: "Ball bearings: K-S distances, and inference for the GIED."
    as_published: true
    style: {stub: result, across: []}
  figure_5_1: {caption: "Ball bearings: histogram and fitted densities."}
  figure_5_2: {caption: "Ball bearings: empirical and fitted cdf."}
  figure_5_3: {caption: "Ball bearings: fitted quantile function."}
  table_5_3: {caption: Survival times of 73 guinea pigs., style: {stub: "", wrap: 4}}
  table_5_4: {caption: "Guinea pigs: IED against GIED."}
  text_5_2_2:
    caption: "Guinea pigs: K-S distances, and inference for the GIED."
    as_published: true
    style: {stub: result, across: []}
  figure_5_4: {caption: "Guinea pigs: histogram and fitted densities."}
  figure_5_5: {caption: "Guinea pigs: empirical and fitted cdf."}
  figure_5_6: {caption: "Guinea pigs: fitted quantile function."}
  text_5_3:
    caption: GIED estimates by least squares, weighted least squares and moments.
    as_published: true
    style: {stub: estimator}
  figure_5_7: {caption: "Ball bearings: GIED survival by three estimators."}
  figure_5_8: {caption: "Guinea pigs: GIED survival by three estimators."}
  text_5_5:
    title: Text of §5.4 and §5.5
    caption: The constants in the estimated survival and hazard functions.
    as_published: true
    style: {stub: estimator}
  figure_5_9: {caption: "Ball bearings: GIED hazard by three estimators."}
  figure_5_10: {caption: "Guinea pigs: GIED hazard by three estimators."}
  table_5_5: {caption: "Guinea pigs: five models compared.", as_published: true, style: {decimals: 4}}
  figure_5_11: {caption: "Guinea pigs: histogram with exponential, Weibull and gamma densities."}

causes:
  cv_formula:
    title: The coefficient of variation is variance / (2 × mean)
    text: The text defines it as standard deviation over mean. The column holds the variance over twice the mean, which is why it changes with the scale.
  median_formula:
    title: The median uses 0.5/α for 0.5 to the power 1/α
    text: Equation 3.28 is right, but the column divides where it should take a root. The printed medians are about twenty times too large, and rise with α where the true ones fall.
  mse_is_squared_bias:
    title: The mean squared error is the squared bias
    text: The printed figure leaves out the variance of the estimator. The variance is by far the larger part.
  plotting_positions:
    title: Least squares against i/n, on unsorted data
    text: The text states the positions i/(n + 1) for the sorted times. The appendix uses i/n, and leaves two bearings out of order. Doing the same gives every printed digit.
  random_moments:
    title: Moment equations solved with 5,000 random draws
    text: The moments were approximated by equation 3.88, in which few draws land where the law has its mass. The draws are not recorded, so the exact digits cannot be repeated. The print lies within the central 95% of what the recipe gives, and the replicated value is its median.

conclusions:
  gied_beats_ied: {exhibit: table_5_2, claim: "GIED fits both data sets better than IED, by the likelihood ratio."}
  gied_lowest_criteria: {exhibit: table_5_5, claim: GIED has the lowest AIC and BIC of five models on the guinea pigs.}
  ks_order: {exhibit: table_5_5, claim: "By K-S the order is GIED, Weibull, IED, exponential, gamma."}
  moments_outside_bearings: {exhibit: text_5_3, claim: The moment estimates for the bearings lie outside the 90% intervals.}
  moments_outside_guinea_pigs: {exhibit: text_5_3, claim: The moment estimates for the guinea pigs lie outside the 90% intervals.}
  bias_falls: {exhibit: table_3_2, claim: The bias of the estimates falls as n grows.}
  median_rises_with_shape: {exhibit: table_3_1, claim: The GIED median rises with the shape α.}
  hazards_increase: {exhibit: figure_5_9, claim: The fitted GIED hazards are increasing.}

errata:
  Equation 3.1: The IED cdf is exp(−λ/t).
  Equation 3.42: Both exponents need a minus sign.
  Equations 3.48 and 3.49: The factor 1/t should be 1/t².
  Equation 3.52: The estimate of α is the reciprocal of the expression given.
  After equation 3.86: The moment of order k is finite exactly when α > k, whether or not α is a whole number.
  Equation 4.8: The sum runs to m.
  §4.3.2, step 3: The first value is z₁/n.

name: Arık
citation: İ. Arık, New Distribution Families and Their Statistical Properties for Survival Analysis. PhD thesis, Anadolu University, 2018.
data: [glass_fibre, wind, wind_stand_in, bladder_cancer, wheaton_floods, breast_cancer, voltage, guinea_pigs, ball_bearings]
printed_cells: 862
labels:
  alpha: α
  beta: β
  gamma: γ
  theta: θ
  sigma: σ
  beta_0: β₀
  beta_1: β₁
  neg_loglik: −log L
  aic: AIC
  aicc: AICc
  bic: BIC
  hqic: HQIC
  ks: K-S
  r_squared: R²
  rmse: RMSE
  lr_statistic: LR statistic
  p_value: p
  se_a: SE(a)
  se_b: SE(b)
  se_c: SE(c)
  se_k: SE(k)
  se_alpha: SE(α)
  se_gamma: SE(γ)
  bias_alpha: bias α
  bias_theta: bias θ
  mse_a: MSE a
  mse_b: MSE b
  mse_c: MSE c
  mse_alpha: MSE α
  mse_theta: MSE θ
  median_alpha: median α
  median_theta: median θ
  share_ok: regular
  share_boundary: at an edge
  share_failed: failed

exhibits:
  figure_4_1: {caption: Rayleigh densities., our_values: true}
  figure_4_2: {caption: Odd Burr-Rayleigh densities., our_values: true}
  figure_4_3: {caption: Odd Burr-Rayleigh hazards., our_values: true}
  table_4_1:
    caption: Skewness and kurtosis of the Odd Burr-Rayleigh law with c = 1.
    module: theory_tables
    style: {decimals: 4}
  table_4_2:
    caption: Simulated maximum-likelihood estimates of the Odd Burr-Rayleigh law.
    module: theory_tables
    as_published: true
    style: {decimals: 4}
  table_4_2_medians:
    title: Table 4.2, medians
    ours: true
    caption: Medians of the same estimates, and the share of replications by how the fit ended.
    module: theory_tables
    style: {decimals: 4}
  table_4_3: {caption: Strengths of 63 glass fibres., style: {stub: "", wrap: 10, wrap_by_row: true, decimals: 2}}
  table_4_4: {caption: "Glass fibres: five models compared.", as_published: true, style: {across: [model], decimals: 4}}
  figure_4_4: {caption: "Glass fibres: histogram and fitted densities."}
  table_4_5: {caption: "Wind speeds: five models compared.", style: {across: [model], decimals: 4}}
  figure_4_5: {caption: "Wind speeds: histogram and fitted densities.", warning_of: table_4_5}
  figure_4_6: {caption: Odd Burr-Pareto densities with θ = 1., our_values: true}
  figure_4_7: {caption: Odd Burr-Pareto hazards with θ = 1., our_values: true}
  table_4_6:
    caption: Mean and variance of the Odd Burr-Pareto law.
    module: theory_tables
    as_published: true
    style: {across: [b, column], decimals: 4}
  table_4_7:
    caption: Skewness and kurtosis of the Odd Burr-Pareto law.
    module: theory_tables
    as_published: true
    style: {across: [b, column], decimals: 4}
  table_4_8:
    caption: Simulated maximum-likelihood estimates of the Odd Burr-Pareto law with θ = 1.
    module: theory_tables
    as_published: true
    style: {decimals: 4, first: ["n"]}
  table_4_8_medians:
    title: Table 4.8, medians
    ours: true
    caption: Medians of the same estimates, and the share of replications by how the fit ended.
    module: theory_tables
    style: {decimals: 4, first: ["n"]}
  table_4_9: {caption: Remission times of 128 bladder cancer patients., style: {stub: "", wrap: 10, wrap_by_row: true}}
  table_4_10:
    caption: "Bladder cancer: five Pareto models compared."
    as_published: true
    style: {across: [model], decimals: 3, order: [a, se_a, b, se_b, c, se_c, k, se_k]}
  figure_4_8: {caption: "Bladder cancer: histogram and fitted densities."}
  table_4_11:
    caption: "Wheaton River floods: five Pareto models compared."
    as_published: true
    style: {across: [model], decimals: 3, order: [a, se_a, b, se_b, k, se_k]}
  figure_4_9: {caption: "Wheaton River floods: histogram and fitted densities."}
  figure_4_10: {caption: Odd Burr log-logistic densities with β = 1., our_values: true}
  figure_4_11: {caption: Odd Burr log-logistic hazards with β = 1., our_values: true}
  table_4_12: {caption: Survival times of 121 breast cancer patients., style: {stub: "", wrap: 10, wrap_by_row: true}}
  table_4_13: {caption: "Breast cancer: three log-logistic models compared.", style: {decimals: 3}}
  table_4_14: {caption: Failure times of an insulation at three voltages., style: {stub: ""}}
  table_4_15: {caption: "Insulation: three regressions on voltage.", style: {decimals: 4}}
  table_4_16: {caption: Likelihood-ratio test of the logistic regression against OBu-L., style: {significant: 4}}
  figure_4_12: {caption: Normal Q-Q plot of the deviance residuals of the OBu-L regression.}
  table_plain_weibull:
    title: A plain Weibull
    ours: true
    caption: The two-parameter Weibull law on the data of Tables 4.4 and 4.13.
    style: {stub: data, decimals: 4}
  table_data_versions:
    title: Other versions of the data
    ours: true
    caption: How the fits move between the data that the theses fitted and the versions printed elsewhere.
    style: {stub: "", decimals: 4}

causes:
  bias_sign:
    title: Bias is the true value minus the mean
    text: The text defines bias as the mean of the estimates minus the true value. The tables have the reverse, so every sign is turned.
  rayleigh_scale:
    title: The Rayleigh scale is √2 times that of equation 4.1
    text: The printed c belongs to S = exp(−x²/c²), where the equation has 2c². The fitted law and its likelihood are right.
  truncated_integrals:
    title: Moments integrated only to 100, and loosely
    text: The integrals stop at x = 100, which cuts off a heavy tail and makes infinite moments finite. Their relative error of one in a million also shows, because the higher central moments are tiny differences of raw ones. MATLAB's adaptive Gauss-Kronrod scheme over that range gives every printed digit.
  minimum_kept:
    title: Columns fitted to different samples
    text: PD, WPD and OBu-P were fitted without the smallest observation, which sets θ, and these models with it. On the floods it was moved to 0.1001 and −log L rounded to one decimal; on the bladder data θ = 0.07999 gives the printed estimates, though not their likelihoods. Its density is tiny, so these models look far worse than they are.
  ks_with_minimum:
    title: K-S over another sample than the fit's
    text: WPD is fitted without the smallest observation. Its printed K-S is the distance to all 128, that one included.
  data_unavailable:
    title: The wind data are not public
    text: The thesis does not print the Göztepe wind speeds, and no public copy was found. The printed numbers can only be checked against each other. Whoever has the file sets wind_file in config.yaml and gets real verdicts.

conclusions:
  obur_best_glass: {exhibit: table_4_4, claim: OBu-R fits the glass fibres best of five models.}
  obur_best_wind: {exhibit: table_4_5, claim: OBu-R fits the wind speeds best of five models.}
  obup_best_bladder: {exhibit: table_4_10, claim: OBu-P fits the bladder cancer data best of five models.}
  obup_best_floods: {exhibit: table_4_11, claim: OBu-P fits the flood data best of five models.}
  obull_best_breast: {exhibit: table_4_13, claim: OBu-LL fits the breast cancer data best of three models.}
  obul_beats_logistic: {exhibit: table_4_16, claim: The OBu-L regression is significantly better than the logistic one.}
  estimates_converge: {exhibit: table_4_2_medians, claim: The estimates approach the true values as n grows.}
  shape_measures_fall: {exhibit: table_4_7, claim: "OBu-P's skewness and kurtosis fall as a, b or α rises."}

errata:
  Equation 2.21: The survival term lacks its logarithm.
  Equation 2.30: Every covariate term takes a minus sign.
  Equation 4.10: The far tail is (1 − G) to the power a b.
  Equation 4.22: The denominator has j + 1, not j − 1.
  Equation 4.32: The sum of squares is divided by 2c².
  Equation 4.33: The sum of log G takes a plus sign.
  Equation 4.54: The mean deviation is 2μF(μ) − 2m₁(μ).
  Equation 4.74: The hazard lacks the factor 1/σ.
  Tables 4.13 and 4.15: The criterion called CAIC is the usual AICc.

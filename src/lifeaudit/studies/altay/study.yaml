name: Altay and Balcı
citation: N. Altay and D. Balcı, slides on estimating the three-parameter Weibull distribution. Undated.
data: [glass_fibre, ball_bearings]
settings: [seed]
labels:
  mle: Max. likelihood
  cma-es: Max. likelihood, CMA-ES
  weibull-plot: Least squares
  bergman: Bergman
  faucher-tyson: Faucher-Tyson
  two-parameter: Two-parameter Weibull
  true_shape: shape

exhibits:
  table_glass_fibre: &estimators
    title: Estimators on the glass fibres
    ours: true
    caption: The three-parameter Weibull distribution by each method of the slides.
    kind: fits
    data: glass_fibre
    models: &fits
      mle: weibull3
      weibull-plot: {model: weibull3, method: weibull-plot}
      bergman: {model: weibull3, method: bergman}
      faucher-tyson: {model: weibull3, method: faucher-tyson}
      two-parameter: weibull
    show: [status, estimates, neg_loglik, aic, ks]
    notes: Least squares use the positions i/(n + 1). At a boundary the Weibull plot goes on straightening as the location falls, towards the smallest extreme value distribution, and the last three columns are of that limit.
    amend: with_cma_es
    style: {across: [column], stub: estimator, decimals: 4}
  table_ball_bearings: {<<: *estimators, title: Estimators on the ball bearings, data: ball_bearings}
  table_simulation:
    title: Bias and RMSE of the estimators
    ours: true
    caption: The four estimators on simulated three-parameter Weibull samples with scale 1 and location 1.
    kind: simulation
    model: weibull3
    at: {shape: [1.5, 3]}
    common: {scale: 1, location: 1}
    n: [25, 100]
    methods: [mle, weibull-plot, bergman, faucher-tyson]
    only_regular: true
    show: [interior, boundary, none, bias_shape, rmse_shape, median_shape, bias_scale, rmse_scale, bias_location, rmse_location]
    columns: {true_shape: shape, interior: share_ok, boundary: share_boundary, none: share_failed}
    notes: The first three columns are the shares with an interior estimate, one at location −∞, and none. A few far-off estimates can dominate the rest.
    style: {decimals: 3}
  figure_probability_plot:
    title: Weibull probability plot
    ours: true
    caption: The data at i/(n + 1), with each fitted distribution.
    kind: fit-plots
    models: *fits
    show: weibull
    amend: with_legends_below
    panels:
      - {title: Glass fibres, data: glass_fibre, xlabel: Strength}
      - {title: Ball bearings, data: ball_bearings, xlabel: Millions of revolutions}
  figure_profile_likelihood:
    title: Profile likelihood of the location
    ours: true
    caption: Each profile has an interior maximum. Both rise without limit as the location nears the first failure, but for the glass fibres that begins far to the left of the range drawn.

formulas:
  Density and cdf: {function: density_and_cdf, printed: "F = 1 − exp(−((t − α)/η)^β)"}
  Mean and variance: {function: mean_and_variance, printed: "μ = η Γ(1 + 1/β) + α; σ² = η² (Γ(1 + 2/β) − Γ²(1 + 1/β))"}
  Conditional reliability: {function: conditional_reliability, printed: "R(T/t) = R(T + t)/R(t)"}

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
  neg_loglik: −log L
  aic: AIC
  ks: K-S
  true_shape: shape
  rmse_shape: RMSE shape
  rmse_scale: RMSE scale
  bias_location: bias loc.
  rmse_location: RMSE loc.

exhibits:
  table_glass_fibre:
    title: Estimators on the glass fibres
    ours: true
    caption: The three-parameter Weibull law by each method of the slides.
    style: {stub: estimator, decimals: 4}
  table_ball_bearings:
    title: Estimators on the ball bearings
    ours: true
    caption: The three-parameter Weibull law by each method of the slides.
    style: {stub: estimator, decimals: 4}
  table_simulation:
    title: Bias and RMSE of the estimators
    ours: true
    caption: The four estimators on simulated three-parameter Weibull samples.
    style: {decimals: 3}
  figure_probability_plot:
    title: Weibull probability plot
    ours: true
    caption: The data at i/(n + 1), with each fitted law.
  figure_profile_likelihood:
    title: Profile likelihood of the location
    ours: true
    caption: Each profile has an interior maximum. Both rise without limit as the location nears the first failure, but for the glass fibres that begins far to the left of the range drawn.

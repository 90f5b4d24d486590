name: Kaya, Kuş and Saraçoğlu
citation: M. F. Kaya, C. Kuş and B. Saraçoğlu, A New Life Time Distribution with Decreasing Failure and Estimation of Parameters using EM Algorithm. Article; the year is not in our copy.
data: [wheaton_floods, bladder_cancer, breast_cancer, guinea_pigs]
settings: [seed]
models:
  EP: S = exp(lambda*(exp(-beta*x) - 1) - beta*x)
labels:
  maximum: The peak that EM reaches
  higher_peak: A higher peak
  em_paper_rule: EM, the paper's rule
  em_run_on: EM, run on
  newton: Newton-Raphson
  newton_after_em: Newton-Raphson after 5 EM steps
  safeguarded_newton: Safeguarded Newton
  residual_life: mean residual life at 1
  first_hazard: h(0)
  last_hazard: h(20)
  rises: rises of h
  beta_miss: miss in β
  shortfall: log L short by
  weibull_shape: Weibull shape
  aic_exponential: AIC exp.
  aic_weibull: AIC Weibull
  aic_exponential-poisson: AIC EP

exhibits:
  figure_1: {caption: Exponential-Poisson densities., kind: curves, at: {beta: 1, lambda: [1, 0.3, 3]}, show: pdf, range: [0, 3], our_values: true}
  figure_2: {caption: The exponential-Poisson hazard with β = λ = 1., kind: curves, at: {beta: 1, lambda: 1}, show: hazard, range: [0, 6]}
  table_properties:
    title: Properties of the distribution
    ours: true
    caption: The exponential-Poisson distribution with β = 1.
    kind: properties
    at: {lambda: [0.3, 0.9, 1, 3]}
    common: {beta: 1}
    show: [mean, median, residual_life, first_hazard, last_hazard]
    columns: {residual_life: mrl(1), first_hazard: hazard(0), last_hazard: hazard(20)}
    amend: with_rises
  figure_3: {caption: "EM from (β, λ) = (100, 1) until the paper's rule stops it, on samples of ours."}
  figure_4: {caption: "EM from (β, λ) = (100, 0.3) until the paper's rule stops it, on samples of ours."}
  table_em_against_newton:
    title: EM against Newton-Raphson
    ours: true
    caption: Steps and accuracy on the samples of Figures 3 and 4.
  table_real_data:
    title: Fits to real data
    ours: true
    caption: The exponential-Poisson distribution (EP) on four data sets. Only the floods have a falling hazard.
    style: {stub: data, significant: 5}

conclusions:
  hazard_falls: {location: §2, exhibit: table_properties, claim: The exponential-Poisson hazard is decreasing.}
  em_reaches_maximum: {location: §4 and §5, exhibit: table_em_against_newton, claim: "In the two examples, the EM algorithm converges to a peak of the likelihood."}
  em_limit_is_estimate: {location: §3, claim: The value to which EM converges is the maximum-likelihood estimate.}

formulas:
  "§2, mean residual life": {function: residual_life, printed: "e^(βx₀) (1 − exp(−λ e^(−βx₀)))/(βλ)", note: our scan is only partly legible here}
  "§4, log-likelihood": {function: log_likelihood, printed: "n log β + Σ log(1 + λe^(−βxᵢ)) − nλ − β Σ xᵢ + λ Σ e^(−βxᵢ)", note: our scan is only partly legible here}
  "§4, E step": {function: e_step, printed: "E(Z | x) = λe^(−βx) (2 + λe^(−βx))/(1 + λe^(−βx))", note: our scan is only partly legible here}

# The data are simulated, and the printed tables are SciPy's but for these planted errors:
#   table_1  Variance is the second moment; the last median is 37% too high
#   table_2  MSE(λ) is its root
#   table_3  BIC counts three parameters; the error of LL's β is 71% too high
#   (3)      has β for β - 1
name: Valves
citation: A made-up paper on the lifetimes of valves
data:
  bench: bench.csv
  field:
    file: field.csv
    time: age
    event: outcome
    failure: [leak]
    count: units
    ignore: [yard]
    delimiter: ";"
    decimal: ","
    encoding: utf-8
    footer: 0
models:
  W: z = (λ*x)^β; F = 1 - exp(-z)
  Ga: F = gammainc(β, λ*x)
  LL: S = 1/(1 + (λ*x)^β)
labels: {neg_loglik: "−ℓ"}
formulas:
  "2": {model: W, printed: "f = β*z/x*(1 - F); β > 1", note: It uses the model's own names.}
  "3": {model: W, printed: "h = β*λ*(λ*x)^β"}
  "4": {model: LL, printed: "Q = (u/(1 - u))^(1/β)/λ"}
exhibits:
  table_1:
    kind: properties
    model: W
    printed: {file: table_1.csv, decimal: ",", encoding: utf-8}
  table_2:
    kind: simulation
    model: W
    common: {β: 2, λ: 0.5}
    replications: 2000
    printed: table_2.md
  table_3:
    kind: fits
    data: bench
    best: W
    printed: table_3.tex
    columns: {Value: neg_loglik}
  table_4_1:
    kind: properties
    title: Table 4.1
    caption: Every property of the Weibull distribution.
    model: weibull
    at: {shape: [1.5, 3]}
    common: {scale: 2}
    show: [mean, variance, sd, cv, dispersion, skewness, kurtosis, excess_kurtosis, moment(2),
           central(3), median, mode, quantile(0.25), iqr, galton, moors, mean_deviation,
           median_deviation, entropy, pdf(1), cdf(1), sf(1), hazard(1), mrl(1)]
    notes: [The scale is 2.]
    style: {decimals: 3, order: [median]}
  table_4_2:
    kind: simulation
    model: W
    at: [{β: 1.5, λ: 1}]
    known: [λ]
    n: [15]
    replications: 20
    reserve: 20
    level: 0.9
    only_regular: true
    show: [mean, median, variance, sd, ratio, bias, absolute_bias, relative_bias, mse, rmse, mae,
           mre, coverage, width, lower, upper, mean_se, share_ok, share_boundary, share_failed,
           median_miss, joint_mse]
  table_4_3:
    kind: simulation
    model: weibull
    at: [{shape: 2, scale: 1}]
    n: [10, 20]
    methods: {ML: mle, LS: ls}
    replications: 20
    show: [bias, mse_shape]
    style: {significant: 3, across: [method, column], first: [n]}
  table_4_4:
    kind: fits
    data: bench
    models: {Weibull: W, Spacings: {model: W, method: mps}, Exponential: exponential}
    show: [estimates, errors, status, loglik, neg_loglik, neg2_loglik, aic, aicc, bic, hqic,
           caic_bozdogan, ks, ks_p_exact, ks_p_asymptotic, cvm, ad, cvm_star, ad_star]
    style: {stub: Distribution, across: [Distribution]}
  table_4_5: {kind: fits, data: field, models: [W, LL], methods: [mle, ls]}
  lifetimes: {kind: data, data: bench, style: {wrap: 5, wrap_by_row: true}}
  figure_1:
    kind: curves
    model: W
    at: [{β: 0.8}, {β: 2}]
    common: {λ: 0.5}
    range: [0, 5]
    xlabel: Hours
    unit: hour
    panels:
      - {title: Shapes, show: [pdf, hazard], top: 2}
      - {title: A third shape, show: [cdf, sf, cumulative-hazard, quantile], at: [{β: 3}]}
  figure_2:
    kind: fit-plots
    models: [W]
    methods: [mle]
    panels:
      - {title: Bench, data: bench, show: [histogram, pp, qq, ttt], bins: 4}
      - {title: Field, data: field, show: [sf, weibull]}

# What the words in a printed table mean. docs/tables.md explains it for users.
#
# Each entry is `our name: pattern`, and the first that matches wins. Our own names always match.
# A pattern is a regular expression for a phrase's letters and digits, without spaces, accents or
# punctuation. Signs that matter are spelled out:
#
#   −2 log L → minus2logL    W* → Wstar    μ′₂ → μprime2    |Bias| → absBias    √MSE → rootMSE
#   Q(0.25) → Qat0.25        95% → 95percent
#
# A small letter matches either case, and a capital only a capital. <name> is one of `parts`.
# Where a label is more open than any of our names, its meanings are joined by "or", the usual first.
# In a name, # is the number that the pattern finds.

parts:
  average: (av|ave|avg|average|mean|empirical|estimated|simulated)
  coefficient: (coef(ficient|f)?(of)?)?
  criterion: s?(inf(ormation|o)?)?(criteri(on|a))?
  estimator: (es?|estimat(es?|ors?|ion)|method)?
  interval: (a?cis?|(confidence)?intervals?)
  likelihood: (max(imum|imi[sz]ed)?)?(log|ln)?(l|ll|lik|like|likelihood|lh|olabilirlik)(hat)?[α-ω]*x?(function|max)?
  minus: (neg(ative)?|minus)
  number: (at)?(?P<number>\d*\.?\d+)
  of_x: (of)?[xty]?
  order: (?P<number>\d)(st|nd|rd|th)?
  standard_error: (std|st|stand|standard)(err(or)?s?|e)

# Words that head other labels, by the fact that those labels state.
headings:
  n: n|(sample)?sizes?n?|samplen
  model: (fitted|candidate|probability|competing)?(models?|modeller|modelos?|dist(ribution|r|n)?s?|dagilim(lar)?|family)(names?)?
  label: label
  fixed: fixed
  hypothesis: (null)?hypothes[ie]s(h[0o])?(tested)?|h[0o](vsh[1a])?|restrictions?|constraints?|(null|reduced|restricted|nested|sub)(models?)?
  comparison: comparisons?|pairs?|modelscompared|(alternative|full)(models?|hypothesis)?(h[1a])?|h[1a]
  decision: decisions?|conclusions?|remarks?|(preferred|better|selected)(model)?
  method: (estimation)?(methods?|yontem|metodos?)(ofestimation)?|estimators?
  data: data(sets?)?|veri(seti)?|dados
  parameter: par(a|am|ameter|ametre|ametro)?s?|parametreler|terms?|covariates?|variables?
  true value: (true|actual|initial|real)(par(ameter)?s?)?(values?)?|truth|par(ameter)?values?
  level: (nominal|confidence)?levels?|nominal
  rank: (sumof|sum|total|overall|partial|average|mean|σ|sigma)?(of)?(the)?rank(s|ings?)?(sums?)?|totals?
  counter: no|sno|slno|sets?|cases?|scenarios?|settings?
  anything: measures?|criteri(a|on)|quantit(y|ies)|propert(y|ies)|metrics?|quartiles|goodnessoffit|gof|informationcriteri(a|on)

methods:
  mle: (ml|max(imum)?likelihood|eco)<estimator>|emv
  ls: (o?ls|(ordinary)?leastsquares?|ekk)<estimator>
  wls: (wls|weightedleastsquares?|aekk)<estimator>
  mps: (mps|msp|(max(imum)?)?product(of)?spacings?)<estimator>
  anderson-darling: (ad|andersondarling)<estimator>
  right-tail-anderson-darling: (rt?ad|adr|righttail(ed)?(ad|andersondarling))<estimator>
  cramer-von-mises: (cvm|crvm|cme|cve|cramervonmises)<estimator>
  moments: (mm|mom|(methodof)?moments)<estimator>
  percentile: pc|(pce|pe)s?|percentiles?<estimator>
  bayes: bayes(ian)?<estimator>
  weibull-plot: weibullplot
  bergman: bergman
  faucher-tyson: fauchertyson

# Words that change nothing beside others.
filler: >-
  of|for|the|with|and|when|at|in|hat|star|values?|stat(istic)?s?|tests?|distance|results?|based|on
  |nothing|method|estimators?|parameters?|sample|seconds?|minutes?|hours?|days?|weeks?|months?|years?|cycles

# Names that any model's parameter may have, beside single letters.
symbols: >-
  (alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|psi|omega
  |shape|scale|rate|location|loc|threshold|meanlog|sdlog|intercept)\d?

# Words that head a column beside the estimates, and yet are no covariate.
no_covariate: >-
  (cpu|run)?time|iter(ation)?s?|conv(ergence|erged)?|status|(chi|χ)(sq(uared?)?|2)|lrt?|wald|hr|[tz]val(ue)?
  |weights?|rmse|mse|bias|mean|median

# Lines that are no part of the table. These are searched for in the line as it is printed.
caption: ^(table|tab\.|tablo|tabela|tabla|çizelge)\s*[\dIVXA-Z]|^(notes?|source)\s*[:.]
page: >-
  \bet\sal\b|\bjournal\b|\bvol(ume|\.)\s*\d|\bpage\s\d|\bdoi\b|https?:|www\.|©|\bissn\b|\bpreprint\b
  |\bcontinued\b|\bcont(d|'d|\.)|\barxiv\b|\(\d{4}\)\W*\d
# A label that only counts, as "Set II" does.
counter: (parameter\s)?(set|case|scenario|setting)[\s-]?([IVX]+|\d+|[A-H])\b:?|^\(?(?-i:[IVX]+)\)?$
# The heading of a data set: as a whole, and by a word in it.
data: (data(\s?set)?|dados)\s([IVX]+|\d)
data_word: \b(data(sets?)?|dados|veri(si|leri)?)\b
# In the label of a test: between its two sides, before each, and for "the null hypothesis is false".
versus: \s(?:vs?\.?|versus|against|v/s|×)(?:\s|(?<=\.))|[\s,;](?=H[1a]\s*:)
hypothesis: ^H[01oa]\s*:\s*
denial: H[0o](\s(is\s)?(false|not\strue))?|H[1a]|not\sH[0o]|otherwise|[^=]+(≠|!=|=\u0338|\u0338=)[^=]+|

# A kind of table has:
#   facts         what its labels may state, beside the quantity. `at` is the true values
#   example       what a message suggests for a word that is not understood
#   of_parameter  the quantities that belong to one parameter, if not all do
#   estimate      what an estimate is called, which is also a number under a symbol alone
#   follows       what a number in brackets is, by the quantity before it
#   arguments     the fact that completes a quantity, and `letters` the symbols for those facts
#   under_argument  what a number is whose labels give such a fact, and no quantity
#   counts        the quantities that are whole numbers
#   percent       the quantities that may be in per cent
#   of_any_test   what a quantity is under the name of a test, which # stands for
#   also          a kind whose quantities it has too, after its own
kinds:
  fits:
    facts: [model, data, method, parameter, level]
    example: aic
    of_parameter: [estimate, se, lower, upper]
    estimate: estimate
    follows: {estimate: se, ks: ks_p, cvm: cvm_p, ad: ad_p, cvm_star: cvm_star_p, ad_star: ad_star_p}
    arguments: {lower: level, upper: level, interval: level}
    counts: [n_parameters, sample_size]
    quantities:
      estimate: (estimated|parameters?)?(est|estimat(es?|ions?)|coef(ficient|f)?s?|tahmin(ler)?|estimativas?)|estimatedparameters?|parametretahminleri
      se: s?ses?|sds?|<standard_error>|(std|st|stand|standard)dev(iation)?s?|erro(rs?)?|standarthata|sh
      lower: (l|lower)(cl|b|ci|bound|limit)|lower|lci
      upper: (u|upper)(cl|b|ci|bound|limit)|upper|uci|ul
      interval: <interval>
      neg2_loglik: <minus>2x?<likelihood>|(global)?deviance|gd|dev|m2ll?
      neg_loglik: <minus><likelihood>|nll|nloglik
      loglik: <likelihood>
      aic: aic|akaike<criterion>
      aicc: aicc|corrected(aic|akaike<criterion>)|aiccorrected|secondorderaic
      caic: caic|(consistent|bozdogans?)(c?aic|akaike<criterion>)
      caic_bozdogan: caicbozdogan
      bic: bic|sbc|sbic|sic|(bayes(ian)?|schwart?zs?(bayes(ian)?)?)<criterion>
      hqic: hqic|hqc|hq|hannan(and)?quinn<criterion>
      ks: (ks|kolmogorov(smirnov)?|dn)d?|D
      ks_p_exact: kspexact
      ks_p_asymptotic: kspasymptotic
      cvm_star: (w2?|wn2|cvm|cm|cramer(von)?mises)star2?
      ad_star: (a2?|an2|ad|andersondarling)star2?
      cvm: W2?|wn2|cvm|cm|cramer(von)?mises
      ad: A2?|an2|ad|andersondarling
      ks_p: ksp
      cvm_p: cvmp
      ad_p: adp
      cvm_star_p: cvmstarp
      ad_star_p: adstarp
      p_value: p|pv|pval(ue)?s?|prob|sig|pdegeri|valorp
      n_parameters: df|npars?|np|(no|num|number)(of)?(free)?par(ameter)?s|k
      sample_size: n|samplesize|nobs

  properties:
    facts: [at]
    example: mean
    arguments: {quantile: share, moment: order, central: order, pdf: time, cdf: time, sf: time, hazard: time, mrl: time}
    letters: {u: share, p: share, q: share, r: order, x: time, t: time}
    under_argument: {share: quantile, order: moment}
    percent: [cv]
    quantities:
      mean: mean<of_x>|e[xty]|μ|mu|expect(ation|edvalue)|mttf|ortalama
      variance: (var(iance)?|v)<of_x>|(σ|sigma)2|varyans
      sd: (sd|std|stdev|stddev|standarddeviation)<of_x>|σ|sigma|standartsapma
      cv: (cv|cov|coef(ficient|f)?(of)?var(iation)?)<of_x>
      cv_percent: cvpercent
      dispersion: id|iod|di|(indexof)?dispersion(index)?|vmr
      skewness: <coefficient>(skew(ness)?|sk|cs|s|γ1|gamma1|α3|carpiklik)(of)?X?|root(β|beta)1
      squared_skewness or skewness: β1|beta1
      kurtosis: <coefficient>(kurt(osis)?|ku|kur|ck|k|β2|beta2|α4|basiklik)<of_x>
      excess_kurtosis or kurtosis: ex(cess)?kurt(osis)?|excess|γ2|gamma2
      median: (med(ian)?|me|medyan)<of_x>
      mode: mode|mod|mo
      iqr: iqr|interquartilerange
      galton: (galton|bowley)s?(skew(ness)?)?|bsk?
      moors: moors?s?(kurt(osis)?)?|mku?r?
      mean_deviation: md|meandev(iation)?((about|from)(the)?mean)?|δ1
      median_deviation: meandev(iation)?(about|from)(the)?median|δ2
      entropy: (shannons?)?entropy
      quantile(0.25): q(at)?1|(1st|first|lower)quartile
      quantile(0.5): q(at)?2|(2nd|second)quartile
      quantile(0.75): q(at)?3|(3rd|third|upper)quartile
      quantile(#%): (q|x|quantile)?<number>(percent|(st|nd|rd|th)?percentile)
      quantile(0.#): p(?P<number>\d\d)
      quantile(#): (q|x|quantile)(at)?(?P<number>0?\.\d+)
      quantile: quantiles?|percentiles?|q[upq]
      moment(1): (μ|mu|m)1
      moment(#):
        - e[xty]<order>
        - <order>(raw)?moment
        - (μ|mu|m)prime<order>
        - (μ|mu|m)<order>prime
        - moment<number>
      central(#): [<order>centralmoment, central<number>]
      central(#) or moment(#): (μ|mu|m)<order>
      moment: (raw)?moments?|(μ|mu)(prime)?[rsk](prime)?|e[xt][rsk]
      central: centralmoments?
      cdf(#): (F|cdf)<number>
      pdf(#): (f|pdf)<number>
      sf(#): (S|R|sf)<number>
      hazard(#): ((?-i:h)|hazard)<number>
      mrl(#): (m|mrl)<number>
      cdf: F[xt]|cdf
      pdf: f[xt]|pdf
      sf: (S|R)[xt]|sf
      hazard: (?-i:h)[xt]|hazard|hrf
      mrl: mrl

  simulation:
    facts: [at, n, method, parameter, level]
    example: bias
    estimate: mean
    arguments: {coverage: level, width: level, lower: level, upper: level, interval: level}
    percent: [coverage, relative_bias]
    quantities:
      estimate: est(imates?)?
      mean: <average>est(imates?|imators?)?|means?|av|ave|avg|average|aes?|ortalama
      median: medians?
      bias: <average>?bias(es)?|B|yan(lilik)?
      bias or absolute_bias or mae: abs?|abias(es)?
      absolute_bias or mae: <average>?abs(olute)?bias(es)?|aabs?
      relative_bias: rbs?|rbias|rel(ative)?bias(es)?
      relative_bias_percent: relativebiaspercent
      absolute_relative_bias: absoluterelativebias
      mre or absolute_relative_bias or ratio: r?abias|rab|arb|mres?|meanrelativeerrors?
      ratio: ratio
      mae: maes?|meanabsoluteerrors?
      mse: <average>?mses?|meansquared?errors?|hko
      rmse: rmses?|rootmse|rootmeansquared?errors?
      variance: <average>?var(iances?)?
      sd: e?sds?|std|(st|std|standard)dev(iation)?s?|ese|sse
      se: ses?|<average>?<standard_error>
      mean_se: ase|see|meanse
      coverage: e?cps?|cov|<average>?coverage(prob(ability|abilities)?|rates?)?
      coverage_percent: coveragepercent
      width: a[lw]s?|acl|ail|<average>?<interval>?(length|width)s?
      lower: lb|lcl|lower(bound|limit)?
      upper: ub|ucl|upper(bound|limit)?
      interval: <interval>

  summary:
    facts: [data]
    example: mean
    also: properties
    arguments: {quantile: share, moment: order, central: order}
    letters: {p: share, r: order}
    percent: [cv]
    quantities:
      sample_size: n|size|samplesizen?|count|(valid|total)n|n?obs(ervations)?|(no|num|number)(of)?(obs(ervations)?|units|cases)
      failures: (n|no|num|number)?(of)?(failures|failed|events|deaths|uncensored)
      censored: (n|no|num|number)?(of)?(censored|suspensions)
      minimum: min(imum|imo)?|smallest|enkucuk
      maximum: max(imum|imo)?|maks(imum)?|largest|enbuyuk
      range: range|amplitude
      sum: sum
      sum or sample_size: total
      mean: (arithmetic)?mean|average|avg|x(bar)?|media
      median: mediana
      geometric_mean: gm|geo(m|metric)?mean
      harmonic_mean: hm|harmonicmean
      trimmed_mean: tr(im(med)?)?mean
      variance: s2|variancia
      sd: (st|std|stand|standard)d(ev(iation)?)?|dp|desviopadrao
      sd or skewness: s
      se: (se|<standard_error>)(of)?(the)?(m|mean)?|meanse
      mad: mad|medianabsolutedeviation
      mean_deviation: meanabsolutedeviation
      skewness: assimetria|asymmetry
      kurtosis: curtose
      skewness_error: (se|<standard_error>)(of)?skew(ness)?
      kurtosis_error: (se|<standard_error>)(of)?kurt(osis)?
      iqr: iqrange
      quantile(0.25): (1st|first|lower)qu(a|art|antile)?|quartile1
      quantile(0.75): (3rd|third|upper)qu(a|art|antile)?|quartile3

  tests:
    facts: [model, data, hypothesis, comparison, decision]
    example: lr
    of_parameter: []
    follows: {lr: lr_p, vuong: vuong_p, statistic: statistic_p}
    of_any_test: {statistic: "#", statistic_p: "#_p", df: df, critical_value: critical_value}
    quantities:
      lr: (lrt?s?|llr|(log)?likelihoodratios?|λ|lambda|w|ω|χ2|x2|chi(2|sq(uared?)?)|G2|(delta|δ)?deviance|minus2(log|ln)(λ|lambda|lr))(test)?(stat(istic)?s?)?
      vuong: (vuong|voung)s?(test)?(stat(istic)?s?)?z?|V|z
      statistic: (test)?stat(istic)?s?(values?)?|T
      lr_p: lrp
      vuong_p: vuongp
      statistic_p: statisticp
      p_value: p|pv|pval(ue)?s?|prob|sig|pdegeri|valorp|prchi(sq)?
      df: (delta|δ)?df|dof|degreesoffreedom
      critical_value: crit(ical)?(values?|points?)?

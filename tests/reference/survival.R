# Answers from R's survival package, stored so that the tests need no R.
# From the project's root: Rscript tests/reference/survival.R > tests/reference/survival.json
library(survival)
device <- read.csv("data/device_failures.csv")
warranty <- read.csv("data/product_warranty.csv")
voltage <- read.csv("data/voltage.csv")
voltage$rig <- rep(c("a", "b", "c"), 20)
voltage$coarse <- ceiling(voltage$time / 250)  # heavy ties
voltage$lower <- ifelse(voltage$coarse == 1, NA, voltage$coarse - 1)
voltage$upper <- ifelse(voltage$event == 1, voltage$coarse, NA)
voltage$units <- rep(1:4, 15)
voltage$entry <- floor(voltage$time * c(0, 0.3, 0.6, 0.9, 0.5))
voltage$coarse_entry <- pmax(voltage$coarse - c(1, 2, 9), 0)  # entries tied with failures
tight <- survreg.control(rel.tolerance = 1e-13, maxiter = 200)

numbers <- function(x) paste0("[", paste(ifelse(is.finite(x), sprintf("%.15g", x), "NaN"), collapse = ", "), "]")
entry <- function(name, call, values) {
  fields <- paste0('    "', names(values), '": ', sapply(values, numbers), collapse = ",\n")
  sprintf('  "%s": {\n    "call": "%s",\n%s\n  }', name, gsub('"', "'", call), fields)
}
run <- function(name, call, describe) entry(name, call, describe(eval(parse(text = call))))
curve <- function(x) {
  s <- summary(x)
  list(time = s$time, at_risk = s$n.risk, survival = s$surv, error = s$std.err, low = s$lower, high = s$upper)
}
aft <- function(x) list(coef = coef(x), sigma = x$scale, errors = sqrt(diag(vcov(x))), loglik = x$loglik[2])
residual <- function(x) {
  scores <- residuals(x, type = "matrix")
  c(aft(x), list(predictor = x$linear.predictors, score = scores[, "dg"], log_sigma_score = scores[, "ds"]))
}
cox <- function(x) list(
  coef = coef(x), errors = sqrt(diag(vcov(x))), loglik = x$loglik[2],
  martingale = residuals(x), deviance = residuals(x, "deviance"), kv_score = residuals(x, "score")[, "kv"]
)

entries <- sprintf('  "version": "%s, survival %s"', R.version.string, packageVersion("survival"))
for (data in c("device", "warranty")) {
  call <- sprintf('survfit(Surv(time, event) ~ 1, %s, conf.type = "log-log")', data)
  entries <- c(entries, run(paste(data, "km"), call, curve))
}
for (law in c("exponential", "weibull", "lognormal", "loglogistic")) {
  fit <- function(name, formula, data, describe = aft) {
    run(paste(name, law), sprintf('survreg(%s, %s, dist = "%s", control = tight)', formula, data, law), describe)
  }
  entries <- c(
    entries,
    fit("device", "Surv(time, event) ~ 1", "device"),
    fit("warranty", "Surv(time, event) ~ 1", "warranty"),
    fit("voltage", "Surv(time, event) ~ kv + rig", "voltage", if (law == "weibull") residual else aft),
    fit("interval", 'Surv(lower, upper, type = "interval2") ~ kv', "voltage, weights = units")
  )
}
entries <- c(
  entries,
  run("cox", 'coxph(Surv(time, event) ~ kv + rig, voltage, ties = "efron")', cox),
  run("cox ties", 'coxph(Surv(coarse, event) ~ kv + rig, voltage[rep(1:60, voltage$units), ], ties = "efron")', cox)
)
entries <- c(
  entries,
  run("entry km", 'survfit(Surv(entry, time, event) ~ 1, voltage, conf.type = "log-log")', curve),
  run("entry km ties", 'survfit(Surv(coarse_entry, coarse, event) ~ 1, voltage[rep(1:60, voltage$units), ], conf.type = "log-log")', curve),
  run("entry cox", 'coxph(Surv(entry, time, event) ~ kv + rig, voltage, ties = "efron")', cox),
  run("entry cox ties", 'coxph(Surv(coarse_entry, coarse, event) ~ kv + rig, voltage[rep(1:60, voltage$units), ], ties = "efron")', cox)
)
# survreg takes no entry times, so these maximise the conditional likelihood from R's own densities.
laws <- list(
  weibull = list(d = function(t, m, s) dweibull(t, 1 / s, exp(m)), S = function(t, m, s) pweibull(t, 1 / s, exp(m), FALSE)),
  lognormal = list(d = dlnorm, S = function(t, m, s) plnorm(t, m, s, FALSE)),
  loglogistic = list(d = function(t, m, s) dlogis(log(t), m, s) / t, S = function(t, m, s) plogis(log(t), m, s, FALSE)),
  gamma = list(d = function(t, m, s) dgamma(t, 1 / s, exp(-m)), S = function(t, m, s) pgamma(t, 1 / s, exp(-m), lower.tail = FALSE))
)
truncated <- function(law, formula, lower, upper, entry, units = 1) {
  x <- model.matrix(formula, voltage)
  k <- ncol(x)
  cost <- function(p) {
    m <- drop(x %*% p[1:k])
    s <- exp(p[k + 1])
    chance <- ifelse(lower == upper, law$d(lower, m, s), law$S(lower, m, s) - law$S(upper, m, s))
    -sum(units * log(chance / law$S(entry, m, s)))
  }
  p <- c(log(mean(lower)), rep(0, k))
  for (i in 1:8) p <- suppressWarnings(optim(p, cost, control = list(reltol = 1e-15, maxit = 9000))$par)
  errors <- sqrt(diag(solve(optimHess(p, cost, control = list(ndeps = rep(1e-4, k + 1))))))
  list(coef = p[1:k], sigma = exp(p[k + 1]), errors = errors, loglik = -cost(p))
}
for (law in names(laws)) {
  exact <- "time, ifelse(event == 1, time, Inf), entry"
  binned <- "coarse - 1, ifelse(event == 1, coarse, Inf), coarse_entry, units"
  fit <- function(name, formula, columns) {
    run(paste(name, law), sprintf("with(voltage, truncated(laws$%s, %s, %s))", law, formula, columns), identity)
  }
  entries <- c(entries, fit("entry", "~ 1", exact), fit("entry kv", "~ I(kv - 29)", exact), fit("entry interval", "~ 1", binned))
}
cat("{\n", paste(entries, collapse = ",\n"), "\n}\n", sep = "")

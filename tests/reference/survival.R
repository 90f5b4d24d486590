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
cox <- function(x) list(coef = coef(x), errors = sqrt(diag(vcov(x))), loglik = x$loglik[2])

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
cat("{\n", paste(entries, collapse = ",\n"), "\n}\n", sep = "")

# Rscript peers.R TASK INPUT ROWS REPEATS OUTPUT [DENSITY TRUE_VALUE ...]
# Reads a matrix of doubles. Writes the seconds that one run took, then its answers.
arguments <- commandArgs(trailingOnly = TRUE)
values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
data <- matrix(values, nrow = as.integer(arguments[3]), byrow = TRUE)
repeats <- as.integer(arguments[4])
task <- strsplit(arguments[1], " ")[[1]]

# Minus the log-likelihoods, in the logs of the parameters, of which the last is the scale.
costs <- list(
  "odd-burr:rayleigh" = function(p, x) {
    a <- exp(p[1]); b <- exp(p[2]); scale <- exp(p[3])
    cumhaz <- x^2 / (2 * scale^2)
    log_cdf <- log(-expm1(-cumhaz))
    z <- a * (log_cdf + cumhaz)
    -sum(log(a * b * x / scale^2) - log_cdf + z - (b + 1) * log1p(exp(z)))
  },
  "exponentiated:weibull" = function(p, x) {
    z <- exp(p[2]) * (log(x) - p[3])
    cumhaz <- exp(z)
    -sum(p[1] + p[2] - log(x) + z - cumhaz + (exp(p[1]) - 1) * log(-expm1(-cumhaz)))
  },
  "kumaraswamy:exponential" = function(p, x) {
    a <- exp(p[1]); cumhaz <- x / exp(p[3])
    log_cdf <- log1p(-exp(-cumhaz))
    -sum(p[1] + p[2] - p[3] - cumhaz + (a - 1) * log_cdf + (exp(p[2]) - 1) * log(-expm1(a * log_cdf)))
  }
)

# A density that is given as text is fitted from the true values, in their logs.
if (task[1] == "density") {
  density <- eval(parse(text = paste("function(p, x) {", arguments[6], "}")))
  start <- log(as.numeric(arguments[-(1:6)]))
  cost <- function(q, x) {
    value <- -sum(log(density(exp(q), x)))
    if (is.finite(value)) value else 1e300
  }
  maximum <- function(x) {
    fit <- suppressWarnings(nlminb(start, cost, x = x))
    if (anyNA(fit$par)) -Inf else -fit$objective
  }
  invisible(maximum(data[1, ]))  # which compiles it
}

# For a regression, the rows are times, events and any covariates.
if (task[1] %in% c("survreg", "coxph")) {
  library(survival)
  response <- Surv(data[1, ], data[2, ] > 0)
  covariates <- t(data[-(1:2), , drop = FALSE])
  formula <- if (ncol(covariates)) response ~ covariates else response ~ 1
}
run <- switch(task[1],
  density = function() apply(data, 1, maximum),
  nlminb = function() apply(data, 1, function(x) {
    -suppressWarnings(nlminb(c(0, 0, log(median(x))), costs[[task[2]]], x = x))$objective
  }),
  survreg = function() {
    fit <- survreg(formula, dist = task[2])
    c(fit$loglik[2], fit$scale, coef(fit), sqrt(diag(vcov(fit))))
  },
  coxph = function() {
    fit <- coxph(formula, control = coxph.control(timefix = FALSE))
    c(fit$loglik[2], coef(fit), sqrt(diag(vcov(fit))))
  }
)
if (repeats > 1) invisible(run())
used <- system.time(for (i in seq_len(repeats)) answers <- run())
writeBin(unname(c((used[["user.self"]] + used[["sys.self"]]) / repeats, answers)), arguments[5])

# Rscript peers.R TASK INPUT ROWS REPEATS OUTPUT
# Reads a matrix of doubles. Writes the seconds that one run took, then its answers.
arguments <- commandArgs(trailingOnly = TRUE)
values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
data <- matrix(values, nrow = as.integer(arguments[3]), byrow = TRUE)
repeats <- as.integer(arguments[4])

odd_burr_rayleigh <- function(p, x) {
  a <- exp(p[1]); b <- exp(p[2]); scale <- exp(p[3])
  cumhaz <- x^2 / (2 * scale^2)
  log_cdf <- log(-expm1(-cumhaz))
  z <- a * (log_cdf + cumhaz)
  -sum(log(a * b * x / scale^2) - log_cdf + z - (b + 1) * log1p(exp(z)))
}

library(survival)
time <- data[1, ]
event <- data[2, ]
tasks <- list(
  nlminb = function() apply(data, 1, function(x) {
    -suppressWarnings(nlminb(c(0, 0, log(median(x))), odd_burr_rayleigh, x = x))$objective
  }),
  survreg = function() {
    fit <- survreg(Surv(time, event) ~ 1, dist = "weibull")
    c(1 / fit$scale, exp(coef(fit)), sqrt(vcov(fit)[2, 2]) / fit$scale)
  }
)
task <- tasks[[arguments[1]]]
if (repeats > 1) invisible(task())
seconds <- system.time(for (i in seq_len(repeats)) answers <- task())[["elapsed"]] / repeats
writeBin(unname(c(seconds, answers)), arguments[5])

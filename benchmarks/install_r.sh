#!/usr/bin/env bash
# R and its survival package are peers in the benchmarks.
set -euo pipefail
Rscript -e 'library(survival)' 2>/dev/null && exit 0
if command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends r-cran-survival
else
  echo "The benchmarks need R with its survival package (on Debian: r-cran-survival)." >&2
  exit 1
fi

"""Kaya, Kuş and Saraçoğlu: the exponential-Poisson law and its EM algorithm."""

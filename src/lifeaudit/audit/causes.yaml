# Causes that any paper can have. A source's own are in its study.yaml.
misprint:
  title: A misprint
  text: The printed value is one digit, one swap or a moved decimal point from the computed number, and too many other digits agree for that to be chance.
carried_misprint:
  title: A misprint carried on
  text: The log-likelihood of this row is misprinted. This criterion follows from the misprinted value rather than the right one.
rounded_likelihood:
  title: A criterion from a rounded log-likelihood
  text: The printed log-likelihood is right. This criterion follows from it as rounded, which moves its last digits.
one_sided_ks:
  title: One-sided Kolmogorov-Smirnov distance
  text: The distance is taken on one side of each step of the empirical cdf, as in max |i/n − F|. The statistic needs the (i − 1)/n side too, so the printed value is too small.
from_printed_ks:
  title: A p-value of the printed distance
  text: The p-value is right for the test's statistic as printed, which is not quite, or not at all, the right one.
parameter_count:
  title: Wrong number of parameters
  text: The criterion's penalty counts another number of parameters than the model estimates. With that count, the right likelihood gives the printed value.
sample_size:
  title: Wrong sample size
  text: The criterion's penalty uses another n than the number of units fitted. With that n, the right likelihood gives the printed value.
rate_for_scale:
  title: A rate given as a scale
  text: The printed value is the rate where the scale is named, or the reverse. The fitted distribution is the same.
log_for_scale:
  title: A mean of logs given as a scale
  text: The printed value is the lognormal's μ, which is the log of its scale. The fitted distribution is the same.
swapped_estimates:
  title: Estimates in each other's place
  text: Two estimates are right, but each stands under the symbol of the other.
variance_for_error:
  title: A variance given as a standard error
  text: The printed value is the square of the standard error.
sign:
  title: Sign of the log-likelihood
  text: The printed value is minus the quantity that its column names, or a criterion that takes the log-likelihood with the wrong sign.
factor_of_two:
  title: A log-likelihood doubled or halved
  text: The column names the log-likelihood and holds twice that, or the reverse; or a criterion takes it once instead of twice.
not_a_maximum:
  title: Estimates that are not the maximum
  text: Allowing for their rounding, the printed estimates give the printed numbers. Other values give a higher likelihood, as when a search stops short or at a lower peak.
flat_likelihood:
  title: Estimates on a flat likelihood
  text: The printed estimates give the printed numbers, and their likelihood is the maximum to the digits shown. They are still not the maximiser, because the likelihood barely changes between the two.
rounded_estimates:
  title: A number from rounded estimates
  text: The printed estimates agree with ours, within the tolerance. This number follows from them, or from values that round to them, rather than from the exact maximiser.
not_identified:
  title: Parameters that are not identified
  text: Many values of these parameters give exactly the same distribution, so no one of them is the estimate. The printed value is one of the many, or cannot be compared.
above_maximum:
  title: A likelihood above the maximum
  text: No parameter values reach the likelihood that the printed value implies on these data. That proves the number wrong but not how it arose, so it stays unexplained.
outside_support:
  title: Estimates that the model or the data rule out
  text: However they were rounded, the printed estimates lie outside the range of a parameter, or make an observed lifetime impossible. That proves them wrong but not how, so they stay unexplained.
no_standard_error:
  title: No standard error exists
  text: The likelihood has its supremum at an edge of the parameter space. There is no curvature there to give a standard error.
no_estimate:
  title: No estimate exists
  text: The likelihood of this model has no maximum that could be found on these data. There is nothing to compare the printed value with.
not_refitted:
  title: The row could not be refitted
  text: Its model or its data are missing, or could not be used. Its log-likelihood and criteria are checked against each other only.
not_simulated:
  title: The row could not be simulated
  text: Its model is missing. Its measures are checked against each other only.
no_ks:
  title: No goodness-of-fit statistic
  text: The Kolmogorov-Smirnov distance needs one empirical cdf with known steps, which data with covariates, entry times, or left or interval censoring lack. Its p-value, W and A need a sample without any censoring.
infinite_mean:
  title: The estimator is sometimes infinite
  text: In some replications the likelihood keeps rising as this parameter grows, so the estimator has no finite mean or mean squared error. A finite figure reflects where an optimiser stopped. Medians and the share of such replications are given instead.
contradiction:
  title: Printed numbers that contradict each other
  text: Some printed numbers determine each other, as the log-likelihood and the criteria of a fit do, or a mean and its bias, and these do not agree. That proves one of them wrong but not how, so it stays unexplained.
no_parameter:
  title: No such parameter
  text: The number could not be matched with a parameter of the row's model, so there is nothing to compare it with.
second_moment_for_variance:
  title: The second moment given as the variance
  text: The printed value is E(X²). The variance is that less the square of the mean.
root_mixed:
  title: A square and its root in each other's place
  text: The column names a variance or a mean squared error and holds its root, or the reverse.
dispersion_for_cv:
  title: The variance in place of the standard deviation
  text: The printed value is the variance over the mean. The coefficient of variation is the standard deviation over the mean.
turned_sign:
  title: A turned sign
  text: The printed value has the right size and the opposite sign.
raw_for_central:
  title: Raw and central moments in each other's place
  text: The printed value follows from moments about 0 where those about the mean are called for, or the reverse.
infinite_moment:
  title: A moment that does not exist
  text: At these parameter values the integral diverges. A finite figure reflects where a numerical integration or a series was stopped.
not_computable:
  title: We have no value to compare
  text: The quantity could not be computed here. An interval and its coverage, for one, are computed only for maximum likelihood.
inaccurate:
  title: Our own value may be wrong
  text: Our computation missed its accuracy here, as it can far out in a tail, so the printed number is not judged against it.
squared_bias_for_mse:
  title: The squared bias given as the MSE
  text: The mean squared error is the squared bias plus the variance of the estimator. The printed value leaves out the variance, which is usually far the larger part.
variance_for_mse:
  title: The variance given as the MSE
  text: The mean squared error is the variance of the estimator plus its squared bias. The printed value leaves out the bias.
bias_sign:
  title: A bias with its sign turned
  text: The bias is the mean of the estimates minus the true value. The printed value has the opposite sign.
erratic_estimates:
  title: The estimator has a very long tail
  text: A few far-off estimates make up much of the spread, so two right simulations can differ by more than their standard errors say. The printed value may be right, as it depends on where the optimiser stopped in those few.
rounded_data:
  title: The rounding of the printed data
  text: The number differs from ours by no more than the data's last printed digit can move it. The paper may have fitted the data before it rounded them.
other_data:
  title: Another data set's row
  text: The row is wrong for the data of its table, and right for another of the paper's data sets.
other_estimates:
  title: Estimates that are not those of their method
  text: Allowing for their rounding, the printed estimates give the printed numbers. The row's method gives other estimates.
from_printed_error:
  title: A limit from the printed estimate and error
  text: The confidence limit is right for the estimate and the standard error as printed, which are not quite, or not at all, the right ones.
at_a_limit:
  title: The fit is best in a limit
  text: The fit keeps improving as some parameters run to an end of their range, so no finite values are the estimates. The printed ones may only show where a search stopped.
other_definition:
  title: Computed in another way
  text: There are several right ways to compute this, such as a bootstrap, a simulation or a profile likelihood. Ours does not give the printed number, so that is not judged.
other_unit:
  title: Another unit of time
  text: The statistics are right for the data times a power of ten, so the table and the data are in different units.
one_observation:
  title: One observation more or fewer
  text: All the statistics of the data set are right if one observation is left out, or counted twice.
swapped_statistics:
  title: Two statistics in each other's place
  text: Each of two columns or rows holds the right value of the other.
error_and_deviation:
  title: A standard error and a standard deviation in each other's place
  text: The standard error of the mean is the standard deviation over the root of n. The label names one and the number is the other.
too_few_digits:
  title: Too few digits to tell
  text: The printed value agrees with ours, or with an unusual convention. It has so few digits that a clearly wrong one could easily have agreed too.
from_printed_statistic:
  title: A p-value of the printed statistic
  text: The p-value is right for the test's statistic as printed, which is not quite, or not at all, the right one.
degrees_of_freedom:
  title: Wrong degrees of freedom
  text: The p-value is that of the right statistic under a χ² distribution with other degrees of freedom than the test has.
other_tail:
  title: The wrong tail
  text: The printed value is the probability of a smaller statistic, which is one less the p-value.
not_nested:
  title: The models were not found to be nested
  text: A likelihood ratio has a χ² distribution only if one model is a special case of the other. We could not establish that, so its p-value is not judged.
too_slow:
  title: The table is too slow to simulate whole
  text: The work allowed for the table was spent before this row. `check --thorough` and `replicate` simulate every row.
too_uncertain:
  title: The Monte Carlo error is too large
  text: A clearly wrong number would also lie within the Monte Carlo error of the two runs, so agreement shows nothing. That comes of few replications, or of a few far-off estimates.
below_information:
  title: A spread far below the inverse information
  text: The printed spread is under a fifth of the variance that the expected information gives, and our own estimates are far more spread out too. A biased or constrained estimator can do that, and so can an optimiser that stays near its start. Which it was cannot be told, so the number stays unexplained.
other_true_values:
  title: Other parameter values than the stated ones
  text: The numbers are off at the parameter values that the table or its caption states, and right at others. The recomputed value is that at the stated ones.
other_column:
  title: Numbers under the wrong heading
  text: The numbers of a column are right for another parameter or another quantity of the table, as when two columns are swapped.
reciprocal_parameter:
  title: A parameter taken as its reciprocal
  text: The numbers are right for the reciprocal of a parameter, as when a program takes a scale where the paper's formula has a rate.
bias_for_relative:
  title: A bias and a relative bias in each other's place
  text: The relative bias is the bias over the true value. The printed value lacks that division, or has it where the bias itself is named.
power_of_ten:
  title: A column scaled by a power of ten
  text: The numbers of a column are right but for one factor of 10, 100 or 1,000. If the paper states that factor, they are right.

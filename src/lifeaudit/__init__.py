from lifeaudit.distributions.law import distribution
from lifeaudit.estimation.batch import fit_many
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample
from lifeaudit.errors import InputError

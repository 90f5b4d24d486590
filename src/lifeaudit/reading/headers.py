"""The usual names of columns. A name makes a meaning plain; doubts.py judges without names."""

import re
import unicodedata
from functools import lru_cache


def fold(text: str) -> str:
    """Drop case, accents and outer spaces: " Süre" gives "sure"."""
    if text.isascii():
        return text.lower().strip()
    decomposed = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(c for c in decomposed if not unicodedata.combining(c)).strip()


def phrases(text: str) -> set[str]:
    """Fold each item of a list with commas: "Total, Grand total" gives a set of two."""
    return set(map(fold, text.split(",")))


TIME = phrases(
    "time, times, duration, lifetime, lifetimes, life, survival time, failure time, "
    "time to failure, ttf, futime, sure, zaman, omur"
)
# These give way to those above: `time` beside `days` is the time.
TIME_UNITS = phrases("t, hours, days, weeks, months, years, cycles, saat, gun, ay")
ANY_TIME = TIME | TIME_UNITS
EVENT = {
    "event",
    "events",
    "status",
    "failed",
    "failure",
    "fail",
    "dead",
    "death",
    "died",
    "delta",
    "δ",
    "observed",
    "fustat",
    "state",
    "olay",
    "durum",
    "ariza",
}
CENSORED = {"censored", "is censored", "right censored", "suspended", "suspension", "sansurlu"}
# Packages disagree on whether 1 in such a column is a failure.
EITHER_WAY = {"censor", "cens", "censoring", "sansur"}
CNSR = {"cnsr"}  # CDISC's: 0 is a failure
COUNT = {
    "count",
    "counts",
    "n",
    "freq",
    "frequency",
    "quantity",
    "qty",
    "units",
    "of units",
    "no of units",
    "number of units",
    "number in state",
    "adet",
    "frekans",
    "sayi",
}
# These may count a row's units, or mean something else.
MAYBE_COUNT = {
    "weight",
    "weights",
    "failures",
    "deaths",
    "number failed",
    "number of failures",
    "no of failures",
}
LOWER = {"lower", "left", "lower bound", "alt"}
UPPER = {"upper", "right", "upper bound", "ust"}
BOUNDS = ((LOWER, UPPER), ({"last inspected", "last inspection"}, {"state end time"}))  # Weibull++
START = phrases(
    "start, tstart, started, begin, entry, enter, install, installed, installation, commissioned, "
    "baslangic, baslama, kurulum, beginn, einbau, debut, inicio, inizio"
)
STOP = phrases("stop, tstop")
END = STOP | phrases(
    "end, tend, ended, exit, removed, removal, failure, failed, death, bitis, cikis, ariza, ende, "
    "ausbau, fin, fine, fim"
)
_ENTRY = {"entry", "enter", "truncation", "trunc", "t0", "ltrunc", "giris", "eintritt"}
_BESIDE_ENTRY = {"time", "age", "at", "of", "left", "delayed", "late", "t"}
_NUMBER_OF = r"(?:(?:n|no|nr|num|number|count|qty) ?(?:of )?|of )"
UNIT_COUNT = re.compile(
    rf"{_NUMBER_OF}(items|units|parts|pieces|specimens|subjects|patients|devices)"
    r"|(item|unit) count|anzahl|haufigkeit|effectifs?|frecuencia|cantidad|quantidade|aantal"
)
N_FAILED = re.compile(
    rf"{_NUMBER_OF}(events?|fail|failed|failures?|deaths?|dead)|events|failures|deaths|failed|observed"
)
N_CENSORED = re.compile(
    rf"{_NUMBER_OF}(cens|censor|lost)|{_NUMBER_OF}?(censored|suspended|suspensions|withdrawn|withdrawals)"
)
N_AT_RISK = re.compile(rf"{_NUMBER_OF}risk|{_NUMBER_OF}?at risk")
IDENTIFIER = {"", "id", "no", "i", "index", "row", "unit", "serial", "sira"}
# What may fail and be repaired, and so have several rows.
UNIT = phrases(
    "unit, serial, system, machine, engine, vehicle, device, asset, equipment, patient, subject, "
    "makine, birim, hasta"
)
PERSONAL = phrases("age, sex, gender, height, bmi, race, yas, cinsiyet")
# Usual covariates, which are neither counts nor times. An `age` may be the age at entry.
COVARIATES = (PERSONAL - {"age", "yas"}) | phrases(
    "group, grp, grup, treatment, trt, arm, rx, stage, grade, pair, litter, temp, temperature, "
    "voltage, volt, stress, dose, year, batch, shift, ecog"
)
CLINICAL = PERSONAL | phrases("trt, rx, ecog")  # any of these marks a table of patients
# These are words that a header may have among others.
COUNTING = phrases("count, counts, cnt, freq, frequency, qty, quantity, units, anzahl, adet")
REMOVING = phrases("r, ri, removed, removal, removals, withdrawn, withdrawals, scheme")
INSPECTING = phrases("inspected, examined, tested, checked")
ENTERING = _ENTRY | START
KNOWN = ANY_TIME | EVENT | CENSORED | EITHER_WAY | CNSR | COUNT | LOWER | UPPER


def names_identifier(key: str) -> bool:
    """Tell whether a header's key, such as "patient id", names the units' numbers."""
    return key in IDENTIFIER or bool(
        re.fullmatch(r"(.* )?(id|no|nr)|unnamed \d+|obs|serial number", key)
    )


def names_unit(key: str) -> bool:
    """Tell whether a header's key, such as "machine" or "engine no", names single units."""
    words = set(key.split()) - {"no", "nr", "number", "name"}
    return "id" in words or (bool(words) and words <= UNIT)


def mentions_time(key: str) -> bool:
    """Tell whether a header's key, such as "stime" or "os months", may name a length of time."""
    return bool(ANY_TIME & set(key.split()) or re.search("time|surv|days|hours|months", key))


def names_entry(key: str) -> bool:
    """Tell whether a header's key, such as "age at entry", names a late entry and nothing else."""
    words = set(key.split()) - _BESIDE_ENTRY
    return len(words) == 1 and words <= _ENTRY


@lru_cache(maxsize=4096)
def key(header: str) -> str:
    """Drop case, accents, punctuation and a unit in brackets: "Süre_2 (h)" gives "sure 2"."""
    without_unit = re.sub(r"[(\[].*[)\]]", "", fold(header[:200]))
    return " ".join(re.findall(r"[^\W_]+", without_unit))

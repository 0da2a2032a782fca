"""What a column's heading says about it: its role and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    UNKNOWN = auto()
    INTERVAL = auto()
    TIME = auto()
    HEART_RATE = auto()
    ECG = auto()
    LABEL = auto()
    #: Set where a row is bad, as Polar's `blocker` is.
    BAD_FLAG = auto()
    #: Set where a row is good, as `is_nn` is in a table of `beats`.
    GOOD_FLAG = auto()
    #: Names a recording or a person.
    KEY = auto()


@dataclass(frozen=True)
class Heading:
    role: Role = Role.UNKNOWN
    unit: str = ""
    words: frozenset[str] = frozenset()


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = {
    "ms": _words(
        "ms msec msecs msek millis millisecond milliseconds millisecondes millisekunden "
        "milisegundos millisecondi milisekundy мс"
    ),
    "s": _words(
        "s sec secs sek second seconds seconde secondes sekunde sekunden sekundy segundos secondi seconden с"
    ),
    "samples": _words("samples echantillons abtastwerte muestras campioni probki"),
    "us": _words("us μs microseconds"),
    "ns": _words("ns nanoseconds"),
    "min": _words("min minutes"),
    "uv": _words("uv μv microvolt microvolts"),
    "mv": _words("mv millivolt millivolts"),
    "v": _words("volt volts"),
}
_OTHER_UNITS = _words("mg g kg m cm km h dps rpm hz w c mmhg")
_UNIT_WORDS = frozenset().union(*_UNITS.values())
_BEAT_TO_BEAT = _words("rr rri rrs rris ibi ibis nn nni pp ppi bbi interbeat rrms rrinterval rrintervals")
_INTERVAL = _words("interval intervals intervall intervalle intervalles intervalo intervallo odstep интервал")
_FILLERS = _UNIT_WORDS | _words("beat beats heart in en pulse")
_SUMMARIES = _words(
    "mean avg average median sd std stdev max count n index pct ratio error diff delta rmssd sdnn quality "
    "status valid confidence number"
)
_TIME = _words(
    "time times timestamp timestamps t ts zeit temps czas tiempo tempo tijd aika heure uhrzeit date datetime "
    "elapsed clock cumulative cum since epoch unix время peak peaks rpeak rpeaks"
)
_HEART_RATE = _words("hr bpm heartrate pulse puls pouls fc herzfrequenz tetno чсс")
_ECG = _words("ecg ekg экг mlii mli mliii avr avl avf lead i ii iii uv μv mv voltage")
_ECG_FILLERS = _UNIT_WORDS | _words(
    "raw signal ch channel value values data amplitude v filtered clean cal ableitung kanal canal canale voie "
    "derivation derivacion derivazione odprowadzenie"
)
#: `RR` is also the rate of breathing, and Riva-Rocci's blood pressure.
_NOT_CARDIAC = _words("sys syst systolic systolisch dia diast diastolic diastolisch sbp dbp mmhg rpm brpm")
_BEATS = _words("beat beats heartbeat heartbeats heart r rpeak rpeaks qrs schlag herzschlag battement latido")
_MEASURES = _words("rmssd sdnn sdann sdsd pnn lf hf vlf lfhf sampen dfa")
_OTHER_QUANTITIES = _words(
    "step steps stride strides gait foot footstep footsteps heel strike cadence schritt schritte pas paso pasos "
    "krok kroki breath breaths inspiration expiration atemzug blink blinks saccade fixation tap taps click key "
    "keypress stroke strokes lap stimulus stim trial trigger frame spike spikes reaction response rt latency "
    "reaktionszeit qt qtc pr ptt pep lvet altitude elevation distance calories kcal price co lux power watts"
)
_LABEL = _words("label labels annotation annotations annot type symbol class code")
_BAD_FLAG = _words("blocker flag flags flaga artifact artefact artifacts artefacts interpolated ectopic")
_KEY = _words("file recording subject patient participant")
_RESULT_FILLERS = _UNIT_WORDS | _words("hrv ln log power nu value daily nightly sleep deep night last alpha")
_EVENT_FILLERS = (
    _UNIT_WORDS
    | _OTHER_UNITS
    | _TIME
    | _INTERVAL
    | _words("count number no nr index id onset duration left right side ppm")
)


@lru_cache(maxsize=1024)
def read_heading(name: str) -> Heading:
    words = _split(name[:200])
    role = _role(words, name)
    return Heading(role, _unit(name[:200], role), words)


def names_beats(heading: Heading) -> bool:
    return bool(heading.words & (_BEATS | _BEAT_TO_BEAT | _HEART_RATE | {"ecg", "ekg"}))


def names_measure(heading: Heading) -> bool:
    """Whether a heading is that of a result, such as `RMSSD (ms)`."""
    return bool(heading.words & _MEASURES) and heading.words <= _MEASURES | _SUMMARIES | _RESULT_FILLERS


def names_other_quantity(heading: Heading) -> bool:
    """Whether a heading is, like `Stride time (s)`, of something else. `Step test` may be a recording's title."""
    return bool(heading.words & _OTHER_QUANTITIES) and heading.words <= _OTHER_QUANTITIES | _EVENT_FILLERS


def is_unit(text: str) -> bool:
    """Whether a cell belongs in a row of units."""
    words = _split(text)
    return bool(re.fullmatch(r"[(\[].*[)\]]|[-%]?|'?h+:mm[:.sm]*'?", text)) or bool(
        words and words <= _UNIT_WORDS | {"bpm"}
    )


def _unit(name: str, role: Role) -> str:
    """Only in brackets, or beside a known role: the `5 min` and the `s` of `Jo's 5 min` are no units."""
    bracketed = re.search(r"[(\[]([^\d()[\]]{1,15})[)\]]", name)
    words = _split(re.sub(r"\d+ [a-zA-Z]+|'s\b", "", name))
    if role is Role.UNKNOWN and not words <= _UNIT_WORDS:
        words = _split(bracketed[1]) if bracketed else frozenset()
    if bracketed and bracketed[1] == "V":
        return "v"
    unit = next((unit for unit, spellings in _UNITS.items() if words & spellings), "")
    return unit or ("other" if words & _OTHER_UNITS else "")


def _split(name: str) -> frozenset[str]:
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name)
    plain = "".join(c for c in unicodedata.normalize("NFKD", name).lower() if not unicodedata.combining(c))
    plain = re.sub(r"(?<![a-z])([rnp])(?:[-–_ ]|-to-)\1(?![a-z])", r"\1\1", plain)
    return frozenset(re.findall(r"[^\W\d_]+", re.sub(r"inter[-_ ]beat|beat.to.beat", "interbeat", plain)))


def _role(words: frozenset[str], name: str) -> Role:
    if words == {"is", "nn"}:
        return Role.GOOD_FLAG
    if words & _BAD_FLAG and len(words) <= 2:
        return Role.BAD_FLAG
    if words & _LABEL and words <= _LABEL | _BEAT_TO_BEAT | {"beat"} and not re.search(r"\d", name):
        return Role.LABEL
    if words & _NOT_CARDIAC:
        return Role.UNKNOWN
    if words & _BEAT_TO_BEAT and not words & (_SUMMARIES | {"cumulative", "cum", "bpm", "timestamp"}):
        return Role.INTERVAL
    if (words & _INTERVAL and words <= _INTERVAL | _FILLERS) or words >= {"heart", "period"}:
        return Role.INTERVAL
    if words & _TIME:
        return Role.TIME
    if (words & _HEART_RATE or words >= {"heart", "rate"}) and "variability" not in words:
        return Role.HEART_RATE
    if (words & _ECG and words <= _ECG | _ECG_FILLERS) or re.fullmatch(r"'?V[1-6]'?", name):
        return Role.ECG
    if words & _KEY and words <= _KEY | {"id", "name"}:
        return Role.KEY
    return Role.UNKNOWN

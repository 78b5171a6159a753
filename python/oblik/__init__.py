"""A finite-state morphology compiler and analyser, with Croatian built in.

>>> import oblik
>>> oblik.load().analyze("banci")[0].lemma
'banka'
"""

from oblik._analyzer import Analyzer, load
from oblik._errors import GrammarError, OblikError, OblikWarning
from oblik._oblik import Analysis, __version__
from oblik._results import Form, Morpheme, Sentence, Token

__all__ = [
    "Analysis",
    "Analyzer",
    "Form",
    "GrammarError",
    "Morpheme",
    "OblikError",
    "OblikWarning",
    "Sentence",
    "Token",
    "__version__",
    "load",
]

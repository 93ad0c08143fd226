"""Proves and disproves termination of cycle and string rewriting, and stabilisation of ring protocols.

Each YES and NO comes with a proof that an exact checker has accepted.

>>> import cycterm
>>> cycterm.prove("ab -> ba").answer
'NO'
>>> cycterm.prove([("ab", "ba")], mode="string").answer
'YES'
"""

from ._check import check
from ._errors import InvalidProof, ReadError, ReadWarning
from ._native import VERSION as _VERSION
from ._result import Result
from ._rings import RingResult, ring
from ._rules import prove

__all__ = ["InvalidProof", "ReadError", "ReadWarning", "Result", "RingResult", "check", "prove", "ring"]
__version__: str = _VERSION

# Pickles and tracebacks then name the package, and not the files that it has today.
for _public in (InvalidProof, ReadError, ReadWarning, Result, RingResult):
    _public.__module__ = __name__
del _public

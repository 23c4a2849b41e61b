"""What `check`, `construct` and `verify` hand back."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from aetcheck.checker.document import Document
from aetcheck.checker.function.derivation import Piece
from aetcheck.checker.replay import Proof
from aetcheck.errors import InputError
from aetcheck.files import write_atomic
from aetcheck.reports.check.notebook import latex
from aetcheck.reports.check.text import report

if TYPE_CHECKING:
    from aetsolver import ConfirmationRun, Transformation


@dataclass(frozen=True)
class Condition:
    """`status` is "proved", "refuted", "undecided" or "skipped". A refuted condition has a `witness`."""

    status: str
    method: str
    witness: dict[str, Any] | None


@dataclass(frozen=True)
class Enclosure:
    """A sharp constant lies in [lo, hi]. `exact` is its closed form, where one is proved."""

    lo: float
    hi: float
    exact: str | None


@dataclass(frozen=True, repr=False)
class CheckResult:
    """A verdict with its constants and its proof. The attributes are those of the JSON document; see `to_dict`."""

    _document: Document = field(hash=False)
    _proof: Proof | None = field(default=None, compare=False)
    _pieces: tuple[Piece, ...] = field(default=(), compare=False)
    confirmation: tuple[ConfirmationRun, ...] = field(default=(), compare=False)

    @property
    def verdict(self) -> str:
        """ "certified", "rejected" or "undecided"."""
        return self._document["verdict"]

    @property
    def summary(self) -> str:
        return self._document["summary"]

    @property
    def kind(self) -> str:
        """Whether `function` is a "phi", a "p" or a "kernel"."""
        return self._document["function"]["kind"]

    @property
    def function(self) -> str:
        """The formula as it was understood, in the variable t."""
        return self._document["function"]["text"]

    @property
    def p(self) -> str | None:
        return self._document["p"]

    @property
    def n(self) -> int | None:
        """The largest problem size that the verdict is about; None for all sizes."""
        return self._document["n"]

    @property
    def conditions(self) -> dict[str, Condition]:
        return {name: Condition(**deepcopy(entry)) for name, entry in self._document["conditions"].items()}

    @property
    def xi(self) -> Enclosure | None:
        return self._enclosure("xi")

    @property
    def c_sharp(self) -> Enclosure | None:
        return self._enclosure("c_sharp")

    @property
    def r_sharp(self) -> Enclosure | None:
        return self._enclosure("r_sharp")

    @property
    def parameters(self) -> dict[str, str] | None:
        """xi, c, r, rho, eta, beta and tau as exact text; None unless the function is certified."""
        return deepcopy(self._document["parameters"])

    @property
    def rate(self) -> float | None:
        """The guaranteed rate delta, rounded down; None if there is none or it depends on a parameter."""
        return self._document["rate"]

    @property
    def construction(self) -> dict[str, Any] | None:
        """Of a constructed function: its rule, values, inputs, premises, and the rule's `guarantee`."""
        return deepcopy(self._document.get("construction"))

    def _enclosure(self, name: str) -> Enclosure | None:
        return self._document[name] and Enclosure(**self._document[name])

    def to_dict(self) -> dict[str, Any]:
        """The document that `--json` prints."""
        return deepcopy(self._document)

    def certificate(self) -> dict[str, Any]:
        """The document with its proof, which `aetcheck.verify` replays."""
        if self._proof is None:
            raise InputError("nothing was established, so there is no certificate")
        return deepcopy({**self._document, "proof": self._proof})

    def write_certificate(self, path: str | os.PathLike[str]) -> None:
        write_atomic(path, json.dumps(self.certificate(), indent=1, allow_nan=False) + "\n")

    def numpy_p(self) -> Callable[[Any], Any]:
        """p as a fast function of NumPy arrays, with full relative accuracy near t = 1."""
        from aetcheck.numeric.handout import numpy_p

        return numpy_p(self._document, self._pieces)

    def transformation(self, *, uncertified: bool = False, beta: Any = None, tau: Any = None) -> Transformation:
        """p with its certified constants, for `aetsolver`.

        With `uncertified`, any single function is handed out, with the given `beta` and `tau` and with estimates for
        the constants that are missing. No theorem covers a run with it.
        """
        from aetcheck.numeric.handout import transformation

        if self.verdict != "certified" and not uncertified:
            raise InputError(f"the function is {self.verdict}, so it has no certified parameters. {self.summary}")
        if (beta is not None or tau is not None) and not uncertified:
            raise InputError("to certify your own beta and tau, pass them to check()")
        return transformation(self._document, self._pieces, beta, tau)

    def __str__(self) -> str:
        return report(self._document)

    def __repr__(self) -> str:
        return f"<CheckResult {self.verdict}: {self.kind} = {self.function}>"

    def _repr_latex_(self) -> str:
        return latex(self._document)

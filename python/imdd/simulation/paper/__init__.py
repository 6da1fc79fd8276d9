"""The results of Karout, Agrell, Szczerba and Karlsson's paper, computed afresh."""

from .claims import Claim
from .report import Report, reproduce_paper

__all__ = ["Claim", "Report", "reproduce_paper"]

"""Explain and repair an infeasible model from a notebook or a script. The analysis is done by the infeas program.

Import this package before building the model, so that it can note the line that makes each constraint.
"""

from . import imports
from .notebook import Conflict, InfeasError, Member, Move, Repair, explain, relax

__all__ = ["Conflict", "InfeasError", "Member", "Move", "Repair", "explain", "relax"]

imports.install()

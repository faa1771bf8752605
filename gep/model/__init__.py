"""Load, probabilistic costing, money over time and limits."""

from gep.model.evaluation import Evaluation, evaluate

__all__ = ["Evaluation", "evaluate"]

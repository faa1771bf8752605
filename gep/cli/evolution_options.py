"""The options that set the evolutionary methods. Left out, each is as in the paper."""

from typing import Annotated, Any

import typer

import gep


def _option(help: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=help, metavar=metavar, rich_help_panel="Evolution", show_default=False
    )


Population = Annotated[int | None, _option("Plans that evolve; 20 a stage.", metavar="N")]
Evaluations = Annotated[int | None, _option("Plans costed in a run; 10,000 a stage.", metavar="N")]
Strategy = Annotated[
    str | None,
    _option("rand/1 (default), rand/2, best/1, best/2 or rand-to-best/1.", metavar="NAME"),
]
Crossover = Annotated[str | None, _option("binomial (default) or exponential.", metavar="NAME")]
ScaleFactor = Annotated[float | None, _option("From 0 to 2; default 0.5.", metavar="F")]
CrossoverRate = Annotated[float | None, _option("From 0 to 1; default 0.5.", metavar="CR")]
JumpingRate = Annotated[float | None, _option("From 0 to 1; default 0.3.", metavar="ZR")]
Mapping = Annotated[
    bool | None, _option("One gene a stage; on by default.", "--mapping/--no-mapping")
]
Penalty = Annotated[
    float | None,
    _option("Per cent of a random plan's cost for missing a limit by 1%; default 5.", metavar="X"),
]


def chosen(**values: Any) -> "gep.EvolutionSettings | None":
    """The settings, or None if no option was given."""
    given = any(value is not None for value in values.values())
    return gep.EvolutionSettings(**values) if given else None

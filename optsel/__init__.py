"""Choose the proven lightest, cheapest or most efficient rolling bearings for a gearbox.

The names below are the public interface. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from optsel.version import VERSION

if TYPE_CHECKING:
    from optsel.analyses.check import check
    from optsel.analyses.pareto import pareto
    from optsel.analyses.problem import build
    from optsel.analyses.solve import solve
    from optsel.analyses.top import top
    from optsel.api import batch, figures, joint, load, save, sweep
    from optsel.exchange.from_rexs import from_rexs
    from optsel.explain.why import why
    from optsel.inputs.errors import InputError
    from optsel.result.answers import Result
    from optsel.study.schema import Study

__version__ = VERSION
__all__ = [
    "InputError",
    "Result",
    "Study",
    "batch",
    "build",
    "check",
    "figures",
    "from_rexs",
    "joint",
    "load",
    "pareto",
    "save",
    "solve",
    "sweep",
    "top",
    "why",
]
_HOMES = {
    "InputError": "inputs.errors",
    "Result": "result.answers",
    "Study": "study.schema",
    "why": "explain.why",
    "from_rexs": "exchange.from_rexs",
    "build": "analyses.problem",
    **{name: f"analyses.{name}" for name in ("check", "pareto", "solve", "top")},
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'optsel' has no attribute {name!r}")
        return getattr(import_module(f"optsel.{_HOMES.get(name, 'api')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

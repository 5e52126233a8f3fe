"""The engine for each name. To add one, write its file, and name it here and in options.py."""

from typing import Any, Final

from tt.engines.engine import Engine
from tt.engines.kernel import Kernel
from tt.engines.krivine import Krivine
from tt.engines.named.closed import Closed
from tt.engines.named.renamingless import Renamingless
from tt.engines.options import Options
from tt.engines.qi.combined import Combined
from tt.engines.qi.explicit import Explicit
from tt.engines.qi.implicit import Implicit
from tt.engines.representations.reducer import Reducer
from tt.engines.representations.sigma import Sigma
from tt.engines.representations.sigma0 import Sigma0
from tt.engines.representations.sigma1 import Sigma1
from tt.engines.representations.sigma2 import Sigma2
from tt.engines.representations.suspension import Suspension
from tt.engines.representations.suspension_compose import SuspensionCompose
from tt.engines.substitution import Substitution
from tt.support.budget import Budget

CLASSES: Final[dict[str, type[Engine[Any]]]] = {
    "substitution": Substitution,
    "krivine": Krivine,
    "sigma": Sigma,
    "sigma0": Sigma0,
    "sigma1": Sigma1,
    "sigma2": Sigma2,
    "suspension": Suspension,
    "suspension-compose": SuspensionCompose,
    "implicit": Implicit,
    "explicit": Explicit,
    "combined": Combined,
    "kernel": Kernel,
    "renamingless": Renamingless,
    "closed": Closed,
}


def create(options: Options, budget: Budget) -> Engine[Any]:
    """A new engine, for one run."""
    kind = CLASSES[options.engine]
    return kind(budget, options.beta_prime) if issubclass(kind, Reducer) else kind(budget)

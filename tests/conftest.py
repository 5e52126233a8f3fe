import os

from hypothesis import HealthCheck, Phase, settings

# An internal error is then an exception, here and in every `tt` that a test starts.
os.environ["TT_DEBUG"] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=5000)
settings.register_profile(
    "short", settings.get_profile("seeded"), max_examples=5, phases=[Phase.generate]
)
settings.load_profile("seeded")

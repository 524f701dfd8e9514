"""Settings that all tests share."""

import signal

from hypothesis import HealthCheck, settings

# A job in the background ignores SIGINT, and its children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Seeded and quick: a failure repeats, and a busy machine causes none.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

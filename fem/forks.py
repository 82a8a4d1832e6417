"""A forked process has only the thread that forked, so no one would release another's locks."""

import os
from collections.abc import Callable


def in_each_fork(renew: Callable[[], None]) -> Callable[[], None]:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=renew)
    return renew

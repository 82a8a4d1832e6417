"""A forked process has only the thread that forked, so no one would release another's locks."""

import os
import sys
import threading
from collections.abc import Callable
from functools import cached_property


def in_each_fork(renew: Callable[[], None]) -> Callable[[], None]:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=renew)
    return renew


@in_each_fork
def _free_cached_properties() -> None:
    """Up to Python 3.11, each holds a lock while it computes."""
    ours = [module for name, module in list(sys.modules.items()) if name.startswith("gearstiff.")]
    classes = {c for module in ours for c in vars(module).values() if isinstance(c, type)}
    for member in (member for each in classes for member in vars(each).values()):
        if isinstance(member, cached_property) and hasattr(member, "lock"):
            member.lock = threading.RLock()

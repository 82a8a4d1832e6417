"""`cached_property` as it is from Python 3.12 on.

In 3.11 it holds one lock for all instances of a class while it computes. That makes threads wait
for each other, and hangs a process that is forked at that moment.
"""

import functools
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    cached_property = functools.cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self.attrname, self.func(instance))

"""How many cores there are to work on."""

from functools import cache

from loky import cpu_count


@cache
def cores() -> int:
    """Those that this process may use, which affinity or a container's quota can make fewer."""
    return int(cpu_count())

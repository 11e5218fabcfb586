"""The figures of a block of bearings that no load changes, kept from one rating for the next."""

from typing import Any, TypeVar

from optsel.memo import lazy
from optsel.physics.arrays import Array
from optsel.physics.families import Bearings
from optsel.rating.service import Service

T = TypeVar("T")
_MOST_STEPS = 200  # on a longer cycle they would take much memory, and save little


class unloaded(lazy[T]):
    """Marks a figure of `Running` that no load changes, as long as the temperature is stated."""

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        value = super().__get__(instance, owner)
        if instance is not None:
            instance.kept[self.name] = value
        return value


def kept_with(b: Bearings, service: Service, speed_rpm: Array) -> dict[str, Any]:
    """Return those figures of a block's last rating, if that had the same conditions and speeds."""
    if service.settings.surroundings_c is not None or len(service.duty) > _MOST_STEPS:
        return {}
    key = service.unloaded_key, speed_rpm.shape, speed_rpm.T.tobytes()
    last: tuple[object, dict[str, Any]] | None = b.looked_up.get(unloaded)
    if last is None or last[0] != key:
        last = b.looked_up[unloaded] = key, {}
    return last[1]

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType


def modules_in(package: ModuleType, *more: str | None) -> dict[str, ModuleType]:
    """Also those of further packages, given by name. All in the order of their own names."""
    packages = [package, *map(import_module, filter(None, more))]
    found = sorted((each.name, home.__name__) for home in packages for each in iter_modules(home.__path__))
    return {name: import_module(f"{home}.{name}") for name, home in found}

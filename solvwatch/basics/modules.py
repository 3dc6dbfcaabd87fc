from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType


def modules_in(package: ModuleType, *more: str | None) -> dict[str, ModuleType]:
    """Also those of further packages, given by name. All in the order of their own names."""
    return {name: import_module(path) for name, path in module_paths(package, *more).items()}


def module_paths(package: ModuleType, *more: str | None) -> dict[str, str]:
    """As `modules_in`, without importing them."""
    packages = [package, *map(import_module, filter(None, more))]
    found = sorted((each.name, home.__name__) for home in packages for each in iter_modules(home.__path__))
    return {name: f"{home}.{name}" for name, home in found}

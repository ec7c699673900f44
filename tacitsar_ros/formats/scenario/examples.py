"""The examples that come with the package."""

from pathlib import Path

from tacitsar_ros.formats.files import existing
from tacitsar_ros.settings.errors import InvalidInput


def examples_folder() -> Path:
    """pip puts it in the package, colcon under `share`, and a clone has it beside the package."""
    package = Path(__file__).parents[2]
    shared = (each / "share" / "tacitsar_ros" / "examples" for each in package.parents)
    for folder in (package / "examples", package.parent / "examples", *shared):
        if (folder / "jacksboro.yaml").is_file():
            return folder
    raise InvalidInput("This installation has no examples; install the package again.")


def find_file(name: str) -> Path:
    """The file that a parameter names; a bare name may be one of the examples."""
    if not Path(name).exists() and (example := examples_folder() / name).is_file():
        return example
    return existing(name)

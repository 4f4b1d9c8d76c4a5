"""How a tool declares itself. `--help`, the reference page and the Galaxy wrappers' tests all read this.

Nothing here may import NumPy or pyarrow: `killick --help` loads every declaration.
"""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

Role = Literal["input", "output", "output folder", "setting"]


class Option(NamedTuple):
    """A flag, or a positional argument if `flag` has no dashes.

    A setting's default must equal that of the library function's keyword of the same name. A default of None
    stands for "not given", and `help` then says what happens. `words` are accepted beside a number. An option that
    `is_list` takes several values.
    """

    flag: str
    help: str
    type: type = str
    default: Any = None
    short: str = ""
    metavar: str = ""
    role: Role = "setting"
    required: bool = False
    choices: tuple[Any, ...] = ()
    words: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    keyword: str = ""
    is_list: bool = False

    @property
    def name(self) -> str:
        """The Python name: `keyword` if given, else that of the flag."""
        return self.keyword or self.flag.lstrip("-").replace("-", "_")

    @property
    def is_positional(self) -> bool:
        return not self.flag.startswith("-")


class Call(NamedTuple):
    """Parsed arguments by `Option.name`. A file that was not given is None."""

    files: Mapping[str, Any]
    settings: Mapping[str, Any]
    threads: int

    @property
    def inputs(self) -> dict[str, Any]:
        """The files other than the output."""
        return {name: path for name, path in self.files.items() if name != "output"}


class Tool(NamedTuple):
    """A command: its help, its options, and `run`, which does the work and returns the closing summary.

    `memory_remedy` ends the sentence "Out of memory; ...".
    """

    name: str
    summary: str
    description: str
    example: str
    options: tuple[Option, ...]
    run: Callable[[Call], str]
    memory_remedy: str = "filter the table first, or use a machine with more memory"

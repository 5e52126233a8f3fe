"""What a toplevel or an editor must know of a language: where a command ends, and its words."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator

from tt.dependent.commands.libraries import available, search_path
from tt.dependent.environment import Environment
from tt.dependent.syntax import lexer
from tt.dependent.syntax.lexer import SWITCHES, Token
from tt.sigma.settings import SETTINGS, STRATEGIES, Settings
from tt.sigma.syntax import lexer as sigma_lexer
from tt.sigma.systems import SYSTEMS


class Dialect(ABC):
    suffix: str
    terminator: str
    history_file: str
    after_interrupt: str
    foreign_suffix: str  # of the files that are for the other toplevel
    foreign_advice: str

    @abstractmethod
    def tokenize(self, text: str) -> Iterator[Token]:
        """The tokens of `text`."""

    @abstractmethod
    def words_after(self, text: str) -> list[str]:
        """The words to offer after `text`."""

    def prompt(self) -> str:
        """What stands before the input."""
        return "# "

    def expand(self, line: str) -> str:
        """The command for which `line` is short, or else `line`."""
        return line

    def last_token(self, text: str) -> str:
        """An open comment counts as a token, and an empty text as ending in the terminator."""
        last = self.terminator
        for token in self.tokenize(text):
            last = token.text
        return last

    def is_complete(self, text: str) -> bool:
        """Whether `text` stops between commands, so that there is no need to wait for more."""
        return self.last_token(text) == self.terminator


class TtDialect(Dialect):
    suffix = ".tt"
    terminator = "."
    history_file = "history"
    after_interrupt = "All that was declared is still there."
    foreign_suffix = ".ls"
    foreign_advice = "the toplevel for .ls files is `tt sigma`"

    def __init__(self, environment: Environment, folder: str) -> None:
        self.environment = environment
        self.folder = folder

    def tokenize(self, text: str) -> Iterator[Token]:
        return lexer.tokenize(text)

    def words_after(self, text: str) -> list[str]:
        if re.search(r"\bRequire\s+(Import|Export)\b[^.]*\Z", text):
            return available(search_path(self.folder, self.environment.setup))
        match self.last_token(text):
            case "." | "Fail":
                return list(lexer.COMMAND_WORDS)
            case "Set" if self.is_complete(text.rstrip().removesuffix("Set")):
                return list(SWITCHES)
            case "Require":
                return ["Import"]
            case "Print":
                return ["Assumptions", *sorted(self.environment.names())]
        return [*sorted(self.environment.names()), "fun", "forall", "let", "Type"]


class SigmaDialect(Dialect):
    suffix = ".ls"
    terminator = ";"
    history_file = "sigma-history"
    after_interrupt = "The system and the settings are as they were."
    foreign_suffix = ".tt"
    foreign_advice = "the toplevel for .tt files is `tt repl`"

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def tokenize(self, text: str) -> Iterator[Token]:
        return sigma_lexer.tokenize(text)

    def words_after(self, text: str) -> list[str]:
        match self.last_token(text):
            case ";" | "Fail":
                return list(sigma_lexer.COMMAND_WORDS)
            case "System":
                return list(SYSTEMS)
            case "Trace":
                return list(STRATEGIES)
            case "Set" | "Unset":
                return list(SETTINGS)
        return sigma_lexer.KEYWORDS

    def prompt(self) -> str:
        return f"{self.settings.system.name}# "

    def expand(self, line: str) -> str:
        """A number alone picks a redex."""
        return re.sub(r"\A *([0-9]+) *;?(?=\s*\Z)", r"Step \1;", line)


def dialect_of(state: Environment | Settings, folder: str = "") -> Dialect:
    """The dialect of this state, for a text in `folder`."""
    return TtDialect(state, folder) if isinstance(state, Environment) else SigmaDialect(state)

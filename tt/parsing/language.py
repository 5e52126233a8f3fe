"""What a language offers to the front ends. `.tt` and `.ls` each fill in one `Language`."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from tt.parsing.tokens import Token
from tt.support.limits import Watchdog
from tt.support.runner import Runner
from tt.support.source import Source, text_beside
from tt.support.style import Style


class Setup(NamedTuple):
    """What holds before the first command. Each language reads the fields that concern it."""

    switches: frozenset[str] = frozenset()
    folders: tuple[str, ...] = ()  # where to look for libraries
    checked: dict[str, Any] | None = None  # libraries by their paths, if several files share them
    steps: int | None = None  # the step limit of `.ls`


class CommandWords(NamedTuple):
    """A row in a language's table of commands.

    The parser, the highlighters, completion, `Help` and the playground all read that table.
    """

    words: tuple[str, ...]  # any one of them starts the command; elsewhere they are names
    token: str  # the terminal for them in the grammar
    help: str = ""  # its lines in `Help`
    form: str | None = None  # how it is written, as a hint for a syntax error
    second_words: tuple[str, ...] = ()  # keywords that may come next, like `Import`
    declares: bool = False  # whether the next word is a new name


def tokens_by_word(table: Iterable[CommandWords]) -> dict[str, str]:
    """The terminal for each word that starts a command."""
    return {word: row.token for row in table for word in row.words}


def help_text(table: Iterable[CommandWords], module: str) -> str:
    """The file `help.txt` beside `module`, with the lines of `table` in place of `COMMANDS`."""
    lines = [line for row in table if row.help for line in row.help.split("\n")]
    commands = "\n".join(f"  {line}".rstrip() for line in lines)
    return text_beside(module, "help.txt").replace("COMMANDS", commands)


MakeRunner = Callable[[Source, Any, Style, Watchdog], Runner[Any]]
"""Makes the runner for a source, given the state that it starts from."""


class Language(NamedTuple):
    """A language of commands, as a session, a toplevel or an editor needs to know it.

    Its state is what earlier commands have left. A front end keeps that, and never looks inside.
    """

    suffix: str
    first_state: Callable[[Setup], Any]
    runner: MakeRunner
    commands: tuple[CommandWords, ...]
    keywords: list[str]
    terminator: str
    tokenize: Callable[[str], Iterator[Token]]
    # The words to complete to, given the state, the text so far, and the folder of the file.
    words_after: Callable[[Any, str, str], list[str]]
    toplevel: str  # the subcommand of `tt` that starts it
    history_file: str
    after_interrupt: str  # what the toplevel says is kept after Ctrl-C
    prompt: Callable[[Any], str] = lambda state: "# "
    expand: Callable[[str], str] = lambda line: line  # the command for which a line is short

    def is_complete(self, text: str) -> bool:
        """Whether `text` stops between commands, so that there is no need to wait for more."""
        return last_word(self.tokenize(text), self.terminator) == self.terminator


def last_word(tokens: Iterable[Token], default: str) -> str:
    """The text of the last of `tokens`. An open comment counts as a token."""
    for token in tokens:
        default = token.text
    return default

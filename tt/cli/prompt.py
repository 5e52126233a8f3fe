"""Line editing for the toplevel: several lines, history, completion, colour, Unicode input."""

import os
from collections.abc import Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import is_searching
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import Style
from typing_extensions import override

from tt.editor.completion import completions, escape_before
from tt.parsing.language import Language
from tt.parsing.symbols import SYMBOLS
from tt.render.highlight import LEXERS

# The terminal's own palette, which suits its background whether that is light or dark.
_STYLE = Style.from_dict(
    {
        "pygments.keyword": "bold ansiblue",
        "pygments.keyword.namespace": "bold ansimagenta",
        "pygments.keyword.type": "nobold ansicyan",
        "pygments.literal.number": "ansicyan",
        "pygments.operator": "ansiblue",
        "pygments.name.function": "bold",
        "pygments.comment": "italic ansigreen",
    }
)


class Prompt:
    """Reads whole commands from a terminal."""

    def __init__(self, language: Language, state: object, colour: bool) -> None:
        self._session: PromptSession[str] = PromptSession(
            lambda: language.prompt(state),
            multiline=True,
            prompt_continuation=lambda width, line, wraps: "> ".rjust(width),
            history=_history(language.history_file),
            completer=_Completer(language, state),
            complete_while_typing=False,
            reserve_space_for_menu=4,
            key_bindings=_keys(language),
            lexer=PygmentsLexer(LEXERS[language.suffix]) if colour else None,
            style=_STYLE,
            include_default_pygments_style=False,
            color_depth=None if colour else ColorDepth.MONOCHROME,
        )

    def read(self) -> str:
        """The next commands. Ctrl-C drops what was typed, and Ctrl-D raises `EOFError`."""
        try:
            return self._session.prompt()
        except KeyboardInterrupt:
            return ""


class _Completer(Completer):
    def __init__(self, language: Language, state: object) -> None:
        self._language = language
        self._state = state

    @override
    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        typed, options = completions(self._language, self._state, document.text_before_cursor)
        for label, text in options.items():
            yield Completion(text, -len(typed), None if label == text else f"{label} {text}")


def _keys(language: Language) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        # These words are not commands, but running one gives an error that says what to type.
        needs_help = buffer.text.strip() in ("help", "quit", "exit")
        if needs_help or language.is_complete(language.expand(buffer.text)):
            buffer.validate_and_handle()
        else:
            buffer.newline()

    @keys.add("tab", filter=~is_searching)
    def complete(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        escape = escape_before(buffer.document.text_before_cursor)
        if escape[1:] in SYMBOLS:
            buffer.delete_before_cursor(len(escape))
            buffer.insert_text(SYMBOLS[escape[1:]])
        elif buffer.complete_state:
            buffer.complete_next()
        elif not buffer.document.current_line_before_cursor.strip() and "\n" in buffer.text:
            buffer.insert_text("  ")
        else:
            # Completed at once, not in the background, so that keys typed ahead stay in order.
            options = list(buffer.completer.get_completions(buffer.document, CompleteEvent()))
            if len(options) == 1:
                buffer.apply_completion(options[0])
            else:
                buffer.start_completion(insert_common_part=True)

    return keys


def _history(name: str) -> History:
    """The history, kept in the user's state folder, or in memory if that cannot be written."""
    try:
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        path = state / "tt" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("a+b").close()
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(path)

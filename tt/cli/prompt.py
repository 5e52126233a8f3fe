"""Line editing for the toplevel: several lines, history, completion, colour, Unicode input."""

import os
import re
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

from tt.parsing.language import Language
from tt.parsing.symbols import ESCAPE, SYMBOLS
from tt.parsing.tokens import name_pattern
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

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        if escape := _escape(document):
            for key, symbol in SYMBOLS.items():
                if key.startswith(escape[1:]):
                    yield Completion(symbol, -len(escape), display=f"\\{key} {symbol}")
            return
        match = re.search(rf"{name_pattern()}\Z", document.current_line_before_cursor[-200:])
        word = match[0] if match else ""
        candidates = self._language.words_after(self._state, before.removesuffix(word), "")
        yield from (Completion(name, -len(word)) for name in candidates if name.startswith(word))


def _escape(document: Document) -> str | None:
    """The backslash and the key after it, if the cursor is at the end of one."""
    match = re.search(ESCAPE, document.text_before_cursor)
    return match[0] if match else None


def _keys(language: Language) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        # Whoever types one of these words is lost, and gets an error that says what to type.
        is_lost = buffer.text.strip() in ("help", "quit", "exit")
        if is_lost or language.is_complete(language.expand(buffer.text)):
            buffer.validate_and_handle()
        else:
            buffer.newline()

    @keys.add("tab", filter=~is_searching)
    def complete(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        escape = _escape(buffer.document)
        if escape and escape[1:] in SYMBOLS:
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
    """Kept in the user's state folder, or only in memory if that cannot be written."""
    try:
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        path = state / "tt" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("a+b").close()
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(path)

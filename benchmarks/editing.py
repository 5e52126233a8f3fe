"""Times `tt lsp` on a file of 10,000 lines, and prints a table for docs/performance.md.

Each figure runs from sending a message to reading its answer, over standard input and output. The
exit status is 1 if an edit at the end takes longer than its target.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from typing import Any

from run import TT, row
from workloads import library

TARGET_SECONDS = 0.2
EDIT = "an edit at the end, to its diagnostics"
DOCUMENT = {"uri": "file:///library.tt"}


class Editor:
    def __init__(self) -> None:
        self.server = subprocess.Popen([TT, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)

    def send(self, method: str, params: object, is_request: bool = False) -> None:
        assert self.server.stdin is not None
        message = {"jsonrpc": "2.0", "method": method, "params": params}
        body = json.dumps(message | {"id": 1} if is_request else message).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Any:
        """The next answer, or the next diagnostics of a finished check."""
        stream = self.server.stdout
        assert stream is not None
        length = int(stream.readline().split(b":")[1])
        while stream.readline().strip():
            pass
        body = stream.read(length)
        message = json.loads(body)
        return self.receive() if b"still checking" in body else message.get("result", message)

    def time(self, label: str, method: str, params: object, is_request: bool = False) -> Any:
        start = time.perf_counter()
        self.send(f"textDocument/{method}", params, is_request)
        answer = self.receive()
        self.seconds[label].append(time.perf_counter() - start)
        return answer


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=21, help="how many edits to make")
    runs = max(1, parser.parse_args().runs)
    editor, text = Editor(), library(500)
    editor.send("initialize", {"capabilities": {"textDocument": {"inlayHint": {}}}}, True)
    editor.receive()
    opened = DOCUMENT | {"languageId": "tt", "version": 0, "text": text}
    editor.time("opening, to the diagnostics", "didOpen", {"textDocument": opened})
    about: dict[str, object] = {"textDocument": DOCUMENT}
    tokens = editor.time("the first semantic tokens", "semanticTokens/full", about, True)
    for n in range(1, runs + 1):
        change = {"text": f"{text}Check fun x : Type 0 => x unknown_{n}."}
        params = {"textDocument": DOCUMENT | {"version": n}, "contentChanges": [change]}
        [error] = editor.time(EDIT, "didChange", params)["params"]["diagnostics"]
        assert f"unknown_{n}" in error["message"]
        since = about | {"previousResultId": tokens["resultId"]}
        tokens = editor.time("the change in the tokens", "semanticTokens/full/delta", since, True)
        place = about | {"position": {"line": text.count("\n"), "character": len("Check fun ")}}
        assert "Type 0" in editor.time("a hover there", "hover", place, True)["contents"]["value"]
    editor.server.kill()
    row("message", "median, s", "slowest, s", "target")
    row(*["---"] * 4)
    for label, seconds in editor.seconds.items():
        target = TARGET_SECONDS if label == EDIT else ""
        row(label, f"{statistics.median(seconds):.3f}", f"{max(seconds):.3f}", target)
    return 0 if statistics.median(editor.seconds[EDIT]) < TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())

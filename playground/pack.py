"""Packs the Python side of the playground into the folder that is given: `build.js` runs this.

It writes python.zip, with `tt` as a wheel has it and what that imports, and catalog.json.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
IMPORTED = ["mypy_extensions", "pygments", "typing_extensions", "wcwidth"]
UNUSED = ("bin/", "pygments/lexers/", "pygments/formatters/", "pygments/styles/")

MENU = {
    "Start here": ["playground/welcome.tt"],
    "Course exercises": ["docs/course/exercises/*.tt"],
    "Examples": ["examples/*.tt"],
    "The λσ calculi": ["examples/sigma/*.ls"],
}


def pack(installed: Path, target: Path) -> None:
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile"]
    settings = os.environ | {"TT_PURE_PYTHON": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    subprocess.run([*pip, "--target", installed, ROOT, *IMPORTED], check=True, env=settings)
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        archive.write(HERE / "src" / "bridge.py", "bridge.py")
        for path in sorted(installed.rglob("*")):
            name = path.relative_to(installed).as_posix()
            # Of a package's metadata only the licence is kept, as the rest names local folders.
            is_metadata = ".dist-info/" in name and "LICENSE" not in name
            is_unused = name.startswith(UNUSED) or is_metadata or path.suffix in (".so", ".pyd")
            if path.is_file() and not is_unused:
                archive.write(path, name)


def catalog() -> dict[str, object]:
    """The menu, and the words that the editor must know. They come from the checkout."""
    sys.path.insert(0, str(ROOT))
    from tt.parsing.symbols import SYMBOLS
    from tt.session import LANGUAGES

    files = [
        {
            "group": group,
            "name": path.name,
            "path": path.relative_to(ROOT).as_posix(),
            "text": path.read_text("utf-8"),
        }
        for group, patterns in MENU.items()
        for pattern in patterns
        for path in sorted(ROOT.glob(pattern))
    ]
    languages = {
        suffix.removeprefix("."): {
            "commands": [word for row in each.commands for word in row.words],
            "declaring": [word for row in each.commands if row.declares for word in row.words],
            "pairs": [f"{a} {b}" for r in each.commands for a in r.words for b in r.second_words],
            "keywords": each.keywords,
            "end": each.terminator,
        }
        for suffix, each in LANGUAGES.items()
    }
    return {"files": files, "languages": languages, "symbols": SYMBOLS}


def main() -> None:
    folder = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as installed:
        pack(Path(installed), folder / "python.zip")
        sys.path.append(installed)  # for what the checkout imports
        (folder / "catalog.json").write_text(json.dumps(catalog()), "utf-8")


if __name__ == "__main__":
    main()

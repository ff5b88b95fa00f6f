#!/usr/bin/env python3
"""Checks the product's #include lines against FOLDERS, and looks for cycles between modules.

A module uses those whose headers it includes, and those in its folder whose symbols it names.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may include what its first column names, and whatever the first columns of those name.
# The second column is for that folder alone.
FOLDERS = {
    "common/base":        ("libc cJSON", ""),
    "common/os":          ("base POSIX", "sockets"),
    "common/world":       ("base", ""),
    "common/bot":         ("world", ""),
    "common/protocol":    ("world net", "libsodium"),
    "common/recording":   ("protocol os", "xxHash zstd"),
    "common/net":         ("base", "inet_pton"),
    "common/udp":         ("net protocol os", "sockets inet_pton ENet GnuTLS libsodium"),
    "common/discovery":   ("udp", "sockets"),
    "common/port_map":    ("net os", "sockets natpmp miniupnpc"),
    "server/flock":       ("world", "intrinsics"),
    "server/scenario":    ("flock os", "xxHash zlib"),
    "server/game":        ("scenario bot", "xxHash"),
    "server/replication": ("game protocol net", ""),
    "server/host":        ("replication", "libsodium"),
    "server/room":        ("host", ""),
    "server/room_table":  ("room recorder", ""),
    "server/results":     ("room_table", "libsodium SQLite"),
    "server/recorder":    ("replication recording", ""),
    "server/library":     ("recorder", ""),
    "server/http":        ("udp", "sockets GnuTLS libmicrohttpd wslay zlib"),
    "server/service":     ("results http discovery port_map", "sockets"),
    "server/admin":       ("service", ""),
    "server/cli":         ("admin library", ""),
    "client/session":     ("protocol net recording", "libsodium xxHash"),
    "client/scene":       ("session cglm", ""),
    "client/input":       ("world", ""),
    "client/profile":     ("input os net protocol", ""),
    "client/assets":      ("os cglm", "assimp stb"),
    "client/ui":          ("input", "stb"),
    "client/hud":         ("ui scene profile", ""),
    "client/menu":        ("hud", ""),
    "client/render":      ("scene assets ui", "glad GLES stb"),
    "client/audio":       ("scene", "OpenAL"),
    # The client uses the server only to play alone, and to make and open farms.
    "client/local":       ("menu", "room host game scenario recorder"),
    "client/editor":      ("local", "game scenario"),
    "client/app":         ("editor render audio", "scenario"),
    "client/desktop":     ("app discovery", "scenario fontconfig GLFW libqrencode stb"),
    "client/web":         ("app", "Emscripten libsodium zlib zstd"),
}

# Each library's headers, without ".h". The first match wins.
LIBRARIES = {
    "libc": "assert|ctype|errno|float|iconv|inttypes|limits|locale|math|setjmp|"
            "std[a-z]+|strings?|time",
    "inet_pton": "arpa/inet",
    "sockets": "sys/socket|sys/un|net/.*|netinet/.*|netdb|ifaddrs|linux/errqueue",
    "POSIX": "sys/.*|dirent|fcntl|libgen|malloc|poll|pthread|signal|unistd",
    "intrinsics": "immintrin",
    "assimp": "assimp/.*",
    "cglm": "cglm/.*",
    "cJSON": "cJSON",
    "Emscripten": "emscripten/.*",
    "ENet": "enet/.*",
    "fontconfig": "fontconfig/.*",
    "glad": "glad/.*",
    "GLES": "GLES3/.*",
    "GLFW": "GLFW/.*",
    "GnuTLS": "gnutls/.*",
    "libmicrohttpd": "microhttpd",
    "libqrencode": "qrencode",
    "libsodium": "sodium",
    "miniupnpc": "miniupnpc/.*",
    "natpmp": "natpmp",
    "OpenAL": "AL/.*",
    "SQLite": "sqlite3",
    "stb": "stb_.*",
    "wslay": "wslay/.*",
    "xxHash": "xxhash",
    "zlib": "zlib",
    "zstd": "zstd",
}

TOPS = ("common", "server", "client")
ROWS = {Path(folder).name: row for folder, row in FOLDERS.items()}
INCLUDE = re.compile(r'\s*#\s*include\s*[<"](.+?)[>"]')
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'""", re.S)
# A function or a variable that other files can name, as clang-format lays it out.
DEFINITION = re.compile(r"^(?!static|typedef)\w[\w *]*?(\w+)(?:\([^;{]*\)\n{|(?:\[\w*\])* =)", re.M)
NAME = re.compile(r"(?<![\w.])(?<!->)\w+")

# A module, such as "base/text" for text.c and text.h, and the modules that it uses.
Graph = dict[str, set[str]]


def inherited(name: str) -> set[str]:
    """The name itself, and everything that the first columns lead to from it."""
    uses = ROWS[name][0].split() if name in ROWS else []
    return {name}.union(*map(inherited, uses))


def owner(header: str, root: Path) -> str | None:
    """The folder or library that a header belongs to."""
    if ".." in header:
        return None
    if any((root / top / header).is_file() for top in TOPS):
        return header.split("/")[0]
    return next((name for name, stems in LIBRARIES.items()
                 if re.fullmatch(rf"({stems})\.h", header)), None)


def module_of(path: Path) -> str:
    return "/".join(path.with_suffix("").parts[1:])


def check_file(path: Path, root: Path, graph: Graph) -> Iterator[str]:
    """Yields the file's forbidden includes, and adds its module's edges to the graph."""
    folder = "/".join(path.parts[:2])
    if folder not in FOLDERS:
        yield f"{path}: {folder} has no row in FOLDERS"
        return
    allowed = inherited(path.parts[1]) | set(FOLDERS[folder][1].split())
    module = module_of(path)
    for number, line in enumerate((root / path).read_text("utf-8").splitlines(), 1):
        if not (match := INCLUDE.match(line)):
            continue
        header, name = match[1], owner(match[1], root)
        if name is None:
            yield f'{path}:{number}: {header} is neither "folder/header.h" nor in LIBRARIES'
        elif name not in allowed:
            yield f"{path}:{number}: {folder} may not include {name} ({header})"
        if name in ROWS:
            graph.setdefault(module, set()).update({header.removesuffix(".h")} - {module})


def add_calls(sources: list[Path], root: Path, graph: Graph) -> None:
    """Adds the edges within one folder that a header shared by several .c files would hide."""
    code = {module_of(path): COMMENT_OR_STRING.sub("", (root / path).read_text("utf-8"))
            for path in sources}
    homes = {name: module for module, text in code.items() for name in DEFINITION.findall(text)}
    for module, text in code.items():
        uses = {homes[name] for name in NAME.findall(text) if name in homes}
        graph.setdefault(module, set()).update(uses - {module})


def check_cycles(graph: Graph) -> Iterator[str]:
    """Yields each cycle, and removes one of its edges to find the next."""
    while True:
        try:
            TopologicalSorter({module: sorted(uses) for module, uses in graph.items()}).prepare()
            return
        except CycleError as error:
            cycle = error.args[1][::-1]
            yield "cycle: " + " -> ".join(cycle)
            graph[cycle[0]].remove(cycle[1])


def main() -> int:
    root = Path(__file__).resolve().parents[1]
    files = sorted(path.relative_to(root) for top in TOPS for path in (root / top).rglob("*.[ch]"))
    graph: Graph = {}
    faults = [fault for path in files for fault in check_file(path, root, graph)]
    for folder in FOLDERS:
        add_calls([path for path in files if path.match(f"{folder}/*.c")], root, graph)
    faults += check_cycles(graph)
    print(*faults, f"{len(files)} files checked, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

"""Follows a page of the manual as a reader would, and fails where the page is wrong.

Usage: follow.py PAGE FOLDER

FOLDER is where the reader starts. The page's code blocks are then taken in order, those inside
HTML comments too:

- A block that begins with a file's name in a comment, such as `// src/main.rs`, is that file.
- A `diff` block that begins with `--- src/main.rs` changes that file. `@@` separates its hunks.
- In a `console` block, each line after `$ ` is run. The lines below it must be in its output, in
  that order, and `…` stands for any text. `cargo run` starts a server, which runs until a file
  changes. A command must succeed, unless a line below it begins with `error` or ends in `FAILED`.
- The lines of a `log` block must be in the running server's output.
- Any other block is only an illustration.
"""

from __future__ import annotations

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

REPOSITORY = Path(__file__).resolve().parents[2]
CRATES = {"api-error-catalog": "runtime", "api-error-catalog-middleware": "middleware"}
ADDRESS_IN_THE_PAGE = "127.0.0.1:3000"


class Mismatch(Exception):
    """The page says something that did not happen."""


@dataclass
class Block:
    line_number: int
    language: str
    lines: list[str]


@dataclass
class Command:
    text: str
    output: list[str] = field(default_factory=list)

    def should_fail(self) -> bool:
        return any(line.startswith("error") or line.endswith("FAILED") for line in self.output)


def blocks_of(page: str) -> Iterator[Block]:
    for match in re.finditer(r"^```(\w*)[^\n]*\n(.*?)^```$", page, re.MULTILINE | re.DOTALL):
        yield Block(page.count("\n", 0, match.start()) + 1, match[1], match[2].splitlines())


def commands_of(block: Block) -> list[Command]:
    commands: list[Command] = []
    for line in block.lines:
        if line.startswith("$ "):
            commands.append(Command(line[2:]))
        elif commands[-1].text.endswith("\\"):
            commands[-1].text += "\n" + line
        else:
            commands[-1].output.append(line)
    return commands


def require_lines(expected: list[str], output: str) -> None:
    remaining = iter(output.splitlines())
    for line in filter(None, map(str.strip, expected)):
        pattern = re.compile(".*".join(map(re.escape, line.split("…"))))
        if not any(pattern.fullmatch(actual.strip()) for actual in remaining):
            raise Mismatch(f"The output lacks the line\n{line}\nIt is:\n{output}")


def with_this_checkout(page: str) -> str:
    """Makes the page's dependencies on our crates point here, in place of a git URL."""
    for crate, folder in CRATES.items():
        page = re.sub(rf'\b({crate} = \{{ )git = "[^"]*"', rf"\1path = '{REPOSITORY / folder}'", page)
    return page


class Server:
    """A running `cargo run`."""

    def __init__(self, command: str, folder: Path, port: int) -> None:
        self.log: IO[bytes] = tempfile.NamedTemporaryFile("ab")
        self.process = subprocess.Popen(
            command, shell=True, cwd=folder, stdout=self.log, stderr=self.log, start_new_session=True
        )
        while self.process.poll() is None:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    return
            time.sleep(0.2)
        raise Mismatch(f"The server did not start:\n{self.output()}")

    def output(self) -> str:
        return Path(self.log.name).read_text()

    def stop(self) -> None:
        os.killpg(self.process.pid, signal.SIGTERM)
        self.process.wait()


class Reader:
    def __init__(self, folder: Path, port: int) -> None:
        self.folder = folder
        self.port = port
        self.server: Server | None = None
        self.commands_run = 0

    def follow(self, block: Block) -> None:
        first, *rest = block.lines
        if block.language == "console":
            for command in commands_of(block):
                self.run(command)
        elif block.language == "diff":
            self.change(first.removeprefix("--- "), rest)
        elif block.language == "log":
            require_lines(block.lines, self.server.output() if self.server else "")
        elif name := re.fullmatch(r"(?://|#) ([\w/.]+\.(?:rs|toml))", first):
            self.write(name[1], "\n".join(rest) + "\n")

    def write(self, name: str, text: str) -> None:
        self.stop_server()
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        if name == "Cargo.toml":
            # Starting from our lock file keeps the versions that the page's output is from.
            shutil.copy(REPOSITORY / "Cargo.lock", self.folder)

    def change(self, name: str, diff: list[str]) -> None:
        text = (self.folder / name).read_text()
        for hunk in re.split(r"^@@.*\n", "\n".join(diff) + "\n", flags=re.MULTILINE):
            lines = hunk.splitlines()
            old = "".join(line[1:] + "\n" for line in lines if not line.startswith("+"))
            new = "".join(line[1:] + "\n" for line in lines if not line.startswith("-"))
            if text.count(old) != 1:
                raise Mismatch(f"{name} has these lines {text.count(old)} times:\n{old}")
            text = text.replace(old, new)
        self.write(name, text)

    def run(self, command: Command) -> None:
        print(f"$ {command.text}", flush=True)
        self.commands_run += 1
        if command.text.startswith("cd "):
            self.folder /= command.text.removeprefix("cd ")
        elif command.text == "cargo run":
            self.stop_server()
            self.server = Server(command.text, self.folder, self.port)
            require_lines(command.output, self.server.output())
        else:
            done = subprocess.run(
                command.text,
                shell=True,
                cwd=self.folder,
                text=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            )
            if (done.returncode != 0) != command.should_fail():
                raise Mismatch(f"It ended with the status {done.returncode}:\n{done.stdout}")
            require_lines(command.output, done.stdout)

    def stop_server(self) -> None:
        if self.server:
            self.server.stop()
            self.server = None


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        port: int = listener.getsockname()[1]
        return port


def main(page: Path, folder: Path) -> None:
    os.environ.update(NO_COLOR="1", CARGO_TERM_COLOR="never", NO_PROXY="127.0.0.1", no_proxy="127.0.0.1")
    port = free_port()
    reader = Reader(folder, port)
    text = with_this_checkout(page.read_text()).replace(ADDRESS_IN_THE_PAGE, f"127.0.0.1:{port}")
    mismatches: list[str] = []
    try:
        for block in blocks_of(text):
            try:
                reader.follow(block)
            except Mismatch as mismatch:
                mismatches.append(f"{page}:{block.line_number}: {mismatch}")
    finally:
        reader.stop_server()
    if mismatches:
        sys.exit("\n\n".join(mismatches))
    if reader.commands_run == 0:
        sys.exit(f"{page} has no command to run.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

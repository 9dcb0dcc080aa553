#!/usr/bin/env python3
"""Writes the manual page and the bash, zsh and fish completions from what `beamctl --help` and its commands print.

Usage: write-help.py BEAMCTL SHARE_FOLDER

The completions are tables, so that a press of Tab does not wait for the runtime to start.
"""

import os
import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PATH_PLACEHOLDERS = {"FILE", "FOLDER", "PATH", "ARRAY", "DEVICE", "PORT"}
GENERATED = "Generated from beamctl's help by packaging/deb/write-help.py."


@dataclass
class Row:
    """A line of help for an argument, an option or a command, such as `--out <FILE>` and its description."""

    term: str
    description: str

    @property
    def names(self):
        return re.findall(r"(?:^|, )(-[\w?-]+)", self.term)

    @property
    def placeholder(self):
        found = re.search(r"<(.*)>", self.term)
        return found[1] if found else ""

    @property
    def takes_path(self):
        return self.placeholder.upper() in PATH_PLACEHOLDERS


@dataclass
class Command:
    path: list[str]
    description: str
    usage: str
    arguments: list[Row]
    options: list[Row]
    children: list["Command"]

    @property
    def title(self):
        return " ".join(["beamctl", *self.path])

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass
class Offer:
    """What can be typed at one place: any of some words, and perhaps a path."""

    words: list[str]
    takes_path: bool


def read_rows(lines):
    rows = []
    for line in lines:
        if line.startswith("   "):
            rows[-1].description += " " + line.strip()
        else:
            term, _, description = line.strip().partition("  ")
            rows.append(Row(term, description.strip()))
    return rows


def read_command(beamctl, path):
    environment = {**os.environ, "LC_ALL": "C.UTF-8"}
    text = subprocess.check_output([beamctl, *path, "--help"], encoding="utf-8", env=environment)
    sections = {}
    for heading, body in re.findall(r"^(\w[\w ]*):\n((?: .*\n|\n)*)", text, re.MULTILINE):
        sections[heading] = [line for line in body.splitlines() if line.strip()]

    child_names = [row.term.split()[0].rstrip(",") for row in read_rows(sections.get("Commands", []))]
    return Command(
        path=path,
        description=" ".join(line.strip() for line in sections["Description"]),
        usage=sections["Usage"][0].strip(),
        arguments=read_rows(sections.get("Arguments", [])),
        options=read_rows(sections["Options"]),
        children=[read_command(beamctl, [*path, name]) for name in child_names],
    )


def offer_for(row, shipped):
    """Returns the values of an option or an argument: its choices, or the shipped names that stand for a file."""
    if "|" in row.placeholder:
        return Offer(row.placeholder.split("|"), takes_path=False)
    if "--array" in row.names or row.placeholder == "ARRAY":
        return Offer(shipped["arrays"], takes_path=True)
    if "--profile" in row.names:
        return Offer(shipped["profiles"], takes_path=True)
    return Offer([], row.takes_path)


def positional_offer(command, shipped):
    offers = [offer_for(argument, shipped) for argument in command.arguments]
    words = [child.path[-1] for child in command.children] + [word for offer in offers for word in offer.words]
    return Offer(words, any(offer.takes_path for offer in offers))


def roff(text):
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return r"\&" + re.sub(r"[^\x00-\x7f]", lambda found: rf"\[u{ord(found[0]):04X}]", escaped)


def roff_rows(rows):
    for row in rows:
        term = re.sub(r"<(.*)>", r"\\fI\1\\fR", roff(row.term))

        # A list of choices can be wider than the page, so a line may break after any of them.
        term = term.replace("|", r"|\:")
        yield from [".TP", rf"\fB{term}\fR", roff(row.description)]


def manual_page(root, version):
    commands = []
    for command in list(root.walk())[1:]:
        commands += [f'.SS "{roff(command.usage)}"', roff(command.description)]
        own_options = [option for option in command.options if "--help" not in option.names]
        commands += roff_rows(command.arguments + own_options)

    built_at = time.gmtime(int(os.environ.get("SOURCE_DATE_EPOCH", time.time())))
    fields = {
        "DATE": time.strftime("%Y-%m-%d", built_at),
        "VERSION": version,
        "DESCRIPTION": roff(root.description),
        "OPTIONS": "\n".join(roff_rows(root.options)),
        "COMMANDS": "\n".join(commands),
    }
    return fill("beamctl.1.in", fields)


def shell_table(root, shipped):
    """Returns the arms of a `case` that bash and zsh share. Its keys are a command, alone or with an option."""

    def arm(keys, offer, flags=()):
        patterns = " | ".join(shlex.quote(key) for key in keys)
        paths = "yes" if offer.takes_path else "no"
        return f"        {patterns}) offered={quote_words(offer.words)} flags={quote_words(flags)} paths={paths} ;;"

    arms = []
    for command in root.walk():
        flags = [name for option in command.options for name in option.names if name.startswith("--")]
        arms.append(arm([command.title], positional_offer(command, shipped), flags))
        for option in command.options:
            if option.placeholder:
                arms.append(arm([f"{command.title} {name}" for name in option.names], offer_for(option, shipped)))
    return "\n".join(arms)


def quote_words(words):
    return shlex.quote(" ".join(words))


def fish_completion(root, shipped):
    def values(offer):
        words = f" -a {quote_words(offer.words)}" if offer.words else ""
        return words + (" -F" if offer.takes_path else " -f")

    lines = [f"# {GENERATED}"]
    for command in root.walk():
        conditions = [f"__fish_seen_subcommand_from {name}" for name in command.path]
        if command.children:
            child_names = " ".join(child.path[-1] for child in command.children)
            conditions.append(f"not __fish_seen_subcommand_from {child_names}")
        start = f"complete -c beamctl -n {shlex.quote('; and '.join(conditions))}"

        for child in command.children:
            lines.append(f"{start} -f -a {child.path[-1]} -d {shlex.quote(child.description)}")
        if not command.children:
            lines.append(start + values(positional_offer(command, shipped)))
        for option in command.options:
            names = "".join(f" -l {name[2:]}" for name in option.names if name.startswith("--"))
            value = " -r" + values(offer_for(option, shipped)) if option.placeholder else ""
            if names:
                lines.append(f"{start}{names}{value} -d {shlex.quote(option.description)}")
    return "\n".join(lines) + "\n"


def fill(template, fields):
    fields = {"GENERATED": GENERATED, **fields}
    return re.sub(r"@([A-Z]+)@", lambda found: fields[found[1]], (HERE / template).read_text())


def main(beamctl, share):
    root = read_command(beamctl, [])
    version = subprocess.check_output([beamctl, "--version"], text=True).strip().partition("+")[0]
    shipped = {
        "arrays": sorted(path.stem for path in beamctl.parent.glob("config/arrays/*.json")),
        "profiles": sorted(path.stem for path in beamctl.parent.glob("hardware-profiles/*.json")),
    }
    table = {"TABLE": shell_table(root, shipped)}
    files = {
        "man/man1/beamctl.1": manual_page(root, version),
        "bash-completion/completions/beamctl": fill("completion.bash.in", table),
        "zsh/vendor-completions/_beamctl": fill("completion.zsh.in", table),
        "fish/vendor_completions.d/beamctl.fish": fish_completion(root, shipped),
    }
    for name, text in files.items():
        (share / name).parent.mkdir(parents=True, exist_ok=True)
        (share / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))

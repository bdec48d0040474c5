"""Gives ./openapi.json to three generators, and the responses in ./sent.json to what they made.

Each generator has its default settings. Any complaint of theirs about the document is a failure.
"""

import ast
import importlib
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, TypedDict

import httpx
from pydantic import TypeAdapter


class Sent(TypedDict):
    status: int
    type: str
    body: str


DOCUMENT: dict[str, Any] = json.loads(Path("openapi.json").read_text())
COMPONENTS: dict[str, Any] = DOCUMENT.get("components", {})
SENT: list[Sent] = json.loads(Path("sent.json").read_text())


def run(*command: str, expected: str) -> None:
    """Fails if the command writes a line that `expected` does not match."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    said = done.stdout + done.stderr
    is_quiet = all(re.search(expected, line) for line in said.splitlines() if line.strip())
    assert done.returncode == 0 and is_quiet, f"{command[0]} said:\n{said}"


def letters(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())


def classes(path: Path) -> list[str]:
    return [it.name for it in ast.parse(path.read_text()).body if isinstance(it, ast.ClassDef)]


def assert_none_numbered(tool: str, names: list[str]) -> None:
    """A number that tells names apart has one digit, where a status has three."""
    numbered = [name for name in names if re.search(r"\D\d($|[A-WYZ])", name)]
    assert names and not numbered, f"{tool} numbered {numbered}"


def value_of(sent: Sent) -> Any:
    return sent["body"] if sent["type"].startswith("text/") else json.loads(sent["body"])


def openapi_python_client() -> None:
    run("openapi-python-client", "generate", "--path", "openapi.json", expected="^Generating ")
    models = Path("errors-client/errors_client/models").glob("*.py")
    assert_none_numbered("openapi-python-client", [it for path in models for it in classes(path)])

    sys.path.insert(0, "errors-client")
    client = importlib.import_module("errors_client").Client(base_url="http://api.invalid")
    for operation in ["list_orders", "list_shops"]:
        parse = importlib.import_module(f"errors_client.api.default.{operation}")._parse_response
        for sent in SENT:
            response = httpx.Response(sent["status"], text=sent["body"])
            parsed = parse(client=client, response=response)
            read = json.loads(json.dumps(parsed, default=lambda model: model.to_dict()))
            assert read == value_of(sent), f"openapi-python-client read {read} from {sent}"


def datamodel_code_generator() -> None:
    # It has notes on its own future, and on what it takes the file for.
    about_itself = "Default formatters|input.file.type|^  warnings.warn"
    run(
        "datamodel-codegen",
        "--input",
        "openapi.json",
        "--output",
        "models.py",
        expected=about_itself,
    )
    assert_none_numbered("datamodel-code-generator", classes(Path("models.py")))

    sys.path.insert(0, ".")
    models = {letters(name): it for name, it in vars(importlib.import_module("models")).items()}
    for sent in SENT:
        responses, status = COMPONENTS["responses"], str(sent["status"])
        response = responses.get(status) or responses[f"{status[0]}XX"]
        schema = response["content"][sent["type"]]["schema"]
        options = schema.get("oneOf") or schema.get("anyOf") or [schema]
        union = models[letters(options[0]["$ref"].rsplit("/")[-1])]
        for option in options[1:]:
            union |= models[letters(option["$ref"].rsplit("/")[-1])]
        TypeAdapter(union).validate_python(value_of(sent))


def openapi_typescript() -> None:
    run(
        "openapi-typescript",
        "openapi.json",
        "--output",
        "api.ts",
        expected="openapi-typescript|api.ts",
    )
    types = Path("api.ts").read_text()
    missing = [name for name in COMPONENTS.get("schemas", {}) if f" {name}: " not in types]
    assert "list_orders: {" in types and not missing, (
        f"openapi-typescript has no type for {missing}"
    )


openapi_python_client()
# It reads components alone, and utoipa's responses have none.
if COMPONENTS:
    datamodel_code_generator()
openapi_typescript()

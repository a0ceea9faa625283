"""The mutants that mutmut makes of a source file, and how to switch one on."""

import ast
import hashlib
import inspect
import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from importlib import import_module
from pathlib import Path

import libcst as cst
from mutmut.mutation.file_mutation import Mutation, create_mutations


@dataclass
class Mutant:
    path: Path  # relative to src/
    name: str  # of its function, with the class if it has one
    lines: range  # of its statement
    mutation: Mutation

    @cached_property
    def source(self):
        function = self.mutation.contained_by_top_level_function
        changed = function.deep_replace(self.mutation.original_node, self.mutation.mutated_node)
        return cst.Module([changed]).code

    @property
    def digest(self):
        return hashlib.sha256(f"{self.path}{self.source}".encode()).hexdigest()[:16]

    @cached_property
    def change(self):
        """The lines that differ, before and after."""
        function = self.mutation.contained_by_top_level_function
        sides = cst.Module([function]).code.splitlines(), self.source.splitlines()
        edits = [edit for edit in SequenceMatcher(None, *sides).get_opcodes() if edit[0] != "equal"]
        before, after = (
            " ".join(line.strip() for line in side[edits[0][at] : edits[-1][at + 1]])
            for side, at in zip(sides, (1, 3), strict=True)
        )
        return before, after

    def activate(self):
        """Change the function in place, so that every name bound to it sees the mutant."""
        original = module = import_module(module_name(self.path))
        for part in self.name.split("."):
            original = inspect.getattr_static(original, part)
        for attribute in ("fget", "func", "__func__"):
            original = getattr(original, attribute, original)
        original, defined = inspect.unwrap(original), {}
        exec("from __future__ import annotations\n" + self.source, vars(module), defined)
        mutated = defined[original.__name__]
        for attribute in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(original, attribute, getattr(mutated, attribute))


def module_name(path):
    return ".".join(path.with_suffix("").parts).removesuffix(".__init__")


def mutants_of(path, *, messages):
    """Without `messages`, leave out changes to what a failed `require` says."""
    # mutmut passes over decorated functions, so it is shown them bare.
    source = re.sub(r"(?m)^( *)@(.*[^(\n])$", r"\1#\2", ("src" / path).read_text("utf-8"))
    tree = ast.parse(source)
    statements = [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    module, mutations, *_ = create_mutations(str(path), source)
    wording = set() if messages else _wording(module)
    for mutation in mutations:
        function = mutation.contained_by_top_level_function
        if not isinstance(function, cst.FunctionDef) or _only_changes(wording, mutation):
            continue
        line = mutation.source_span.start_line
        around = [node for node in statements if node.lineno <= line <= node.end_lineno]
        owner = f"{around[0].name}." if isinstance(around[0], ast.ClassDef) else ""
        lines = range(around[-1].lineno, around[-1].end_lineno + 1)
        yield Mutant(path, owner + function.name.value, lines, mutation)


def _wording(node, inside=False):
    """The nodes within the arguments of `require` that follow its condition."""
    found = {node} if inside else set()
    is_require = isinstance(node, cst.Call) and getattr(node.func, "value", None) == "require"
    for child in node.children:
        found |= _wording(child, inside or (is_require and child in node.args[1:]))
    return found


def _only_changes(wording, mutation):
    node = mutation.original_node
    replaced = set(node.children) - set(mutation.mutated_node.children)
    return node in wording or bool(replaced and replaced <= wording)

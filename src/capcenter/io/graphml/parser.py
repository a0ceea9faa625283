"""The nodes, edges and attributes of a GraphML document, in one pass and without entities."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import NoReturn, TypeAlias
from xml.parsers import expat

from capcenter.model import limits
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_PIECE = 2**18


@dataclass(slots=True)
class Elements:
    """The nodes, or the edges."""

    names: dict[str, str] = field(default_factory=dict)  # a key's id to its attribute's name
    defaults: dict[str, str] = field(default_factory=dict)
    lines: list[int] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=dict)  # of the attributes kept

    @property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(self.names.values()))

    def column(self, name: str) -> list[str]:
        given, default = self.values[name], self.defaults.get(name, "")
        return [given.get(i, default) for i in range(len(self.lines))]


# Given the declared attributes of nodes and of edges, those of each that are worth keeping.
Choose: TypeAlias = Callable[[list[str], list[str]], tuple[Collection[str], Collection[str]]]


class Document:
    def __init__(self, name: str, text: str, choose: Choose) -> None:
        self.nodes, self.edges, self.graph = Elements(), Elements(), Elements()
        self.ids: list[str] = []
        self.sources: list[str] = []
        self.targets: list[str] = []
        self.directed: list[bool] = []
        self._name, self._choose = name, choose
        self._default_direction: bool | None = None
        self._open: list[str] = []
        self._key: tuple[list[Elements], str] = ([], "")
        self._declared: set[str] = set()
        self._text: list[str] = []
        self._keep: dict[int, str] | None = None
        self._parse(text)

    def _parse(self, text: str) -> None:
        body = text.lstrip()
        self._skipped = text.count("\n", 0, len(text) - len(body))
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = self._doctype
        parser.SkippedEntityHandler = lambda *_: self._refuse("XML entities are not expanded")
        # A parser starts a token afresh with each piece, so few pieces keep a long token linear.
        step = max(_PIECE, len(body) // 64)
        try:
            for start in range(0, len(body), step):
                checkpoint()
                parser.Parse(body[start : start + step], False)
            parser.Parse("", True)
        except expat.ExpatError as error:
            place = f"{self._name}, line {error.lineno + self._skipped}"
            cause = expat.ErrorString(error.code)
            raise InputError(f"{place}: this is not well-formed XML ({cause})") from None
        if not self.ids:
            raise InputError(f"{self._name}: the graph has no nodes")

    def _refuse(self, cause: str) -> NoReturn:
        line = self._parser.CurrentLineNumber + self._skipped
        raise InputError(f"{self._name}, line {line}: {cause}")

    def _doctype(self, name: str, system: str | None, public: str | None, defines: bool) -> None:
        if defines:
            self._refuse("XML entities are not expanded; remove the DOCTYPE's declarations")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self._open[-1] if self._open else None
        self._open.append(tag)
        if len(self._open) > limits.XML_DEPTH.most:
            limits.XML_DEPTH.check(len(self._open), self._name)
        try:
            if parent is None and tag != "graphml":
                self._refuse(f"this is XML, but its root is {shown(tag)} and not 'graphml'")
            elif tag == "data" and parent in ("node", "edge") and len(self._open) == 4:
                self._start_data(self.nodes if parent == "node" else self.edges, attributes["key"])
            elif parent == "graph" and len(self._open) == 3:
                self._start_member(tag, attributes)
            elif tag == "graph" and parent in ("graphml", "node", "edge"):
                self._start_graph(attributes)
            elif tag == "key" and parent == "graphml":
                self._start_key(attributes)
            elif tag == "default" and parent == "key":
                self._collect()
        except KeyError as missing:
            self._refuse(f"this {tag} has no {missing}")

    def _start_key(self, attributes: dict[str, str]) -> None:
        if self._default_direction is not None:
            self._refuse("keys must come before the graph")
        key, domain = attributes["id"], attributes.get("for", "all")
        self._declared.add(key)
        kinds = {"node": self.nodes, "edge": self.edges, "graph": self.graph}
        is_drawing = "yfiles.type" in attributes
        owners = [kinds[kind] for kind in kinds if domain in (kind, "all") and not is_drawing]
        self._key = owners, attributes.get("attr.name", key).strip()
        for elements in owners:
            elements.names[key] = self._key[1]

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self._default_direction is not None:
            self._refuse("a file with several or nested graphs is not supported")
        direction = attributes.get("edgedefault", "").strip().lower()
        if direction not in ("directed", "undirected"):
            self._refuse("the graph needs edgedefault='directed' or 'undirected'")
        self._default_direction = direction == "directed"
        kept = self._choose(self.nodes.attributes, self.edges.attributes)
        for elements, names in zip((self.nodes, self.edges), kept, strict=True):
            elements.values = {name: {} for name in names}

    def _start_member(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._parser.CurrentLineNumber + self._skipped
        if tag == "node":
            self.ids.append(attributes["id"].strip())
            self.nodes.lines.append(line)
            limits.NODES.check(len(self.ids), self._name)
        elif tag == "edge":
            self.sources.append(attributes["source"].strip())
            self.targets.append(attributes["target"].strip())
            stated = attributes.get("directed", str(self._default_direction)).strip().lower()
            if stated not in ("true", "1", "false", "0"):
                self._refuse(f"directed must be true or false, not {shown(stated)}")
            self.directed.append(stated in ("true", "1"))
            self.edges.lines.append(line)
            limits.EDGES.check(len(self.sources), self._name)
        elif tag == "hyperedge":
            self._refuse("hyperedges are not supported")

    def _start_data(self, elements: Elements, key: str) -> None:
        if key not in self._declared:
            self._refuse(f"the key {shown(key)} is not declared")
        self._keep = elements.values.get(elements.names.get(key, ""))
        if self._keep is not None:
            if len(elements.lines) - 1 in self._keep:
                self._refuse(f"{shown(elements.names[key])} is given twice")
            self._collect()

    def _collect(self) -> None:
        self._text.clear()
        self._parser.CharacterDataHandler = self._text.append

    def _end(self, _: str) -> None:
        tag = self._open.pop()
        if self._keep is not None and len(self._open) == 3:
            elements = self.nodes if self._open[-1] == "node" else self.edges
            self._keep[len(elements.lines) - 1] = "".join(self._text).strip()
            self._keep = self._parser.CharacterDataHandler = None
        elif tag == "default" and self._open[-1] == "key":
            for elements in self._key[0]:
                elements.defaults[self._key[1]] = "".join(self._text).strip()
            self._parser.CharacterDataHandler = None

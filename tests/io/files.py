"""Files in memory, and what an instance read from one says."""

from io import BytesIO

import openpyxl

from capcenter.io.options import Options
from capcenter.io.reading import load
from capcenter.io.text.source import Source


def source(content, name="file"):
    return Source(name, content.encode() if isinstance(content, str) else content)


def loaded(content, sites=None, clients=None, capacity=9, **options):
    files = {"sites": sites, "clients": clients}
    names = {name: name for name, text in files.items() if text is not None}
    given = Options(capacity=capacity, **names, **options)
    return load(source(content), given, lambda name: source(files[name], name))


def instance(content, **options):
    return loaded(content, **options)


def notices(content, **options):
    return "\n".join(loaded(content, **options).notices)


def distances(read):
    return [[read.distance(client, site) for site in read.sites] for client in read.clients]


def facts(read):
    return read.clients, read.sites, dict(read.capacity), dict(read.copies), distances(read)


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit is not None:
        edit(book)
    saved = BytesIO()
    book.save(saved)
    return saved.getvalue()

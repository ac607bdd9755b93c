"""Loads ZIP archives of linked tables into SQLite, and prints the records that joining them gives.

It knows only datapackage.json and the conventions in docs/linked-tables.md. Cells are read as they
are written with `exact`: JSON if they parse, and missing if they are empty.
"""
import csv, io, json, re, sqlite3, sys, zipfile

def keys_of(name):
    return [re.sub(r"\\(.)", r"\1", key) for key in re.findall(r"(?:^|\.)((?:\\.|[^.\\])*)", name, re.S)]

def value_of(cell):
    try:
        return json.loads(cell, parse_constant=lambda word: word)
    except ValueError:
        return cell

def put(record, keys, value):
    for key in keys[:-1]:
        record = record.setdefault(key, {})
    record[keys[-1]] = value

def join(path):
    csv.field_size_limit(1 << 30)
    archive = zipfile.ZipFile(path)
    tables = json.loads(archive.read("datapackage.json"))["resources"]
    db = sqlite3.connect(":memory:")
    db.execute("pragma foreign_keys = on")
    number = {table["name"]: i for i, table in enumerate(tables)}
    for i, table in enumerate(tables):
        header, *rows = csv.reader(io.StringIO(archive.read(table["path"]).decode("utf-8-sig"), newline=""))
        assert header == [field["name"] for field in table["schema"]["fields"]]
        keys = table["schema"].get("foreignKeys")
        table["header"], table["parent"] = header, keys and number[keys[0]["reference"]["resource"]]
        columns = ["c0 integer primary key"] + [f"c{c} text" for c in range(1, len(header))]
        if keys:
            columns[1] = f"c1 integer not null references t{table['parent']}"
        db.execute(f"create table t{i} ({', '.join(columns)})")
        db.executemany(f"insert into t{i} values ({', '.join('?' * len(header))})", rows)
        if keys:
            db.execute(f"create index i{i} on t{i} (c1)")

    def build(i, row):
        table = tables[i]
        first = 1 if table["parent"] is None else 3
        cells = {name: cell for name, cell in list(zip(table["header"], row))[first:] if cell != ""}
        for field in table["schema"]["fields"]:
            if "description" in field and field["name"] in cells:
                return value_of(cells[field["name"]])
        record = {}
        for name, cell in cells.items():
            put(record, keys_of(name), value_of(cell))
        for j, child in enumerate(tables):
            if child["parent"] != i:
                continue
            rows = db.execute(f"select c.* from t{i} p join t{j} c on c.c1 = p.c0 where p.c0 = ? order by c.c0", [row[0]]).fetchall()
            if not rows:
                continue
            if child["header"][2] == "_key":
                children = {str(value_of(it[2])): build(j, it) for it in rows}
            else:
                assert [int(it[2]) for it in rows] == list(range(len(rows)))
                children = [build(j, it) for it in rows]
            below = child["title"] if table["parent"] is None else child["title"][len(table["title"]) + 1:]
            if child["title"] == table["title"] and table["parent"] is not None:
                return children
            put(record, keys_of(below), children)
        return record

    return [build(0, row) for row in db.execute("select * from t0 order by c0").fetchall()]

print(json.dumps([join(path) for path in sys.argv[1:]]))

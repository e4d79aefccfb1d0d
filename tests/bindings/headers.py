"""What the C headers declare, as the C compiler lays it out."""
import os, re, subprocess, tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
TEXT = re.sub(r"/\*.*?\*/", "", "".join(p.read_text() for p in sorted(TOP.glob("include/mecs/*.h"))), flags=re.S)


def declared(declaration):
    """The type, and the name and dimensions of each thing in it."""
    declaration = re.sub(r"\(\*(\w+)\)\(.*", r"_fn \1", " ".join(declaration.split()))
    first, *rest = declaration.split(",")
    kind, name = re.match(r"(.*?)(\w+(?:\[\d+\])*)$", first.strip()).groups()
    return [(kind.strip(), re.search(r"\w+", n)[0], re.findall(r"\[(\d+)\]", n)) for n in [name, *rest]]


STRUCTS = {name: [field for d in body.split(";")[:-1] for field in declared(d)]
           for name, body in re.findall(r"typedef struct (mecs_\w+) \{(.*?)\}", TEXT, re.S)}
ENUMS = {name: re.findall(r"(MECS_\w+) =\s+(\d+)", body) for name, body in re.findall(r"typedef enum (\w+) \{(.*?)\}", TEXT, re.S)}
CONSTANTS = {name: int(value) for name, value in
             [*sum(ENUMS.values(), []), *re.findall(r"#define (MECS_\w+) \(?(-?\d+)\)?\s*\n", TEXT)]}
FUNCTIONS = {name: (result.strip(), [declared(a)[0] for a in arguments.split(",") if a != "void"])
             for result, name, arguments in re.findall(r"\nMECS_API ([^(;]*?)(mecs_\w+)\((.*?)\);", TEXT, re.S)}


def output_of(compiler, suffix, source, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a" + suffix).write_text(source)
        subprocess.run([*compiler.split(), *arguments, "a" + suffix, "-o", "a"], cwd=folder, check=True)
        return subprocess.run([folder + "/a"], cwd=folder, check=True, capture_output=True, text=True).stdout


def kind_of(c_type):
    return ("real" if c_type == "double" else "address" if "*" in c_type or c_type.endswith("_fn") else
            "struct" if c_type in STRUCTS else "void" if c_type == "void" else "integer")


def layouts():
    """The size of each struct, and the offset and the size of each field."""
    lines = [f'printf("%zu\\n", sizeof({s}));' + "".join(
        f'printf("%zu %zu\\n", offsetof({s}, {f}), sizeof(({s} *)0)->{f});' for _, f, _ in fields) for s, fields in STRUCTS.items()]
    source = "#include <mecs/mecs.h>\n#include <stdio.h>\nint main(void) {" + "\n".join(lines) + "}"
    numbers = iter(map(int, output_of(os.environ.get("CC", "cc"), ".c", source, f"-I{TOP}/include").split()))
    return {s: (next(numbers), [(f, next(numbers), next(numbers)) for _, f, _ in fields]) for s, fields in STRUCTS.items()}

"""The Python and the Fortran types are those of the C headers."""
import ctypes, os, re, shutil, subprocess, tempfile, unittest

from headers import CONSTANTS, ENUMS, FUNCTIONS, STRUCTS, TOP, kind_of, layouts, output_of, declared
from mecs import _structs

FORTRAN, MODULE = os.environ.get("FORTRAN", "gfortran"), str(TOP / "lib/bindings/fortran/mecs.f90")


class Python(unittest.TestCase):
    def test_structs(self):
        exact = layouts()
        self.assertEqual({"mecs_" + name for name in _structs.STRUCTS}, set(STRUCTS) - {"mecs_allocator"})
        for name, struct in _structs.STRUCTS.items():
            fields = [(f, getattr(struct, f).offset, getattr(struct, f).size) for f, _ in struct._fields_]
            self.assertEqual((ctypes.sizeof(struct), fields), exact["mecs_" + name])
            self.assertEqual(["double" in kind.__name__ for _, kind in struct._fields_],
                             [kind == "double" for kind, _, _ in STRUCTS["mecs_" + name]])

    def test_words(self):
        for name in ("ordering", "counter", "fault", "topology", "channel", "qcd_splitting", "partners", "border"):
            self.assertEqual(len(_structs.WORDS[name]), len(ENUMS["mecs_" + name]))
            for word, (constant, _) in zip(_structs.WORDS[name], ENUMS["mecs_" + name]):
                self.assertIn(word.upper().replace("-", "_"), constant)


@unittest.skipUnless(shutil.which(FORTRAN), f"there is no {FORTRAN}")
class Fortran(unittest.TestCase):
    def test_types_and_constants(self):
        library = os.path.dirname(os.environ["MECS_LIBRARY"])
        lines = [f"type({s}), target :: a_{s[5:]}" for s in STRUCTS] + ["real(c_double) :: is_real"]
        for s, fields in STRUCTS.items():
            lines.append(f"print *, c_sizeof(a_{s[5:]})")
            for kind, f, _ in fields:
                field = f"a_{s[5:]}%{f}"
                lines.append(f"print *, loc({field}) - loc(a_{s[5:]}), sizeof({field})")
                if kind_of(kind) == "real":  # neither compiles for the other kind
                    lines.append(f"is_real = epsilon({field})")
                elif kind_of(kind) == "integer" and kind != "char":
                    lines.append(f"is_real = bit_size({field})")
        source = "\n".join(["use mecs", "implicit none", *lines, *(f"print *, {c}" for c in CONSTANTS), "end"])
        found = output_of(FORTRAN, ".f90", source, MODULE, "-ffree-line-length-none", "-Wl,--no-as-needed",
                          f"-L{library}", "-lmecs", f"-Wl,-rpath,{library}")
        exact = [n for size, fields in layouts().values() for n in [size, *(n for field in fields for n in field[1:])]]
        self.assertEqual(list(map(int, found.split())), exact + list(CONSTANTS.values()))

    def test_functions(self):
        def passed_as(c_type):
            wide = re.search(r"long|size_t|int64", c_type) is not None
            return (kind_of(c_type), wide and kind_of(c_type) == "integer")

        with tempfile.TemporaryDirectory() as folder:
            text = subprocess.run([FORTRAN, "-fc-prototypes", "-fsyntax-only", MODULE], cwd=folder, check=True,
                                  capture_output=True, text=True).stdout
        theirs = {name: [result.strip(), *(declared(a)[0][0] for a in arguments.split(",") if a)]
                  for result, name, arguments in re.findall(r"^(.*?)(mecs_\w+) \((.*)\);", text, re.M)}
        for name, (result, arguments) in FUNCTIONS.items():
            self.assertEqual(list(map(passed_as, theirs[name])),
                             [passed_as(kind) for kind in [result, *(a[0] for a in arguments)]], name)

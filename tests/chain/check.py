"""usage: check.py BUILD [NAME...]

Pythia, Rivet, YODA and LHAPDF read what mecs writes, and confirm its numbers."""
import math
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lhapdf
import yoda

BUILD = Path(sys.argv[1]).resolve()
CASES = Path("tests/cases").resolve()
DATA = Path(os.environ.get("MECS_DATA", "../shared/data")).resolve()
PDF = ["--pdf", DATA / "pdf/CT14lo"] if (DATA / "pdf/CT14lo").exists() else []
failures = []


def check(good, what):
    print(("ok    " if good else "FAIL  ") + what, flush=True)
    if not good:
        failures.append(what)


def worse(a, b):
    return math.inf if math.isnan(b) else max(a, b)


def public(pattern):
    found = sorted(DATA.glob(pattern))
    if not found:
        print(f"skipped: {pattern} is not in MECS_DATA or ../shared/data")
    return found


def call(*words, text=None):
    done = subprocess.run([str(w) for w in words], input=text, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        sys.exit(f"{words} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout + done.stderr


def mecs(*words):
    return call(BUILD / "mecs-run", *words)


def rivet(analyses, *words):
    """Returns the objects of mecs and those of Rivet, for the same events."""
    mecs(*words, "--hepmc", "events.hepmc.gz", "--yoda", "own.yoda")
    call("rivet", "-q", "--ignore-beams", "-a", analyses, "-o", "rivet.yoda", "events.hepmc.gz")
    return yoda.read("own.yoda"), yoda.read("rivet.yoda")


def hadronise(numbered):
    place, (name, job) = numbered
    showered = f"showered-{place}.lhe"
    log = mecs(*job, *PDF, "--threads", 1, "--lhe-out", showered)
    events = int(re.search(r"^events +(\d+)", log, re.M)[1])
    sigma = float(re.search(r"^cross-section +(\S+)", log, re.M)[1])
    _, hadronised, found = call(BUILD / "hadronise", showered).splitlines()[-1].split()
    os.remove(showered)
    return name, events, int(hadronised), float(found) / sigma


def pythia_hadronises_our_events():
    jobs = [(kind, [kind, "--events", 2000]) for kind in ("ee", "dis", "dy")]
    jobs += [(n, ["lhe", CASES / f"{n}.lhe", "--repeat", 1000]) for n in ("massless-b", "slha-header")]
    for path in public("lhe/*"):
        events = int(re.search(r"^events +(\d+)", mecs("lhe", path, "--events", 1000), re.M)[1])
        repeat = math.ceil(1000 / events)  # whole repeats, or the mean weight would differ
        jobs.append((path.name, ["lhe", path, "--repeat", repeat, "--events", repeat * events]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, events, hadronised, ratio in pool.map(hadronise, enumerate(jobs)):
            check(hadronised >= 0.999 * events and abs(ratio - 1) < 2e-3,
                  f"Pythia hadronises {hadronised} of {events} of {name}, at {ratio:.4f} of our cross-section")


def pythia_takes_our_shower():
    jobs = [("ee", 10000), ("dy", 10000), ("tt", 300)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (name, events), log in zip(jobs, pool.map(lambda job: call(BUILD / "pythia_host", *job), jobs)):
            errors = {text: int(times) for times, text in re.findall(r"(\d+) +((?:Error|Abort) .*?) *\|", log)}
            # Pythia draws a string again in about one top pair of 10,000. That event is not lost.
            retry = ("stuck in joining", "hadronLevel failed; try again") if name == "tt" else ()
            check(f"{events} events hadronised" in log
                  and all(text.endswith(retry) and times == 1 for text, times in errors.items()),
                  f"with mecs as its shower, Pythia makes {events} events of {name} with "
                  + ("at most one string drawn again" if retry else "no error"))


def same_bins(own, theirs, name, paths):
    weights = [p[len(name):] for p in own if re.fullmatch(re.escape(name) + r"(\[.*)?", p)]
    worst, compared = 0, 0
    for weight in weights:
        ours, parts = own[name + weight], [theirs["/RAW" + p + weight] for p in paths]
        for bins in zip(*(h.bins() for h in parts)):
            low, high = bins[0].xMin(), bins[0].xMax()
            if low > ours.xMin() - 1e-6 and high < ours.xMax() + 1e-6:
                value = sum(b.sumW() for b in ours.bins() if low < b.xMid() < high)
                worst = worse(worst, abs(sum(b.sumW() for b in bins) - value) / max(abs(value), 1))
                compared += value != 0
        if "shower_scale" not in weight:
            worst = worse(worst, abs(theirs["/_XSEC" + weight].val() / own["/_XSEC" + weight].point(0).x() - 1))
        worst = worse(worst, abs(theirs["/RAW/_EVTCOUNT" + weight].sumW() / own["/_EVTCOUNT" + weight].sumW() - 1))
    check(worst < 2e-6 and compared > 20 * len(weights) > 20,  # Rivet prints seven digits
          f"Rivet has our {name} and totals within {worst:.0e}, in {compared} bins of {len(weights)} weights")


def rivet_has_our_histograms():
    y23 = "/MECS/minus_ln_y23", ["/ALEPH_2004_I636645/d157-x01-y01"]
    z_pt = "/MECS/z_pt", [f"/ATLAS_2014_I1300647/d01-x01-y0{k}" for k in (1, 2)]
    varied = "--vary-scale", "0.5,2"
    for job in (["ee", "--energy", 91.2, "--events", 4000],
                ["lhe", CASES / "file-weights-missing-from-yoda.lhe", "--repeat", 2000]):
        same_bins(*rivet("ALEPH_2004_I636645", *job, *varied), *y23)
    for job in (["dy", "--events", 6000],
                ["lhe", CASES / "weight-cross-sections.lhe", "--repeat", 2000, "--beams", "3500,3500"]):
        same_bins(*rivet("ATLAS_2014_I1300647", *job, *PDF, *varied), *z_pt)


def rivet_finds_what_is_in_our_events():
    for path in public("lhe/*ttbar*"):
        _, found = rivet("MC_PARTONICTOPS,MC_PDFS", "lhe", path, *PDF, "--events", 100)
        tops = found["/RAW/MC_PARTONICTOPS/t_all_n"]
        check(tops.binAt(2).numEntries() == 100, f"Rivet finds two tops in each event of {path.name}")
        check(found["/RAW/MC_PDFS/PdfX"].numEntries(False) == 200, "and fills MC_PDFS with two x each")
    for name in ("tau-decayed-in-file", "tau-helicity"):
        _, found = rivet("MC_TAUS", "lhe", CASES / f"{name}.lhe", "--repeat", 10)
        taus = found["/RAW/MC_TAUS/tau_multi_exclusive"]
        check(taus.binAt(2).numEntries() == 10, f"Rivet finds two taus in each event of {name}")
    _, found = rivet("MC_XS", "lhe", CASES / "beam-energy-spread.lhe")
    check(found["/RAW/_EVTCOUNT"].numEntries() == 3, "Rivet takes beams with a spread in energy")


def yoda_reads_merged_shards():
    Path("odd.lhe").write_text((CASES / "weight-cross-sections.lhe").read_text()
                               .replace("<header>", "<header>\nBEGIN YODA_COUNTER /x\n# END ").replace("'up'", "'a: END #b'"))
    for seed in (1, 2):
        mecs("lhe", "odd.lhe", "--repeat", 50, "--seed", seed, "--yoda", f"{seed}.yoda")
    mecs("merge", "sum.yoda.gz", "1.yoda", "2.yoda")
    read = yoda.read("sum.yoda.gz")
    check(read["/MECS/boson_pt[a:_END_#b]"].sumW() == 1600 and read["/_XSEC[down]"].point(0).x() == 13,
          "YODA reads a merged file with an odd header and an odd weight")


def as_a_set(grid):
    """LHAPDF wants a folder of the set's name, and an .info file."""
    name = grid.stem.removesuffix("_0000")
    folder = Path("sets", name)
    folder.mkdir(parents=True)
    shutil.copy(grid, folder / f"{name}_0000.dat")
    lines = [line for line in grid.read_text().split("---")[1].splitlines() if line.strip()]
    info = grid.with_name(name + ".info")
    given = info.read_text() if info.exists() else f"Flavors: [{', '.join(lines[2].split())}]\n"
    coupling = "" if "AlphaS_Type" in given else ("AlphaS_Type: analytic\nAlphaS_OrderQCD: 1\n"
                                                  "AlphaS_Lambda3: 0.3\nAlphaS_Lambda4: 0.3\nAlphaS_Lambda5: 0.2\n")
    (folder / f"{name}.info").write_text(given + coupling)
    return name, [float(x) for x in lines[0].split()], [float(q) for q in lines[1].split()]


def lhapdf_has_our_densities():
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(Path("sets").resolve()))
    draw = random.Random(1)
    for grid in [CASES / "grid-two-q-knots.dat", *public("pdf/*/*_0000.dat")]:
        name, xs, qs = as_a_set(grid)
        points = [(10**draw.uniform(-11, 0), 10**draw.uniform(-2, 13)) for _ in range(4000)]
        points += [(draw.uniform(0.5, 1), 10**draw.uniform(-1, 3)) for _ in range(1000)]
        points += [(x, q * q) for x in (xs[0], xs[7 % len(xs)], 1) for q in qs]
        rows = call(BUILD / "tests/chain/densities", grid, text="".join(f"{x!r} {q2!r}\n" for x, q2 in points))
        theirs, worst = lhapdf.mkPDF(name, 0), 0
        for (x, q2), row in zip(points, rows.splitlines(), strict=True):
            wanted = [theirs.xfxQ2(code or 21, x, q2) for code in range(-6, 7)]
            for value, want in zip(map(float, row.split()), wanted, strict=True):
                worst = worse(worst, abs(value - want) / max(abs(want), 1e-4) if math.isfinite(want) else 0)
        check(worst < 1e-10, f"LHAPDF has our {name} within {worst:.0e}, at {len(points)} points in and out of its grid")


with tempfile.TemporaryDirectory() as work:
    os.chdir(work)
    for part in (lhapdf_has_our_densities, yoda_reads_merged_shards, rivet_has_our_histograms,
                 rivet_finds_what_is_in_our_events, pythia_hadronises_our_events, pythia_takes_our_shower):
        if len(sys.argv) == 2 or any(name in part.__name__ for name in sys.argv[2:]):
            part()
sys.exit(f"{len(failures)} checks failed" if failures else 0)

"""The Python package, as a user meets it."""
import copy, gc, gzip, importlib.util, io, os, pickle, shutil, subprocess, tempfile, threading, unittest
from pathlib import Path
from unittest import mock

import numpy as np

import mecs

TOP = Path(__file__).resolve().parents[2]
CASES, SAMPLE = TOP / "tests/cases", TOP / "tests/io/sample.lhe"
RUN = os.path.join(os.path.dirname(os.environ["MECS_LIBRARY"]), "mecs-run")
PROTON, EE = mecs.Pdf("demonstration"), mecs.Generator("ee", flavour=1)


def lines_of(text, start):
    return [line for line in text.splitlines() if line.startswith(start)]


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)


class Files(InFolder):
    def test_a_file_gives_the_events_of_mecs_run(self):
        for name in ("scales-tag", "powheg-compact-weights", "same-seed-a", "tau-decayed-in-file"):
            path, shower = CASES / f"{name}.lhe", mecs.Shower("nll", 7, PROTON, give_masses=1, variations=[2])
            (self.folder / "in.gz").write_bytes(gzip.compress(path.read_bytes()))
            with mecs.Reader(self.folder / "in.gz", batch=2) as reader, \
                    mecs.Writer(self.folder / "a.hepmc.gz", reader, shower) as out:
                for hard in reader:
                    out.write(shower.run(hard))
            theirs = subprocess.run([RUN, "lhe", path, "--shower", "nll", "--seed", "7", "--vary-scale", "2", "--hepmc", "-"],
                                    check=True, capture_output=True, text=True).stdout
            ours = gzip.decompress((self.folder / "a.hepmc.gz").read_bytes()).decode()
            self.assertGreater(len(lines_of(ours, "P ")), 4)
            for start in "PVW":
                self.assertEqual(lines_of(ours, start + " "), lines_of(theirs, start + " "), name)

    def test_generated_events_read_back(self):
        hard = mecs.Generator("dy", 13000, PROTON).events(3000)
        with mecs.Writer(self.folder / "a.lhe") as out:
            out.write(hard)
        back = mecs.read(self.folder / "a.lhe")
        np.testing.assert_array_equal(back.particles, hard.particles)
        np.testing.assert_array_equal(back.info["beam_energy"], 6500)

    def test_the_events_before_damage_are_given(self):
        whole = (CASES / "same-seed-a.lhe").read_bytes()
        packed = gzip.compress(whole[:whole.index(b"<event")] + whole[whole.index(b"<event"):whole.rindex(b"</Les")] * 400)
        (self.folder / "a.gz").write_bytes(packed[:len(packed) // 2])
        for file, failure in ((io.BytesIO(whole[:-200]), mecs.Error), (self.folder / "a.gz", EOFError)):
            given = 0
            with self.assertRaises(failure), mecs.Reader(file) as reader:
                for events in reader:
                    given += len(events)
            self.assertGreater(given, 10)
        damaged = whole.decode().replace("<event>\n", "<event>\nwords\n", 1)
        self.assertEqual(len(mecs.read(io.StringIO(damaged), skip_bad=1)), whole.count(b"</event>") - 1)

    def test_densities_are_found_as_mecs_run_finds_them(self):
        (self.folder / "Set").mkdir()
        (self.folder / "Set/Set.info").write_text("SetIndex: 900\n")
        grid = (TOP / "tests/fuzz/seeds/grid/small.dat").read_bytes()
        (self.folder / "Set/Set_0000.dat").write_bytes(grid)
        (self.folder / "Set/Set_0001.dat.gz").write_bytes(gzip.compress(grid))
        expected = mecs.Pdf(TOP / "tests/fuzz/seeds/grid/small.dat")([0.1, 0.3], 10)
        self.assertTrue(expected.shape == (2, 13) and expected.any())
        with mock.patch.dict(os.environ, LHAPDF_DATA_PATH=f"{self.folder}::"):
            for name in ("Set", "Set/1", 901, "900", self.folder / "Set", str(self.folder / "Set/Set.info")):
                np.testing.assert_array_equal(mecs.Pdf(name)([0.1, 0.3], 10), expected)
            for name in ("Other", "Set/2", 899):
                self.assertRaises(FileNotFoundError, mecs.Pdf, name)


class Events(unittest.TestCase):
    def test_they_are_a_sequence_of_columns(self):
        events = mecs.Shower(history=True, variations=[0.5, 2]).run(EE.events(5000))
        self.assertEqual((len(events), len(list(events[10:20])), events.all_weights.shape), (5000, 10, (5000, 3)))
        final = events.sum(events.particles["p"], events.columns["status"] == mecs.FINAL)
        np.testing.assert_allclose(final, [[0, 0, 0, 91.1876]] * 5000, atol=1e-9)
        picked = events[events.hardest_pt > 20]
        self.assertEqual([len(e.history) + 4 for e in picked], [len(e.particles) for e in picked])
        self.assertEqual(len(str(events[-1]).splitlines()), 2 + len(events[4999].particles))
        self.assertTrue(all(np.shares_memory(c, events.particles) for c in [events.momenta, *events.columns.values()]))
        np.testing.assert_array_equal(pickle.loads(pickle.dumps(picked)).particles, picked.particles)
        self.assertEqual(len(mecs.Shower().run(events[:0])), 0)

    @unittest.skipUnless(importlib.util.find_spec("awkward") and importlib.util.find_spec("vector"), "there is no Awkward Array or Vector")
    def test_awkward_and_vector_take_them_with_no_copy(self):
        import awkward, vector
        vector.register_awkward()
        events = mecs.Shower().run(EE.events(100))
        array, vectors = events.to_awkward(), events.momenta.view(vector.MomentumNumpy4D)
        np.testing.assert_allclose(awkward.sum(array[array.status == 1], axis=1).mass, 91.1876)
        events.particles["p"][0] = 3, 4, 0, 9
        self.assertEqual((array[0, 0].pt, vectors.pt[0]), (5, 5))

    def test_plain_arrays_give_the_tuple_of_the_first_release(self):
        born, shower = EE.events(6).particles.reshape(6, -1), mecs.Shower()
        events = shower.run(list(born[:3]))
        particles, starts, weights, hardest_pt = events
        self.assertTrue(events[0] is particles and len(events) == len(weights) == len(starts) - 1 == 3)
        np.testing.assert_array_equal(np.append(hardest_pt, shower.run(born[3:]).hardest_pt), mecs.Shower().run(born).hardest_pt)

    def test_each_event_has_its_own_scale(self):
        hard = mecs.Generator("dy", pdf=PROTON).events(2000)
        hard.info["has_emission"], scales = 1, np.tile([5, 20], 1000)
        hardest = mecs.Shower(pdf=PROTON).run(hard, scale=scales).hardest_pt
        self.assertTrue(np.all(hardest < scales) and hardest[1::2].max() > 15)

    def test_threads_share_a_shower(self):
        shower, hard, found = mecs.Shower(), EE.events(7000), []
        threads = [threading.Thread(target=lambda: found.append(shower.run(hard, threads=2))) for _ in range(3)]
        [thread.start() for thread in threads], [thread.join() for thread in threads]
        alone = mecs.Shower().run(hard).particles.tobytes()
        self.assertEqual([events.particles.tobytes() == alone for events in found], [True] * 3)
        self.assertEqual(shower.counters["events"], 21000)


def photon_exchange(reaction, p):
    def s(i, k):
        return 2 * (p[:, i, 3] * p[:, k, 3] - np.sum(p[:, i, :3] * p[:, k, :3], axis=1))
    pairs = s(0, 2) ** 2 + s(0, 3) ** 2 + s(1, 2) ** 2 + s(1, 3) ** 2
    return pairs / (2 * s(0, 1) ** 2) if len(reaction.outgoing) == 2 else 8 * np.pi * 4 / 3 * pairs / (s(0, 1) * s(2, 4) * s(3, 4))


class Physics(unittest.TestCase):
    def test_the_four_modules(self):
        density, n = mecs.Density(lambda t, z: 0.3 * z / t, (1, 100), (0, 1)), 20000
        delta = np.exp(-0.15 * np.log(100))
        self.assertAlmostEqual(density.integrate().form_factor, delta, 10)
        self.assertAlmostEqual(float(mecs.FormTable(density).inverse(np.sqrt(delta))), 10, 5)
        lines = mecs.streams(n)
        first = mecs.Sampler(density).next(lines, 100)
        self.assertAlmostEqual(np.mean(first["channel"] < 0), delta, delta=2 / n**0.5)
        self.assertTrue(np.all(lines["draw"] > 0))
        correction, trials = mecs.Correction(lambda at: at["z"], density), np.zeros(n, mecs.TRIAL)
        trials["z"], trials["hardness"] = 0.25, 1
        correction.soft(lines, trials)
        self.assertAlmostEqual(trials["keep"].mean(), 0.25, delta=2 / n**0.5)
        self.assertAlmostEqual(np.mean(correction.hard(lines)["channel"] < 0), delta, delta=2 / n**0.5)
        self.assertEqual((correction.takes_hard(2, 1), correction.takes_hard(1, 2)), (True, False))
        self.assertEqual(correction.counters["soft_tried"], n)
        self.assertAlmostEqual(mecs.uniform(1, lines[:2000]).mean(), 0.5, delta=0.03)
        self.assertAlmostEqual(float(mecs.Coupling(0.118)(91.1876**2)), 0.118)

    def test_a_provider_has_its_first_order_rate(self):
        provider = mecs.Provider(lambda r: r.incoming == (11, -11) and r.outgoing in ((1, -1), (1, -1, 21)), photon_exchange, 1)
        shower, hard = mecs.Shower("nll", alpha_s=0.01, loops=0, cutoff=2, providers=[provider]), EE.events(100000)
        self.assertEqual(mecs.audit(shower, hard[0]).findings, [])
        self.assertEqual(list(shower.needs(hard).values()), [[((11, -11), (1, -1, 21))]])
        events = shower.run(hard)
        hardest = np.maximum.reduceat(events.columns["E"] * (events.columns["status"] == 1), events.starts[:-1])
        expected = len(hard) * 0.01 / (2 * np.pi) * 4.91667
        self.assertAlmostEqual(np.sum(1 - 2 * hardest / 91.1876 > 0.1), expected, delta=4 * expected**0.5 + 0.03 * expected)
        self.assertEqual(shower.counters["provided"], len(hard))

    def test_the_audit_finds_a_wrong_factor(self):
        process = mecs.Process("decay", lambda born: True, lambda at: ((1 - at.y0) ** 2 + (1 - at.y1) ** 2) / (at.y0 * at.y1))
        found = {f.fault: f.ratio for f in mecs.audit(mecs.Shower(processes=[process], splittings="quark"), EE.events(1)).findings}
        self.assertAlmostEqual(found["soft_limit"], 0.75, 2)

    def test_vetoes_regions_and_kernel_variations(self):
        hard = EE.events(2000)
        self.assertLess(mecs.Shower(vetoes=lambda b: b["pt"] > 5).run(hard).hardest_pt.max(), 5)
        bordered = mecs.Shower(border="region", region=lambda at: at.y0 * at.y1 > 0.01)
        self.assertGreater(np.mean(bordered.run(hard).info["treatment"] == 3), 0.1)
        none = mecs.Variation(kernel=mecs.Kernel.built_in("gluon_to_quarks"), value=lambda at: 0)
        events = mecs.Shower(variations=[none], soft="none", hard="none").run(hard)
        quarks = events.sum(np.ones(len(events.particles)), (abs(events.columns["id"]) < 6) & (events.columns["status"] == 1))
        np.testing.assert_array_equal(events.all_weights[:, 1] == 0, quarks > 2)


class Mistakes(InFolder):
    def test_each_is_an_exception(self):
        hard, shower = EE.events(3), mecs.Shower()
        density = mecs.Density(lambda t, z: 1 / t, (1, 2))

        def changed(**fields):
            events = hard[:]
            vars(events).update(fields)
            return events

        closed = mecs.Writer(self.folder / "a")
        closed.close()
        mistakes = [
            lambda: mecs.Shower("best"), lambda: mecs.Shower(cutof=1), lambda: mecs.Shower(cutoff="1"),
            lambda: mecs.Shower(cutoff=-1), lambda: mecs.Shower(kernels=[None]), lambda: mecs.Shower(kernels=[density]),
            lambda: mecs.Shower(coupling=PROTON), lambda: mecs.Shower(vetoes=3), lambda: mecs.Shower(pdf=shower),
            lambda: mecs.Shower(kernels=[mecs.Kernel(None, 1, (1, 21))]), lambda: mecs.Shower(border="region"),
            lambda: shower.run(None), lambda: shower.run(hard.particles), lambda: shower.run([np.zeros(4)]),
            lambda: shower.run([hard.particles[:0]]), lambda: shower.run(hard, scale=[1, 2]), lambda: shower.run(hard, -1),
            lambda: shower.run(changed(starts=np.array([0, 9, 5, 99]))), lambda: shower.run(changed(particles=hard.particles[:3])),
            lambda: shower.run(changed(all_weights=np.ones((3, 0)))), lambda: shower.run(changed(info=np.zeros(9, mecs.INFO))),
            lambda: shower.run(mecs.Generator("dy", pdf=PROTON).events(1)), lambda: mecs.Generator("dy"), lambda: EE.events(-1),
            lambda: mecs.read(self.folder / "none"), lambda: mecs.read(io.BytesIO(b"words")), lambda: mecs.read(7),
            lambda: closed.write(hard), lambda: mecs.Writer(io.StringIO()).write(hard), lambda: PROTON(2, 10),
            lambda: mecs.Sampler(density).next(np.zeros(3), 2), lambda: mecs.Sampler([]), lambda: mecs.FormTable(None),
            lambda: mecs.audit(), lambda: mecs.audit(shower, hard[:0]), lambda: pickle.dumps(shower), lambda: hard[3],
            lambda: mecs.form_factor(lambda t, z: None, (1, 2)), lambda: mecs.form_factor(lambda t, z: t[:2], (1, 2))]
        for place, mistake in enumerate(mistakes):
            with self.subTest(place), self.assertRaises((mecs.Error, TypeError, ValueError, OSError, AttributeError, IndexError)):
                mistake()
        self.assertEqual(len(shower.run(hard)), 3)

    def test_a_callbacks_exception_comes_through(self):
        for failure in (ZeroDivisionError, KeyboardInterrupt):
            with self.assertRaises(failure):
                mecs.Shower(vetoes=mock.Mock(side_effect=failure)).run(EE.events(9))

    def test_what_c_points_to_stays_alive(self):
        kept = []
        kernel = mecs.Kernel(lambda at: kept.append(at.z) or 0.1 / at.z_bar, 1, (1, 22), coupling=mecs.Coupling(lambda mu2: 0.1))
        shower = copy.deepcopy(mecs.Shower(kernels=[kernel], pdf=lambda x, q2: PROTON(x, q2)))
        with mecs.Reader(SAMPLE) as reader:
            hard = reader.read()[:1]
        del kernel, reader
        gc.collect()
        self.assertEqual(len(shower.run(hard)) + len(shower.run(EE.events(50))), 51)
        self.assertTrue(all(np.all((z > 0) & (z < 1)) for z in kept) and kept)

    def test_a_callback_may_not_reenter_its_sampler(self):
        samplers = []
        density = mecs.Density(lambda t, z: [s.next(mecs.streams(1), 2) for s in samplers] and 0 or 9 / t, (1, 2))
        samplers.append(mecs.Sampler(density))
        self.assertRaisesRegex(mecs.Error, "own callback", samplers[0].next, mecs.streams(9), 2)

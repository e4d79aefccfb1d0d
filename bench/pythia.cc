// usage: pythia ee|dis|dy|tt [GRID]
// A peer for bench/speed.c. It times Pythia 8's default shower alone: a run with it, less one
// without. There are no hadrons, photons, remnants or multiple interactions, and no event check.
#include <Pythia8/Pythia.h>

#include <chrono>
#include <cstdio>

namespace {

struct Cost {
    double seconds, partons; // for an event
};

std::vector<std::string> settings_of(const std::string &process) {
    if (process == "ee")
        return {"Beams:idA = 11",
                "Beams:idB = -11",
                "Beams:eCM = 91.1876",
                "PDF:lepton = off",
                "WeakSingleBoson:ffbar2gmZ = on",
                "23:onMode = off",
                "23:onIfAny = 1 2 3 4 5"};
    if (process == "dis")
        return {"Beams:frameType = 2",       "Beams:idA = -11",
                "Beams:eA = 27.5",           "Beams:eB = 920",
                "PDF:lepton = off",          "WeakBosonExchange:ff2ff(t:gmZ) = on",
                "PhaseSpace:Q2Min = 100",    "SpaceShower:dipoleRecoil = on",
                "SpaceShower:pTmaxMatch = 2"};
    if (process == "tt")
        return {"Beams:eCM = 13000", "Top:gg2ttbar = on", "Top:qqbar2ttbar = on",
                "6:mayDecay = off"};
    return {"Beams:eCM = 7000", "WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off",
            "23:onIfAny = 13",  "PhaseSpace:mHatMin = 66",        "PhaseSpace:mHatMax = 116"};
}

Cost cost_of(const std::string &process, const std::string &grid, bool showers) {
    const int events = process == "tt" ? 700 : process == "dy" ? 1500 : 4000;
    Pythia8::Pythia pythia("", false);
    for (const char *setting :
         {"Print:quiet = on", "HadronLevel:all = off", "PartonLevel:MPI = off",
          "PartonLevel:Remnants = off", "Check:event = off", "TimeShower:QEDshowerByQ = off",
          "TimeShower:QEDshowerByL = off", "TimeShower:QEDshowerByGamma = off",
          "SpaceShower:QEDshowerByQ = off", "SpaceShower:QEDshowerByL = off"})
        pythia.readString(setting);
    for (const std::string &setting : settings_of(process))
        pythia.readString(setting);
    pythia.settings.flag("PartonLevel:ISR", showers);
    pythia.settings.flag("PartonLevel:FSR", showers);
    if (!grid.empty())
        pythia.settings.word("PDF:pSet", "LHAGrid1:" + grid);
    if (!pythia.init())
        return {0, 0};
    double partons = 0;
    const auto start = std::chrono::steady_clock::now();
    for (int made = 0; made < events;)
        if (pythia.next()) {
            made++;
            for (const Pythia8::Particle &p : pythia.event)
                partons += p.isFinal() && p.colType() != 0 ? 1 : 0;
        }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return {taken.count() / events, partons / events};
}

} // namespace

int main(int count, char **arguments) {
    if (count < 2)
        return 2;
    const std::string process = arguments[1], grid = count > 2 ? arguments[2] : "";
    const Cost with = cost_of(process, grid, true), without = cost_of(process, grid, false);
    std::printf("%g ns for each of %g partons\n",
                1e9 * (with.seconds - without.seconds) / (with.partons - without.partons),
                with.partons - without.partons);
    return with.partons > without.partons ? 0 : 1;
}

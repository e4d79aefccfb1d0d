// usage: hadronise IN.lhe [OUT.hepmc]
// Gives showered events their beam remnants and hadrons. Pythia 8 runs with its defaults, but with
// its own showers off. The last line has the events read, those hadronised, and the cross-section.
#include <Pythia8/Pythia.h>
#include <Pythia8Plugins/HepMC3.h>

int main(int count, char **arguments) try {
    if (count < 2) {
        std::cerr << "usage: hadronise IN.lhe [OUT.hepmc]\n";
        return 2;
    }
    Pythia8::Pythia pythia("", false);
    for (const char *setting : {"Print:quiet = on", "Beams:frameType = 4", "PartonLevel:ISR = off",
                                "PartonLevel:FSR = off", "PartonLevel:MPI = off"})
        pythia.readString(setting);
    pythia.settings.word("Beams:LHEF", arguments[1]);
    if (!pythia.init())
        return 1;
    std::unique_ptr<Pythia8::Pythia8ToHepMC> out;
    if (count > 2)
        out = std::make_unique<Pythia8::Pythia8ToHepMC>(arguments[2]);
    long hadronised = 0;
    while (!pythia.info.atEndOfFile())
        if (pythia.next()) {
            hadronised++;
            if (out)
                out->writeNextEvent(pythia);
        }
    pythia.logger.errorStatistics();
    const double pb_in_mb = 1e9;
    std::cout << std::scientific << std::setprecision(6) << pythia.info.nTried() << ' '
              << hadronised << ' ' << pythia.info.sigmaGen() * pb_in_mb << '\n';
    return 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

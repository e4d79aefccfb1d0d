// usage: host ee|dy|tt EVENTS
// One Pythia 8 object, with mecs as its shower. It fails if any event does.
#include "mecs_shower.h"

#include <Pythia8/Pythia.h>

namespace {

std::vector<std::string> settings_of(const std::string &process) {
    if (process == "ee")
        return {"Beams:idA = 11",      "Beams:idB = -11",
                "Beams:eCM = 91.1876", "WeakSingleBoson:ffbar2gmZ = on",
                "23:onMode = off",     "23:onIfAny = 1 2 3 4 5"};
    if (process == "dy")
        return {"Beams:eCM = 7000", "WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off",
                "23:onIfAny = 13",  "PhaseSpace:mHatMin = 66",        "PhaseSpace:mHatMax = 116"};
    if (process == "tt")
        return {"Beams:eCM = 13000", "Top:gg2ttbar = on", "Top:qqbar2ttbar = on"};
    throw std::runtime_error("the process must be ee, dy or tt");
}

} // namespace

int main(int count, char **arguments) try {
    if (count != 3)
        throw std::runtime_error("usage: host ee|dy|tt EVENTS");
    Pythia8::Pythia pythia("", false);
    pythia.readString("Print:quiet = on");
    for (const std::string &setting : settings_of(arguments[1]))
        pythia.readString(setting);
    const auto shower = MecsShower::plug_into(pythia);
    if (!pythia.init())
        throw std::runtime_error("Pythia did not start");

    const long events = std::stol(arguments[2]);
    long made = 0;
    double weights = 0, charged = 0;
    for (long i = 0; i < events; i++)
        if (pythia.next()) {
            made++;
            weights += shower->weight();
            charged += shower->weight() * pythia.event.nFinal(true);
        }
    pythia.logger.errorStatistics();
    std::cout << made << " events hadronised, with " << charged / weights
              << " charged particles each\n";
    return made < events ? 1 : 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

// Pythia 8 as a host: its Born events, our shower, its beam remnants and hadronisation.
//
//   host ee|dy EVENTS [THRUST.tsv]     the table, if any, is ALEPH's thrust
//
// One Pythia makes the Born events. They are showered here, and a second Pythia takes them as Les
// Houches events with its own showers off.
#include <mecs/mecs.h>

#include <Pythia8/Pythia.h>

#include <fstream>
#include <stdexcept>

namespace {

mecs_error error;

void check(mecs_status status) {
    if (status != MECS_OK)
        throw std::runtime_error(error.message);
}

void start(Pythia8::Pythia &pythia, const std::vector<std::string> &settings) {
    pythia.readString("Print:quiet = on");
    for (const std::string &setting : settings)
        pythia.readString(setting);
    if (!pythia.init())
        throw std::runtime_error("Pythia did not start");
}

// The shower evolves backward with the densities that made the Born events.
int densities(void *user, size_t count, const double *x, const double *q2, double *xf) {
    for (size_t i = 0; i < count; i++)
        for (int id = -5; id <= 5; id++)
            xf[i * MECS_FLAVOURS + 6 + id] =
                static_cast<Pythia8::PDF *>(user)->xf(id == 0 ? 21 : id, x[i], q2[i]);
    return 0;
}

class Showered : public Pythia8::LHAup {
  public:
    explicit Showered(Pythia8::Pythia &source) : born(source), proton(source.getPDFPtr(2212)) {
        mecs_pdf_config pdf_config{};
        pdf_config.size = sizeof pdf_config;
        pdf_config.value = densities;

        pdf_config.user = proton.get();
        if (born.info.idA() == 2212)
            check(mecs_pdf_create(&pdf_config, &pdf, &error));
        mecs_model_config physics{};
        physics.size = sizeof physics;
        check(mecs_model_defaults(MECS_ANGULAR, &physics, &error));
        physics.pdf = pdf;
        physics.intrinsic_kt = 0; // Pythia adds its own with the remnants
        check(mecs_model_create(&physics, &model, &error));
        mecs_shower_config config{};
        config.size = sizeof config;
        config.model = model;
        check(mecs_shower_create(&config, &shower, &error));
        check(mecs_event_create(nullptr, &hard, &error));
        check(mecs_event_create(nullptr, &showered, &error));
    }

    ~Showered() override {
        mecs_event_destroy(showered);
        mecs_event_destroy(hard);
        mecs_shower_destroy(shower);
        mecs_model_destroy(model);
        mecs_pdf_destroy(pdf);
    }

    bool setInit() override {
        setBeamA(born.info.idA(), born.info.eA());
        setBeamB(born.info.idB(), born.info.eB());
        setStrategy(3);
        addProcess(1, 1, 0, 1);
        return true;
    }

    bool setEvent(int /*process*/) override {
        if (!born.next())
            return false;
        take_born();
        check(mecs_shower_run(shower, 1, &hard, &showered, nullptr, &error));
        size_t count = 0;
        const mecs_particle *all = mecs_event_particles(showered, &count);
        setProcess(1, mecs_event_weights(showered, nullptr)[0], born.info.QFac(),
                   born.info.alphaEM(), born.info.alphaS());
        for (const mecs_particle *p = all; p < all + count; p++)
            addParticle(p->id, p->status, p->mothers[0], p->mothers[1], p->colour[0], p->colour[1],
                        p->p[0], p->p[1], p->p[2], p->p[3], p->mass);
        return true;
    }

    uint64_t events = 0;

  private:
    // Entries 0 to 2 of Pythia's record are the system and the beams.
    void take_born() {
        std::vector<mecs_particle> all;
        for (int i = 3; i < born.process.size(); i++) {
            const Pythia8::Particle &p = born.process[i];
            const int status = p.isFinal()         ? MECS_FINAL
                               : p.status() == -21 ? MECS_INCOMING
                                                   : MECS_RESONANCE;
            all.push_back({{p.px(), p.py(), p.pz(), p.e()},
                           p.m(),
                           0,
                           9,
                           p.id(),
                           status,
                           {std::max(p.mother1() - 2, 0), std::max(p.mother2() - 2, 0)},
                           {p.col(), p.acol()}});
        }
        check(mecs_event_set_particles(hard, all.size(), all.data(), &error));
        mecs_event_info &info = *mecs_event_edit(hard);
        info.number = events++;
        info.beam_id[0] = born.info.idA();
        info.beam_id[1] = born.info.idB();
        info.beam_energy[0] = born.info.eA();
        info.beam_energy[1] = born.info.eB();
    }

    Pythia8::Pythia &born;
    Pythia8::PDFPtr proton;
    mecs_pdf *pdf = nullptr;
    mecs_model *model = nullptr;
    mecs_shower *shower = nullptr;
    mecs_event *hard = nullptr, *showered = nullptr;
};

void compare(const std::vector<double> &thrusts, const char *table) {
    std::ifstream file(table);
    file.ignore(1000, '\n');
    double low = 0, high = 0, value = 0, uncertainty = 0, sum = 0, bins = 0;
    while (file >> low >> high >> value >> uncertainty) {
        const auto inside = std::count_if(thrusts.begin(), thrusts.end(),
                                          [&](double t) { return t >= low && t < high; });
        if (low > 0.669 && high < 0.981) {
            sum += std::abs(static_cast<double>(inside) / static_cast<double>(thrusts.size()) /
                                (high - low) / value -
                            1);
            bins++;
        }
    }
    std::cout << "thrust from 0.67 to 0.98 is off the data by " << 100 * sum / bins
              << "% on average\n";
}

} // namespace

int main(int count, char **arguments) try {
    if (count < 3)
        throw std::runtime_error("usage: host ee|dy EVENTS [THRUST.tsv]");
    const bool ee = std::string(arguments[1]) == "ee";
    std::vector<std::string> settings = {"WeakSingleBoson:ffbar2gmZ = on", "PartonLevel:all = off",
                                         "HadronLevel:all = off", "PDF:lepton = off",
                                         "23:onMode = off"};
    if (ee)
        settings.insert(settings.end(), {"Beams:idA = 11", "Beams:idB = -11", "Beams:eCM = 91.1876",
                                         "23:onIfAny = 1 2 3 4 5"});
    else
        settings.insert(settings.end(), {"Beams:eCM = 7000", "PhaseSpace:mHatMin = 66",
                                         "PhaseSpace:mHatMax = 116", "23:onIfAny = 13"});
    Pythia8::Pythia born("", false), hadrons("", false);
    start(born, settings);
    const auto showered = std::make_shared<Showered>(born);
    hadrons.setLHAupPtr(showered);
    start(hadrons, {"Beams:frameType = 5", "PartonLevel:ISR = off", "PartonLevel:FSR = off",
                    "PartonLevel:MPI = off", "PDF:lepton = off", "Check:event = on"});

    const long events = std::stol(arguments[2]);
    long failures = 0;
    Pythia8::Thrust thrust(1);
    std::vector<double> thrusts;
    for (long i = 0; i < events; i++)
        if (!hadrons.next())
            failures++;
        else if (ee && thrust.analyze(hadrons.event))
            thrusts.push_back(thrust.thrust());
    hadrons.logger.errorStatistics();
    std::cout << events - failures << " events hadronised, of " << showered->events
              << " showered\n";
    if (count > 3)
        compare(thrusts, arguments[3]);
    return failures > 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

// usage: hadronise thrust|report < EVENTS.lhe
// Hadronises showered e+ e- events at 91.2 or 206 GeV with Pythia 8's default string, and measures
// them with Rivet's analysis of ALEPH, Eur. Phys. J. C35 (2004) 457. It prints the thrust as a
// table of measurements, or how far each observable is from the data.
#include <mecs/mecs.h>

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <Pythia8/Pythia.h>
#include <Rivet/AnalysisHandler.hh>
#include <Rivet/Tools/RivetYODA.hh>

#include <cstdio>
#include <stdexcept>

namespace {

const char *const analysis = "ALEPH_2004_I636645";
mecs_error error;

void check(mecs_status status) {
    if (status != MECS_OK)
        throw std::runtime_error(error.message);
}

int read_input(void * /*user*/, char *bytes, size_t capacity, size_t *count) {
    *count = std::fread(bytes, 1, capacity, stdin);
    return std::ferror(stdin);
}

bool hadronise(Pythia8::Pythia &pythia, const mecs_event *showered) {
    const int outgoing = 23;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    pythia.event.reset();
    for (const mecs_particle *p = all; p < all + count; p++)
        if (p->status == MECS_FINAL)
            pythia.event.append(p->id, outgoing, p->colour[0], p->colour[1], p->p[0], p->p[1],
                                p->p[2], p->p[3], p->mass);
    return pythia.next();
}

void fill(HepMC3::GenEvent &event, const Pythia8::Event &hadrons, double beam_energy) {
    const int beam = 4, final_state = 1, electron = 11;
    const auto vertex = std::make_shared<HepMC3::GenVertex>();
    for (const int side : {1, -1})
        vertex->add_particle_in(std::make_shared<HepMC3::GenParticle>(
            HepMC3::FourVector(0, 0, side * beam_energy, beam_energy), side * electron, beam));
    for (const Pythia8::Particle &p : hadrons)
        if (p.isFinal())
            vertex->add_particle_out(std::make_shared<HepMC3::GenParticle>(
                HepMC3::FourVector(p.px(), p.py(), p.pz(), p.e()), p.id(), final_state));
    event.add_vertex(vertex);
    event.weights() = {1};
}

struct Observable {
    const char *name;
    int table[2]; // at 91.2 and at 206 GeV
    double low, high;
};

const Observable observables[] = {{"thrust", {54, 61}, 0.67, 0.98},
                                  {"C parameter", {86, 93}, 0.08, 0.86},
                                  {"-ln y23", {157, 164}, 1.4, 5},
                                  {"-ln y34", {165, 172}, 3, 6}};

std::string name_of(int table) {
    return (table < 10 ? "d0" : "d") + std::to_string(table) + "-x01-y01";
}

template <class Kind> Kind find(const std::vector<YODA::AnalysisObjectPtr> &all, int table) {
    const std::string path = std::string("/") + analysis + "/" + name_of(table);
    for (const YODA::AnalysisObjectPtr &one : all)
        if (one->path() == path)
            return dynamic_cast<const Kind &>(*one);
    throw std::runtime_error("Rivet gave no " + path);
}

// At 206 GeV, ALEPH gives 1 - T. Its errors there are large, so chi-squared is printed too.
void report(const std::vector<YODA::AnalysisObjectPtr> &all, bool is_high) {
    const auto measured = Rivet::getRefData(analysis);
    for (const Observable &o : observables) {
        const int table = o.table[is_high ? 1 : 0];
        const auto run = find<YODA::Estimate1D>(all, table);
        const auto &data = dynamic_cast<const YODA::Estimate1D &>(*measured.at(name_of(table)));
        const bool mirrored = is_high && &o == observables;
        double sum = 0, chi2 = 0;
        int bins = 0;
        for (const auto &bin : data.bins()) {
            const double x = mirrored ? 1 - bin.xMid() : bin.xMid(),
                         off = run.bin(bin.index()).val() - bin.val();
            if (x > o.low && x < o.high && bin.val() > 0) {
                sum += std::abs(off) / bin.val();
                chi2 += std::pow(off / bin.totalErrAvg(), 2);
                bins++;
            }
        }
        std::printf("%-12s %g to %g: %.1f%%, chi-squared %.0f in %d bins\n", o.name, o.low, o.high,
                    100 * sum / bins, chi2, bins);
    }
    const std::string energy = is_high ? "206.0" : "91.2";
    using ByEnergy = YODA::BinnedEstimate<std::string>;
    std::printf("charged particles %.2f, for %.2f\n", find<ByEnergy>(all, 1).binAt(energy).val(),
                dynamic_cast<const ByEnergy &>(*measured.at(name_of(1))).binAt(energy).val());
}

} // namespace

int main(int count, char **arguments) try {
    if (count != 2)
        throw std::runtime_error("usage: hadronise thrust|report < EVENTS.lhe");
    const mecs_source source = {read_input, nullptr, "the standard input"};
    mecs_reader *reader = nullptr;
    mecs_event *showered = nullptr;
    check(mecs_reader_create(nullptr, &source, &reader, &error));
    check(mecs_event_create(nullptr, &showered, &error));
    const double beam_energy = mecs_reader_run(reader)->beam_energy[0];
    Pythia8::Pythia pythia("", false);
    for (const char *setting : {"Print:quiet = on", "ProcessLevel:all = off", "Check:event = off"})
        pythia.readString(setting);
    if (!pythia.init())
        throw std::runtime_error("Pythia did not start");
    Rivet::Log::setLevel("Rivet", Rivet::Log::ERROR);
    Rivet::AnalysisHandler rivet;
    rivet.addAnalysis(analysis);
    mecs_status status = MECS_OK;
    for (int number = 1; (status = mecs_reader_next(reader, showered, &error)) == MECS_OK; number++)
        if (hadronise(pythia, showered)) {
            HepMC3::GenEvent event;
            event.set_event_number(number);
            fill(event, pythia.event, beam_energy);
            rivet.analyze(event);
        }
    check(status == MECS_END ? MECS_OK : status);
    rivet.setCrossSection(1, 0, true);
    rivet.finalize();
    const auto all = rivet.getYodaAOs();
    if (std::string(arguments[1]) == "report") {
        report(all, beam_energy > 100);
    } else {
        const auto thrust = find<YODA::Estimate1D>(all, observables->table[0]);
        for (const auto &bin : thrust.bins())
            std::printf("%g %g %g %g\n", bin.xMin(), bin.xMax(), bin.val(), bin.totalErrAvg());
    }
    mecs_event_destroy(showered);
    mecs_reader_destroy(reader);
    return 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

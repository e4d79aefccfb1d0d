// usage: read_hepmc EVENTS < FILE
// Reads a file with HepMC3's own reader, and checks each event as an analysis would see it.
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/ReaderAscii.h>

#include <cmath>
#include <iostream>
#include <map>

namespace {

const char *flaw_of(const HepMC3::GenEvent &event) {
    HepMC3::FourVector rest;
    std::map<int, int> open_tags;
    double energy = 0;
    int beams = 0, quarks = 0;
    for (const auto &p : event.particles()) {
        const bool enters =
            p->status() == 61 || (p->status() == 4 && p->end_vertex()->particles_in().size() == 2);
        const int sign = p->status() == 1 ? 1 : enters ? -1 : 0;
        beams += static_cast<int>(p->status() == 4);
        rest += p->momentum() * sign;
        energy += sign > 0 ? p->momentum().e() : 0;
        quarks += std::abs(p->pid()) <= 6 ? sign * (p->pid() > 0 ? 1 : -1) : 0;
        for (int k = 1; k <= 2; k++)
            if (const auto tag = p->attribute<HepMC3::IntAttribute>("flow" + std::to_string(k)))
                open_tags[tag->value()] += k == 1 ? sign : -sign;
        if (p->status() != 4 &&
            (!p->production_vertex() || p->production_vertex()->particles_in().empty()))
            return "a particle comes from nowhere";
        if (sign > 0 && std::abs(std::hypot(p->momentum().length(), p->generated_mass()) -
                                 p->momentum().e()) > 1e-9 * (energy + 100))
            return "a particle is off its mass shell";
    }
    for (const auto &tag : open_tags)
        if (tag.second != 0)
            return "colour does not balance";
    if (!(rest.length() + std::abs(rest.e()) < 1e-9 * energy) || quarks != 0 || beams != 2)
        return "momentum, flavour or the beams are wrong";
    const bool complete = event.cross_section() &&
                          event.attribute<HepMC3::DoubleAttribute>("hardest_pt") &&
                          event.weights().size() == event.run_info()->weight_names().size();
    return complete ? nullptr : "an attribute or a weight is missing";
}

} // namespace

int main(int count, char **arguments) try {
    HepMC3::ReaderAscii reader(std::cin);
    long events = 0;
    for (HepMC3::GenEvent event; reader.read_event(event) && !reader.failed(); events++)
        if (const char *flaw = flaw_of(event))
            throw std::runtime_error("event " + std::to_string(event.event_number()) + ": " + flaw);
    std::cout << "HepMC3 read " << events << " balanced events\n";
    return count == 2 && events == std::stol(arguments[1]) ? 0 : 1;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

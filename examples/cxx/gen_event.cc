// Fills a HepMC3 GenEvent with a showered event.
#include <mecs/mecs.h>

#include <HepMC3/Attribute.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/Print.h>

#include <iostream>
#include <map>
#include <memory>
#include <stdexcept>

namespace {

mecs_error error;

void check(mecs_status status) {
    if (status != MECS_OK)
        throw std::runtime_error(error.message);
}

// Owns what a _create function makes of its first argument.
template <class Handle, class Argument>
std::shared_ptr<Handle> make(mecs_status (*create)(const Argument *, Handle **, mecs_error *),
                             void (*destroy)(Handle *), const Argument *argument = nullptr) {
    Handle *made = nullptr;
    check(create(argument, &made, &error));
    return {made, destroy};
}

void fill(HepMC3::GenEvent &to, const mecs_event *from) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(from, &count);
    std::map<int, HepMC3::GenVertexPtr> vertices; // by first mother
    const auto vertex = [&](int mother) {
        if (!vertices[mother])
            to.add_vertex(vertices[mother] = std::make_shared<HepMC3::GenVertex>());
        return vertices[mother];
    };
    for (size_t i = 0; i < count; i++) {
        const mecs_particle &p = all[i];
        const bool incoming = p.status == MECS_INCOMING;
        const auto particle = std::make_shared<HepMC3::GenParticle>(
            HepMC3::FourVector(p.p[0], p.p[1], p.p[2], p.p[3]), p.id, incoming ? 4 : p.status);
        if (!incoming)
            vertex(p.mothers[0])->add_particle_out(particle);
        if (p.status != MECS_FINAL)
            vertex(incoming ? 1 : static_cast<int>(i) + 1)->add_particle_in(particle);
        for (int k = 0; k < 2; k++)
            if (p.colour[k] != 0)
                particle->add_attribute(k == 0 ? "flow1" : "flow2",
                                        std::make_shared<HepMC3::IntAttribute>(p.colour[k]));
    }
    const double *weights = mecs_event_weights(from, &count);
    to.weights().assign(weights, weights + count);
    to.set_event_number(static_cast<int>(mecs_event_about(from)->number));
}

} // namespace

int main() try {
    mecs_generator_config born{};
    born.size = sizeof born;
    born.beam_energy[0] = born.beam_energy[1] = 45.6;
    mecs_model_config physics{};
    physics.size = sizeof physics;
    check(mecs_model_defaults(MECS_ANGULAR, &physics, &error));
    const auto generator = make(mecs_generator_create, mecs_generator_destroy, &born);
    const auto model = make(mecs_model_create, mecs_model_destroy, &physics);
    mecs_shower_config config{};
    config.size = sizeof config;
    config.model = model.get();
    const auto shower = make(mecs_shower_create, mecs_shower_destroy, &config);
    const auto hard = make(mecs_event_create, mecs_event_destroy),
               showered = make(mecs_event_create, mecs_event_destroy);

    mecs_event *in = hard.get(), *out = showered.get();
    check(mecs_generator_event(generator.get(), 3, in, &error));
    check(mecs_shower_run(shower.get(), 1, &in, &out, nullptr, &error));
    HepMC3::GenEvent event;
    fill(event, out);
    HepMC3::Print::listing(event);
    return event.beams().size() == 2 ? 0 : 1;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

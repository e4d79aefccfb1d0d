// mecs as the shower of one Pythia 8 object:
//
//   Pythia8::Pythia pythia;
//   MecsShower::plug_into(pythia);
//
// Pythia makes the hard process and its decays. The hook replaces that record by the showered one.
// Pythia then adds the beam remnants and their k_T, and makes the hadrons. Its own showers and
// multiple interactions are off.
#ifndef MECS_SHOWER_FOR_PYTHIA_H
#define MECS_SHOWER_FOR_PYTHIA_H

#include <mecs/mecs.h>

#include <Pythia8/Pythia.h>

#include <stdexcept>

class MecsShower : public Pythia8::UserHooks {
  public:
    explicit MecsShower(mecs_ordering ordering) {
        physics.size = sizeof physics;
        check(mecs_model_defaults(ordering, &physics, &error));
        physics.intrinsic_kt = 0; // Pythia adds its own with the remnants
        physics.give_masses = 1;
        check(mecs_event_create(nullptr, &hard, &error));
        check(mecs_event_create(nullptr, &showered, &error));
    }
    MecsShower(const MecsShower &) = delete;
    MecsShower &operator=(const MecsShower &) = delete;

    ~MecsShower() override {
        mecs_event_destroy(showered);
        mecs_event_destroy(hard);
        mecs_shower_destroy(shower);
        mecs_model_destroy(model);
        for (mecs_pdf *pdf : pdfs)
            mecs_pdf_destroy(pdf);
    }

    // Call it before Pythia's init.
    static std::shared_ptr<MecsShower> plug_into(Pythia8::Pythia &pythia,
                                                 mecs_ordering ordering = MECS_ANGULAR) {
        auto made = std::make_shared<MecsShower>(ordering);
        for (const char *part :
             {"PartonLevel:ISR", "PartonLevel:FSR", "PartonLevel:MPI", "PDF:lepton"})
            pythia.settings.flag(part, false);
        pythia.addUserHooksPtr(made);
        return made;
    }

    // A factor on the weight of the last event. It is 1 unless an overestimate was exceeded.
    double weight() const {
        return mecs_event_weights(showered, nullptr)[0];
    }

    bool canVetoProcessLevel() override {
        return true;
    }

    bool doVetoProcessLevel(Pythia8::Event &process) override {
        if (shower == nullptr)
            start();
        take_hard(process);
        check(mecs_shower_run(shower, 1, &hard, &showered, nullptr, &error));
        give_showered(process);
        return false;
    }

    mecs_model_config physics{}; // to be changed before the first event

  private:
    // Entries 0 to 2 of Pythia's record are the whole event and the beams.
    static constexpr int beams = 2;

    void check(mecs_status status) const {
        if (status != MECS_OK)
            throw std::runtime_error(error.message);
    }

    // The shower evolves backward with the densities of Pythia's beam.
    static int densities(void *beam, size_t count, const double *x, const double *q2, double *xf) {
        for (size_t i = 0; i < count; i++)
            for (int id = -6; id <= 6; id++)
                *xf++ = std::abs(id) == 6 ? 0
                                          : static_cast<Pythia8::BeamParticle *>(beam)->xf(
                                                id == 0 ? 21 : id, x[i], q2[i]);
        return 0;
    }

    void start() {
        for (Pythia8::BeamParticle *beam : {beamAPtr, beamBPtr}) {
            mecs_pdf_config config{};
            config.size = sizeof config;
            config.value = densities;
            config.user = beam;
            config.particle = beam->id();
            if (beam->isHadron())
                check(mecs_pdf_create(&config, &pdfs.emplace_back(), &error));
        }
        physics.pdf = pdfs.empty() ? nullptr : pdfs[0];
        physics.pdf2 = pdfs.size() == 2 && beamAPtr->id() != beamBPtr->id() ? pdfs[1] : nullptr;
        check(mecs_model_create(&physics, &model, &error));
        mecs_shower_config config{};
        config.size = sizeof config;
        config.model = model;
        config.random.seed =
            static_cast<uint64_t>(0x1p53 * rndmPtr->flat()); // so Pythia's seed decides
        check(mecs_shower_create(&config, &shower, &error));
    }

    void take_hard(const Pythia8::Event &process) {
        std::vector<mecs_particle> all;
        for (int i = beams + 1; i < process.size(); i++) {
            const Pythia8::Particle &p = process[i];
            const int status = p.isFinal()         ? MECS_FINAL
                               : p.status() == -21 ? MECS_INCOMING
                                                   : MECS_RESONANCE;
            all.push_back({{p.px(), p.py(), p.pz(), p.e()},
                           p.m(),
                           p.tau(),
                           p.pol(),
                           p.id(),
                           status,
                           {std::max(p.mother1() - beams, 0), std::max(p.mother2() - beams, 0)},
                           {p.col(), p.acol()}});
        }
        check(mecs_event_set_particles(hard, all.size(), all.data(), &error));
        mecs_event_info &info = *mecs_event_edit(hard);
        info.number = events++;
        info.scale = process.scale();
        for (int k = 0; k < beams; k++) {
            info.beam_id[k] = process[k + 1].id();
            info.beam_energy[k] = process[k + 1].e();
        }
    }

    // The products of the production come first, and those of each decay follow each other.
    void give_showered(Pythia8::Event &process) const {
        size_t count = 0;
        const mecs_particle *all = mecs_event_particles(showered, &count);
        process.popBack(process.size() - beams - 1);
        for (const mecs_particle *p = all; p < all + count; p++) {
            const bool comes_in = p->status == MECS_INCOMING;
            const int place = process.size(),
                      first = comes_in ? place - beams : p->mothers[0] + beams,
                      last = comes_in ? first : p->mothers[1] + beams;
            process.append(p->id,
                           comes_in                  ? -21
                           : p->status == MECS_FINAL ? 23
                                                     : -22,
                           first, last > first ? last : 0, 0, 0, p->colour[0], p->colour[1],
                           p->p[0], p->p[1], p->p[2], p->p[3], p->mass, process.scale(), p->spin);
            process.back().tau(p->lifetime);
            for (int mother = first; mother <= last && !comes_in; mother++)
                process[mother].daughters(
                    process[mother].daughter1() > 0 ? process[mother].daughter1() : place, place);
        }
    }

    mecs_error error{};
    std::vector<mecs_pdf *> pdfs;
    mecs_model *model = nullptr;
    mecs_shower *shower = nullptr;
    mecs_event *hard = nullptr, *showered = nullptr;
    uint64_t events = 0;
};

#endif

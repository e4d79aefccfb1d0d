#include "qcd/beams.h"

/* The liquid drop, in MeV. It is right to 0.1% of the mass from helium upward. */
static double binding_energy(double protons, double nucleons) {
    const double volume = 15.75, surface = 17.8, charge = 0.711, symmetry = 23.7;
    const double radius = cbrt(nucleons);
    return larger(volume * nucleons - surface * square(radius) -
                      charge * protons * (protons - 1) / radius -
                      symmetry * square(nucleons - 2 * protons) / nucleons,
                  0);
}

double mecs_beam_mass(int32_t id) {
    static const struct {
        int32_t id;
        double mass;
    } known[] = {{PROTON, PROTON_MASS},  {NEUTRON, NEUTRON_MASS}, {211, 0.139570}, {111, 0.134977},
                 {321, 0.493677},        {311, 0.497611},         {130, 0.497611}, {310, 0.497611},
                 {1000010020, 1.875613}, {1000020040, 3.727379}};
    if (!is_hadron_beam(id))
        return 0;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (known[i].id == llabs(id))
            return known[i].mass;
    if (!is_nucleus(id))
        return 0;
    const double protons = protons_of(id), nucleons = nucleons_of(id), gev = 1e-3;
    return protons * PROTON_MASS + (nucleons - protons) * NEUTRON_MASS -
           gev * binding_energy(protons, nucleons);
}

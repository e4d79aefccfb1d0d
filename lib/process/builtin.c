#include "process/builtin.h"

static const mecs_process *const processes[] = {
    [MECS_EE_TO_QUARKS] = mecs_ee_to_quarks,
    [MECS_DIS] = mecs_dis,
    [MECS_DRELL_YAN] = mecs_drell_yan,
    [MECS_HIGGS_TO_QUARKS] = mecs_higgs_to_quarks,
    [MECS_HIGGS_TO_GLUONS] = mecs_higgs_to_gluons,
    [MECS_GLUONS_TO_HIGGS] = mecs_gluons_to_higgs,
    [MECS_LEPTON_PAIR] = mecs_lepton_pair,
    [MECS_VECTOR_TO_QUARKS] = mecs_vector_to_quarks,
    [MECS_SCALAR_TO_QUARKS] = mecs_scalar_to_quarks,
    [MECS_TOP_DECAY] = mecs_top_decay,
};

const mecs_process *mecs_builtin_process_sized(mecs_builtin process, size_t size) {
    if ((unsigned)process >= sizeof processes / sizeof *processes)
        return NULL;
    const bool is_old = size < sizeof(mecs_process);
    const mecs_process *found = &processes[process][is_old];
    return found->size <= size && !(is_old && found->accepts != 0) ? found : NULL;
}

const mecs_process *(mecs_builtin_process)(mecs_builtin process) {
    return mecs_builtin_process_sized(process, offsetof(mecs_process, accepts));
}

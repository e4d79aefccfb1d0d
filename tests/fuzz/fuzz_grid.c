/* Reads a grid, which serves as its own .info file too, and evaluates it. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const mecs_source source = {read_memory, &(memory){(const char *)data, size, size % 2 * 61},
                                NULL};
    const mecs_source info = {read_memory, &(memory){(const char *)data, size, 0}, NULL};
    const double x[] = {1e-9, 0.02, 1}, q2[] = {4, 1e-3, 1e12};
    double xf[3 * MECS_FLAVOURS];
    mecs_pdf *pdf = NULL;
    if (mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config),
                                           .grid = &source,
                                           .info = size % 3 == 0 ? &info : NULL},
                        &pdf, NULL) != MECS_OK)
        return 0;
    OK(mecs_pdf_value(pdf, 3, x, q2, xf, &error));
    for (size_t i = 0; i < sizeof xf / sizeof *xf; i++)
        if (!isfinite(xf[i]))
            abort();
    mecs_pdf_destroy(pdf);
    return 0;
}

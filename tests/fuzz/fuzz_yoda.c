/* Reads a YODA file, and writes it again with its report. */
#include "analysis/yoda.h"
#include "fuzz.h"
#include "report/report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    book b = {0};
    buffer out = {0};
    lines file;
    if (take_lines(&file, "", (const char *)data, size) && add_yoda(&b, &file)) {
        print_yoda(&out, &b);
        print_report(&out, "", "", &b, NULL, 0);
    }
    free(out.at);
    free(file.text.at);
    free_book(&b);
    return 0;
}

/* Merges the two halves of its input as YODA files, and writes their sum with its report. */
#include "analysis/shards.h"
#include "fuzz.h"
#include "report/report.h"

static bool add(shard_sum *sum, const uint8_t *data, size_t size) {
    lines file;
    const bool good = take_lines(&file, "", (const char *)data, size) && add_shard(sum, &file);
    free(file.text.at);
    return good;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *parting = size > 0 ? memchr(data, '@', size) : NULL;
    const size_t first = parting != NULL ? (size_t)(parting - data) : size;
    shard_sum sum = {0};
    buffer out = {0}, rows = {0};
    append(&rows, "", 0);
    if (add(&sum, data, first) && (parting == NULL || add(&sum, parting + 1, size - first - 1)) &&
        finish_sum(&sum)) {
        print_shard(&out, &sum.book, &sum.provenance);
        print_provenance_rows(&rows, &sum.provenance);
        print_report(&out, &(page){rows.at, "", &(labelled_book){"sum", &sum.book}, 1,
                                   .header = sum.provenance.header.at});
    }
    free(out.at);
    free(rows.at);
    free_sum(&sum);
    return 0;
}

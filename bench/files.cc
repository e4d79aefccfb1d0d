// Writing HepMC3 and reading Les Houches, beside HepMC3's own classes, for the same events in
// memory.
#include "timing.h"

#include <mecs/mecs.h>

#include <HepMC3/GenEvent.h>
#include <HepMC3/LHEF.h>
#include <HepMC3/ReaderAscii.h>
#include <HepMC3/WriterAscii.h>

#include <fstream>
#include <iostream>
#include <sstream>

namespace {

mecs_error error;

void check(mecs_status status) {
    if (status != MECS_OK)
        throw std::runtime_error(error.message);
}

int read_stream(void *user, char *bytes, size_t capacity, size_t *count) {
    *count = static_cast<size_t>(static_cast<std::istream *>(user)
                                     ->read(bytes, static_cast<std::streamsize>(capacity))
                                     .gcount());
    return 0;
}

int write_stream(void *user, const char *bytes, size_t count) {
    return static_cast<std::ostream *>(user)->write(bytes, static_cast<std::streamsize>(count)) ? 0
                                                                                                : 1;
}

// Reads every event into the same one, unless `kept` is given.
void read_ours(const std::string &text, std::vector<mecs_event *> *kept) {
    std::istringstream in(text);
    const mecs_source source = {read_stream, static_cast<std::istream *>(&in), "input"};
    mecs_reader *reader = nullptr;
    mecs_event *event = nullptr;
    check(mecs_reader_create(nullptr, &source, &reader, &error));
    check(mecs_event_create(nullptr, &event, &error));
    while (mecs_reader_next(reader, event, &error) == MECS_OK)
        if (kept != nullptr) {
            kept->push_back(event);
            check(mecs_event_set_weights(event, 1, mecs_event_weights(event, nullptr), &error));
            check(mecs_event_create(nullptr, &event, &error));
        }
    mecs_event_destroy(event);
    mecs_reader_destroy(reader);
}

void write_ours(std::ostream &out, const std::vector<mecs_event *> &events) {
    const char *name = "Default";
    mecs_run run{};
    run.size = sizeof run;
    run.weight_names = &name;
    run.weight_count = 1;
    mecs_writer_config config = {};
    config.size = sizeof config;
    config.run = &run;
    config.write = write_stream;
    config.user = &out;
    mecs_writer *writer = nullptr;
    check(mecs_writer_create(&config, &writer, &error));
    check(mecs_writer_begin(writer, &error));
    for (const mecs_event *event : events)
        check(mecs_writer_event(writer, nullptr, event, &error));
    check(mecs_writer_end(writer, &error));
    mecs_writer_destroy(writer);
}

template <class Ours, class Theirs>
void compare(const char *what, size_t events, Ours ours, Theirs theirs) {
    double times[ROUNDS], ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const double start = seconds_now();
        ours();
        const double middle = seconds_now();
        theirs();
        times[round] = 1e9 * (middle - start) / static_cast<double>(events);
        ratios[round] = (seconds_now() - middle) / (middle - start);
    }
    std::printf("%s: %.0f ns an event, %.1f times as fast as HepMC3\n", what,
                median_of_rounds(times), median_of_rounds(ratios));
}

} // namespace

// Takes a Les Houches file on standard input.
int main() try {
    std::ostringstream whole;
    whole << std::cin.rdbuf();
    const std::string text = whole.str();
    std::vector<mecs_event *> events;
    read_ours(text, &events);
    compare(
        "reading Les Houches", events.size(), [&] { read_ours(text, nullptr); },
        [&] {
            std::istringstream in(text);
            for (LHEF::Reader reader(in); reader.readEvent();) {
            }
        });

    std::stringstream written;
    write_ours(written, events);
    HepMC3::ReaderAscii reader(written);
    std::vector<HepMC3::GenEvent> theirs(events.size());
    for (HepMC3::GenEvent &event : theirs)
        reader.read_event(event);
    std::ofstream nowhere("/dev/null");
    compare(
        "writing HepMC3", events.size(), [&] { write_ours(nowhere, events); },
        [&] {
            HepMC3::WriterAscii writer("/dev/null", reader.run_info());
            for (const HepMC3::GenEvent &event : theirs)
                writer.write_event(event);
        });
    for (mecs_event *event : events)
        mecs_event_destroy(event);
    return 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

# Each test is a program, and runs as a target of its own, so that make can run several at once.
ALL_TESTS := $(basename $(sort $(wildcard tests/*/test_*.c)))
TESTS ?= $(ALL_TESTS) tests/bindings/all
PYTHON ?= python3
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: test long-test run-tests

$(BUILD)/obj/tests/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/obj/support.a: $(call objects,$(wildcard tests/support/*.c tests/support/*/*.c))

$(BUILD)/tests/%: OWN_LIBRARIES = -lcmocka
$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

# Each test leaves a log, in which a line that starts with "skipped" says what it has left out.
logged = { $(1); } > $(@:.ran=.log) 2>&1; status=$$?; cat $(@:.ran=.log); exit $$status

# RUNNER starts a program that is built for another machine.
$(BUILD)/by-runner: $(BUILD)/mecs-run
	@printf '#!/bin/sh\nexec %s "%s" "$$@"\n' "$$(command -v $(RUNNER))" $(abspath $<) > $@ && chmod +x $@
UNDER_TEST := $(BUILD)/$(if $(RUNNER),by-runner,mecs-run)

$(BUILD)/tests/%.ran: $(BUILD)/tests/% $(UNDER_TEST)
	@$(call logged,CC="$(CC)" MECS_RUN=$(abspath $(UNDER_TEST)) $(RUNNER) $<)

$(BUILD)/tests/bindings/all.ran: shared $(BUILD)/mecs-run
	@mkdir -p $(@D)
	@$(call logged,MECS_LIBRARY=$(abspath $(BUILD))/$(SONAME) sh tests/bindings/run.sh $(PYTHON))

run-tests: $(TESTS:%=$(BUILD)/%.ran)

test:
	@CC="$(CC) $(CPPFLAGS)" sh tests/get-cmocka.sh
	@$(MAKE) --no-print-directory --output-sync=target $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS)) run-tests
	@echo "All tests passed."
	@cat $(TESTS:%=$(BUILD)/%.log) | grep '^skipped' | sort -u | grep . && \
		echo "docs/validation.md says where the data come from." || echo "None was skipped."
	@[ -n "$$MECS_CASES" ] || echo "make long-test runs the cases with the largest samples."

# The cases that `make test` leaves out for their time.
long-test:
	@MECS_CASES=long $(MAKE) --no-print-directory test TESTS="$(basename $(shell grep -l LONG_CASE $(ALL_TESTS:=.c)))"

# The checks below need more than a compiler; .ci/run installs it.
SANITISED := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SECONDS ?= 15
FUZZERS := $(notdir $(wildcard tests/fuzz/seeds/*))

.PHONY: quick-test sanitise fuzz soak faults check-released check-chain check-madgraph

# These need large samples, and run the same code as the others.
LONG_TESTS := tests/physics/% tests/io/test_real_files tests/audit/test_audit
quick-test:
	@MECS_STATISTICS=0.1 MECS_CASES=all $(MAKE) --no-print-directory test TESTS="$(filter-out $(LONG_TESTS) tests/bindings/%,$(TESTS))"

sanitise:
	@$(MAKE) --no-print-directory quick-test BUILD=$(BUILD)/sanitised-$(notdir $(CC)) CFLAGS="$(SANITISED)"

$(BUILD)/tests/fuzz/%: OWN_LIBRARIES = -fsanitize=fuzzer
$(BUILD)/%.fuzzed: $(BUILD)/tests/fuzz/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	@$< -seed=1 -max_total_time=$(FUZZ_SECONDS) -timeout=60 -close_fd_mask=2 -artifact_prefix=$(BUILD)/ \
		$(BUILD)/corpus/$* tests/fuzz/seeds/$* 2> $(BUILD)/$*.log || { tail -n 50 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"

fuzz:
	@$(MAKE) --no-print-directory --output-sync=target CC=clang BUILD=$(BUILD)/fuzz \
		CFLAGS="$(SANITISED) -fsanitize=fuzzer-no-link" $(FUZZERS:%=$(BUILD)/fuzz/%.fuzzed)

$(BUILD)/tests/soak: OWN_LIBRARIES =
# Each is a shower's number, a process and its events. They may run side by side.
SOAKS := 0-ee-7.5e8 2-ee-1e8 1-ee-1e8 3-ee-5e7 0-dis-4e7 0-dy-3e7 3-dis-2e7 3-dy-1e7
soak: $(SOAKS:%=soak-%)
soak-%: $(BUILD)/tests/soak
	@$< $(subst -, ,$*) $(PDF)

check-released: stage
	@BUILD=$(BUILD) PYTHON=$(PYTHON) bash tests/released/programs.sh

# Needs Pythia 8, Rivet, YODA and LHAPDF on the path.
$(BUILD)/hadronise: examples/pythia/hadronise.cc
	$(CXX) $$(pythia8-config --cxxflags) -std=c++17 -w $< $$(pythia8-config --libs) \
		$$(HepMC3-config --cppflags --libs) -o $@
$(BUILD)/tests/chain/densities: OWN_LIBRARIES =
$(BUILD)/pythia_host: examples/pythia/host.cc examples/pythia/mecs_shower.h $(BUILD)/libmecs.a
	$(CXX) $$(pythia8-config --cxxflags) -std=c++17 -w -Iinclude $< $(BUILD)/libmecs.a $$(pythia8-config --libs) -o $@
check-chain: all $(BUILD)/pythia_host $(BUILD)/hadronise $(BUILD)/tests/chain/densities
	@$(PYTHON) tests/chain/check.py $(BUILD)

faults:
	@MECS_CASES=all bash tests/faults.sh

# Needs MadGraph and gfortran. MG5 is the command that starts MadGraph.
MG5 ?= mg5_aMC
$(BUILD)/tests/madgraph/rates: OWN_LIBRARIES =
check-madgraph: all $(BUILD)/tests/madgraph/rates
	@MG5="$(MG5)" bash tests/madgraph/check.sh $(BUILD)

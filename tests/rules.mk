# Each test is a program, and runs as a target of its own, so that make can run several at once.
TESTS ?= $(basename $(sort $(wildcard tests/*/test_*.c)))
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: test run-tests

$(BUILD)/obj/tests/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/obj/support.a: $(call objects,$(wildcard tests/support/*.c tests/support/*/*.c))

$(BUILD)/tests/%: OWN_LIBRARIES = -lcmocka
$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

$(BUILD)/tests/%.ran: $(BUILD)/tests/% $(BUILD)/mecs-run
	@MECS_RUN=$(abspath $(BUILD))/mecs-run $<

run-tests: $(TESTS:%=$(BUILD)/%.ran)

test:
	@CC="$(CC) $(CPPFLAGS)" sh tests/get-cmocka.sh
	@$(MAKE) --no-print-directory --output-sync=target $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS)) run-tests
	@echo "All tests passed."

# The checks below need more than a compiler; .ci/run installs it.
SANITISED := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SECONDS ?= 15
FUZZERS := $(notdir $(wildcard tests/fuzz/seeds/*))

.PHONY: sanitise fuzz soak faults check-released check-chain check-madgraph

# These need large samples, and run the same code as the others.
LONG_TESTS := tests/physics/% tests/io/test_real_files tests/audit/test_audit
sanitise:
	@MECS_STATISTICS=0.1 $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitised-$(notdir $(CC)) \
		CFLAGS="$(SANITISED)" TESTS="$(filter-out $(LONG_TESTS),$(TESTS))"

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
soak: $(BUILD)/tests/soak
	$< 0 ee 1e9
	$< 3 ee 8e7
	for process in dis dy; do $< 0 $$process 5e7 $(PDF) && $< 3 $$process 1e7 $(PDF) || exit; done

check-released: all
	@BUILD=$(BUILD) PYTHON=$(PYTHON) bash tests/released/programs.sh

# Needs Pythia 8, Rivet, YODA and LHAPDF on the path.
$(BUILD)/hadronise: examples/pythia/hadronise.cc
	$(CXX) $$(pythia8-config --cxxflags) -std=c++17 -w $< $$(pythia8-config --libs) \
		$$(HepMC3-config --cppflags --libs) -o $@
$(BUILD)/tests/chain/densities: OWN_LIBRARIES =
check-chain: all $(BUILD)/hadronise $(BUILD)/tests/chain/densities
	@$(PYTHON) tests/chain/check.py $(BUILD)

faults:
	@bash tests/faults.sh

# Needs MadGraph and gfortran. MG5 is the command that starts MadGraph.
MG5 ?= mg5_aMC
$(BUILD)/tests/madgraph/rates: OWN_LIBRARIES =
check-madgraph: all $(BUILD)/tests/madgraph/rates
	@MG5="$(MG5)" bash tests/madgraph/check.sh $(BUILD)

.PHONY: bench bench-files bench-quadrature fit studies

$(BUILD)/obj/bench/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

# PEERS is a list of NAME=COMMAND; bench/speed.c says what a command must print.
bench: $(BUILD)/bench/speed
	$< $(PEERS)

# Needs GSL.
$(BUILD)/bench/quadrature: OWN_LIBRARIES = -lgsl -lgslcblas
bench-quadrature: $(BUILD)/bench/quadrature
	$<

# Needs HepMC3. It reads LHE, plain or gzip, or else showered events of our own.
$(BUILD)/bench/files: bench/files.cc $(BUILD)/libmecs.a
	@mkdir -p $(@D)
	$(CXX) -O2 -Iinclude $^ -lHepMC3 -o $@
bench-files: $(BUILD)/bench/files $(BUILD)/mecs-run
	$(if $(LHE),gzip -dcf "$(LHE)",$(BUILD)/mecs-run ee --events 20000 --quiet --lhe-out -) | $<

fit: $(BUILD)/bench/fit
	$<

$(BUILD)/bench/studies: $(call objects,$(wildcard bench/studies/*.c)) $(BUILD)/obj/support.a $(TOOLS)
	$(link)
studies: $(BUILD)/bench/studies
	$< docs/figures

.PHONY: bench bench-files bench-quadrature fit fit-hadrons hadrons studies

$(BUILD)/obj/bench/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

# PEERS is a list of other showers, as NAME=COMMAND; bench/speed.c says what a command must print.
bench: $(BUILD)/bench/speed
	@pythia=$$(bash bench/peer.sh $(BUILD)) && $< $${pythia:+"$$pythia"} $(PEERS)

# Needs Pythia 8.
$(BUILD)/bench/pythia: bench/pythia.cc
	@mkdir -p $(@D)
	$(CXX) $$(pythia8-config --cxxflags) -w $< $$(pythia8-config --libs) -o $@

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

# Needs Pythia 8 and Rivet.
$(BUILD)/bench/hadronise: bench/hadronise.cc $(BUILD)/libmecs.a
	@mkdir -p $(@D)
	$(CXX) $$(pythia8-config --cxxflags) -std=c++17 -w -Iinclude $$(rivet-config --cppflags) $^ \
		$$(pythia8-config --libs) $$(rivet-config --ldflags --libs) -o $@
fit-hadrons: $(BUILD)/bench/fit $(BUILD)/bench/hadronise $(BUILD)/mecs-run
	$< hadrons $(BUILD)
hadrons: $(BUILD)/bench/hadronise $(BUILD)/mecs-run
	for energy in 91.2 206; do echo "$$energy GeV"; $(BUILD)/mecs-run ee --energy $$energy \
		--events 500000 --threads 1 --quiet --lhe-out - $(FLAGS) | $< report || exit; done

$(BUILD)/bench/studies: $(call objects,$(wildcard bench/studies/*.c)) $(BUILD)/obj/support.a $(TOOLS)
	$(link)
studies: $(BUILD)/bench/studies
	$< docs/figures $(PART)

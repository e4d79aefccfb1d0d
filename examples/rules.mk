# Builds each example against a staged install, as a user would, and runs it.
STAGE := $(abspath $(BUILD))/stage
MADE := $(BUILD)/examples
STAGED := PKG_CONFIG_PATH=$(STAGE)/lib/pkgconfig
MECS := $$($(STAGED) pkg-config --cflags --libs mecs) -Wl,-rpath,$(STAGE)/lib
FORTRAN ?= gfortran
PYTHIA ?= $(shell command -v pythia8-config)
LANGUAGES := c cxx fortran python cmake $(if $(PYTHIA),pythia)

.PHONY: examples stage $(LANGUAGES:%=example-%)

examples: $(LANGUAGES:%=example-%)

stage: all
	@$(MAKE) --no-print-directory install PREFIX=$(STAGE) DESTDIR= > /dev/null
	@mkdir -p $(MADE)

example-c: stage
	for name in $(basename $(notdir $(wildcard examples/c/*.c))); do \
		$(CC) -std=c99 -O2 examples/c/$$name.c $(MECS) -lm -o $(MADE)/$$name && $(MADE)/$$name || exit; \
	done

example-cxx: stage
	$(CXX) -O1 examples/cxx/gen_event.cc $(MECS) -lHepMC3 -o $(MADE)/gen_event
	$(MADE)/gen_event

example-fortran: stage
	cd $(MADE) && $(FORTRAN) -c $(STAGE)/share/mecs/mecs.f90
	for name in hepevt own_physics files; do \
		$(FORTRAN) -J $(MADE) examples/fortran/$$name.f90 $(MADE)/mecs.o $(MECS) -o $(MADE)/$${name}_f && \
			$(MADE)/$${name}_f tests/io/sample.lhe $(MADE)/events.hepmc.gz || exit; \
	done

example-python: stage
	for name in shower own_physics boson_pt; do \
		LD_LIBRARY_PATH=$(STAGE)/lib PYTHONPATH=$(STAGE)/share/mecs \
			$(PYTHON) examples/python/$$name.py tests/cases/control-dy.lhe demonstration || exit; \
	done

example-cmake: stage
	cmake -S examples/cmake -B $(MADE)/cmake -DCMAKE_PREFIX_PATH=$(STAGE)
	+cmake --build $(MADE)/cmake
	$(MADE)/cmake/shower

example-pythia: stage
	$(CXX) examples/pythia/host.cc $(MECS) $$($(PYTHIA) --cxxflags --libs) -std=c++17 -o $(MADE)/pythia_host
	$(MADE)/pythia_host ee 1000
	$(MADE)/pythia_host dy 200

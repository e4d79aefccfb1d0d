# Builds each example against a staged install, as a user would, and runs it.
STAGE := $(abspath $(BUILD))/stage
MADE := $(BUILD)/examples
STAGED := PKG_CONFIG_PATH=$(STAGE)/lib/pkgconfig
MECS := $$($(STAGED) pkg-config --cflags --libs mecs) -Wl,-rpath,$(STAGE)/lib
PYTHON ?= python3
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
	$(FORTRAN) -J $(MADE) $(STAGE)/share/mecs/mecs.f90 examples/fortran/hepevt.f90 $(MECS) \
		-o $(MADE)/hepevt
	$(MADE)/hepevt

example-python: stage
	LD_LIBRARY_PATH=$(STAGE)/lib PYTHONPATH=$(STAGE)/share/mecs $(PYTHON) - < examples/python/shower.py

example-cmake: stage
	$(STAGED) cmake -S examples/cmake -B $(MADE)/cmake
	+cmake --build $(MADE)/cmake
	$(MADE)/cmake/shower

example-pythia: stage
	$(CXX) -O2 examples/pythia/host.cc $(MECS) $$($(PYTHIA) --cxxflags --libs) -o $(MADE)/pythia_host
	$(MADE)/pythia_host ee 1000
	$(MADE)/pythia_host dy 200

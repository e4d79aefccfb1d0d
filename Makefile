# make            the libraries and mecs-run; needs only a C compiler
# make run        showers a million events, and writes a report
# make test       the tests; installs CMocka if it is missing
# make install    with PREFIX and DESTDIR; and make uninstall
# docs/development.md lists the rest.

VERSION := $(shell sed -n 's/.*define MECS_VERSION "\(.*\)"/\1/p' include/mecs/base.h)

# How a shared object is named and linked. The way of macOS is untested.
SYSTEM ?= $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
SHARED := dylib
SONAME := libmecs.1.dylib
AS_LIBRARY = -dynamiclib -install_name @rpath/$(SONAME) -compatibility_version 1 -current_version $(VERSION)
AS_MODULE = -dynamiclib -Wl,-rpath,@loader_path
else
SHARED := so
SONAME := libmecs.so.1
AS_LIBRARY = -shared -Wl,-soname,$(SONAME) -Wl,--version-script=lib/mecs.map
AS_MODULE = -shared -Wl,-rpath,'$$ORIGIN'
endif
# The loops of the Python package.
LOOPS := libmecs-python.$(SHARED)

BUILD ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wvla -Wundef -Wcast-qual
# These let loops vectorise. With no fused multiply-add, every processor gives the same bits.
MATHS := -fno-math-errno -fno-trapping-math -ffp-contract=off
COMPILE = $(CC) -std=c11 $(WARNINGS) $(MATHS) -Iinclude -MMD -MP $(CPPFLAGS) $(CFLAGS)
HOST := -D_POSIX_C_SOURCE=200809L -pthread

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(call objects,$(sort $(filter-out lib/bindings/%,$(wildcard lib/*/*.c lib/*/*/*.c))))
DRIVER := $(call objects,$(sort $(wildcard examples/mecs-run/*/*.c)))
# What programs beside mecs-run link to use its observables, histograms and plots.
TOOLS := $(BUILD)/obj/driver.a $(BUILD)/libmecs.a

.PHONY: all shared run install uninstall dist abi-check abi-baseline clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/libmecs.a shared $(BUILD)/mecs-run $(BUILD)/mecs-run.1
shared: $(BUILD)/libmecs.$(SHARED) $(BUILD)/$(LOOPS)

$(BUILD)/obj/lib/%.o: lib/%.c
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) -Ilib -fPIC -fvisibility=hidden -c $< -o $@

$(BUILD)/obj/examples/mecs-run/%.o: OWN_FLAGS = -Iexamples/mecs-run
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) $(HOST) $(OWN_FLAGS) -c $< -o $@

$(BUILD)/libmecs.a: $(LIBRARY)
$(BUILD)/obj/driver.a: $(DRIVER)
%.a:
	@echo "  AR    $@"
	@rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/libmecs.$(SHARED): $(LIBRARY) lib/mecs.map
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(AS_LIBRARY) $(LIBRARY) -lm -o $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $@

$(BUILD)/$(LOOPS): $(wildcard lib/bindings/python/batches.[ch]) $(BUILD)/libmecs.$(SHARED)
	@echo "  LINK  $@"
	@$(CC) -std=c11 $(WARNINGS) -Iinclude -Ilib $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -fPIC $(AS_MODULE) \
		$(filter %.c,$^) -L$(BUILD) -lmecs -o $@

$(BUILD)/mecs-run.1: examples/mecs-run/manual.awk examples/mecs-run/run/usage.c
	@mkdir -p $(@D)
	@awk -v version=$(VERSION) -f $^ > $@

define link
@echo "  LINK  $@"
@mkdir -p $(@D)
@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o %.a,$^) $(OWN_LIBRARIES) -pthread -ldl -lm -o $@
endef

$(BUILD)/mecs-run: $(BUILD)/obj/examples/mecs-run/main.o $(TOOLS)
	$(link)

run: all
	$(BUILD)/mecs-run ee --events 1000000 --show-corrections --report $(BUILD)/report.html
	@echo "The report is $(BUILD)/report.html"

PACKAGE := $(wildcard lib/bindings/python/mecs/*.py) lib/bindings/python/mecs/py.typed
CMAKE_FILES := mecs-config.cmake mecs-config-version.cmake

# Fills in a file of pkgconfig/ for the folder $(2). Paths are relative to that, so an install can be moved.
configure = awk -v here="$(2)" -v PREFIX="$(PREFIX)" -v LIBDIR="$(LIBDIR)" -v INCLUDEDIR="$(INCLUDEDIR)" \
	-v DATADIR="$(DATADIR)" -v VERSION=$(VERSION) -v SONAME=$(SONAME) -f pkgconfig/configure.awk \
	pkgconfig/$(1).in > "$(DESTDIR)$(2)/$(1)"

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/mecs" \
		"$(DESTDIR)$(INCLUDEDIR)/mecs" "$(DESTDIR)$(DATADIR)/mecs/mecs" "$(DESTDIR)$(MANDIR)/man1"
	install -m 755 $(BUILD)/mecs-run "$(DESTDIR)$(BINDIR)"
	install -m 644 $(BUILD)/mecs-run.1 "$(DESTDIR)$(MANDIR)/man1"
	install -m 644 include/mecs/*.h "$(DESTDIR)$(INCLUDEDIR)/mecs"
	install -m 644 lib/bindings/fortran/mecs.f90 "$(DESTDIR)$(DATADIR)/mecs"
	install -m 644 lib/bindings/python/as_one_file.py "$(DESTDIR)$(DATADIR)/mecs/mecs.py"
	install -m 644 $(PACKAGE) "$(DESTDIR)$(DATADIR)/mecs/mecs"
	install -m 644 $(BUILD)/libmecs.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SONAME) $(BUILD)/$(LOOPS) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libmecs.$(SHARED)"
	@$(call configure,mecs.pc,$(LIBDIR)/pkgconfig)
	@$(foreach f,$(CMAKE_FILES),$(call configure,$(f),$(LIBDIR)/cmake/mecs) &&) true

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/mecs-run" "$(DESTDIR)$(MANDIR)/man1/mecs-run.1" \
		$(foreach f,libmecs.a libmecs.$(SHARED) $(SONAME) $(LOOPS) pkgconfig/mecs.pc \
			$(CMAKE_FILES:%=cmake/mecs/%),"$(DESTDIR)$(LIBDIR)/$(f)") \
		$(foreach f,$(notdir $(wildcard include/mecs/*.h)),"$(DESTDIR)$(INCLUDEDIR)/mecs/$(f)") \
		$(foreach f,mecs.f90 mecs.py $(addprefix mecs/,$(notdir $(PACKAGE))),"$(DESTDIR)$(DATADIR)/mecs/$(f)")
	rm -rf "$(DESTDIR)$(DATADIR)/mecs/__pycache__" "$(DESTDIR)$(DATADIR)/mecs/mecs/__pycache__"
	-rmdir "$(DESTDIR)$(INCLUDEDIR)/mecs" "$(DESTDIR)$(LIBDIR)/cmake/mecs" "$(DESTDIR)$(DATADIR)/mecs/mecs" \
		"$(DESTDIR)$(DATADIR)/mecs"

dist:
	@mkdir -p $(BUILD)
	tar --transform 's|^|mecs-$(VERSION)/|S' --sort=name --owner=0 --group=0 --exclude=__pycache__ \
		-czf $(BUILD)/mecs-$(VERSION).tar.gz Makefile README COPYING .ci .clang-format .clang-tidy \
		bench docs examples include lib pkgconfig tests

# Only the types of the public headers count. abidw knows those by name, so a header in lib/ that
# defines a handle must not share its name with one of them.
ABI := tests/install/libmecs.abi
DESCRIBE_ABI = abidw --headers-dir include/mecs --drop-private-types --exported-interfaces-only --no-corpus-path \
	--no-comp-dir-path --no-show-locs --no-elf-needed --type-id-style hash $(BUILD)/$(SONAME)

abi-check: $(BUILD)/libmecs.so
	$(DESCRIBE_ABI) > $(BUILD)/libmecs.abi
	abidiff --no-added-syms $(ABI) $(BUILD)/libmecs.abi

abi-baseline: $(BUILD)/libmecs.so
	$(DESCRIBE_ABI) > $(ABI)

clean:
	rm -rf $(BUILD)

-include tests/rules.mk bench/rules.mk examples/rules.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)

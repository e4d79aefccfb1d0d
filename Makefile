# make            the libraries and mecs-run; needs only a C compiler
# make run        showers a million events, and writes a report
# make test       the tests; installs CMocka if it is missing
# make install    with PREFIX and DESTDIR; and make uninstall
# docs/development.md lists the rest.

VERSION := $(shell sed -n 's/.*define MECS_VERSION "\(.*\)"/\1/p' include/mecs/base.h)
SONAME := libmecs.so.1

BUILD ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wvla -Wundef -Wcast-qual
# These let loops vectorise. With no fused multiply-add, every processor gives the same bits.
MATHS := -fno-math-errno -fno-trapping-math -ffp-contract=off
COMPILE = $(CC) -std=c11 $(WARNINGS) $(MATHS) -Iinclude -MMD -MP $(CPPFLAGS) $(CFLAGS)
HOST := -D_POSIX_C_SOURCE=200809L -pthread

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(call objects,$(sort $(wildcard lib/*/*.c lib/*/*/*.c)))
DRIVER := $(call objects,$(sort $(wildcard examples/mecs-run/*/*.c)))
# What programs beside mecs-run link to use its observables, histograms and plots.
TOOLS := $(BUILD)/obj/driver.a $(BUILD)/libmecs.a

.PHONY: all run install uninstall dist abi-check abi-baseline clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/libmecs.a $(BUILD)/libmecs.so $(BUILD)/mecs-run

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

$(BUILD)/libmecs.so: $(LIBRARY) lib/mecs.map
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=lib/mecs.map \
		$(LIBRARY) -lm -o $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $@

define link
@echo "  LINK  $@"
@mkdir -p $(@D)
@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o %.a,$^) $(OWN_LIBRARIES) -pthread -ldl -lm -o $@
endef

$(BUILD)/mecs-run: $(BUILD)/obj/examples/mecs-run/main.o $(TOOLS)
	$(link)

run: all
	$(BUILD)/mecs-run ee --events 1000000 --report $(BUILD)/report.html
	@echo "The report is $(BUILD)/report.html"

BINDINGS := lib/bindings/fortran/mecs.f90 lib/bindings/python/mecs.py

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" \
		"$(DESTDIR)$(INCLUDEDIR)/mecs" "$(DESTDIR)$(DATADIR)/mecs"
	install -m 755 $(BUILD)/mecs-run "$(DESTDIR)$(BINDIR)"
	install -m 644 include/mecs/*.h "$(DESTDIR)$(INCLUDEDIR)/mecs"
	install -m 644 $(BINDINGS) "$(DESTDIR)$(DATADIR)/mecs"
	install -m 644 $(BUILD)/libmecs.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SONAME) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libmecs.so"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@DATADIR@|$(DATADIR)|' -e 's|@VERSION@|$(VERSION)|' pkgconfig/mecs.pc.in \
		> "$(DESTDIR)$(LIBDIR)/pkgconfig/mecs.pc"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/mecs-run" \
		$(foreach f,libmecs.a libmecs.so $(SONAME) pkgconfig/mecs.pc,"$(DESTDIR)$(LIBDIR)/$(f)") \
		$(foreach f,$(notdir $(wildcard include/mecs/*.h)),"$(DESTDIR)$(INCLUDEDIR)/mecs/$(f)") \
		$(foreach f,$(notdir $(BINDINGS)),"$(DESTDIR)$(DATADIR)/mecs/$(f)")
	rm -rf "$(DESTDIR)$(DATADIR)/mecs/__pycache__"
	-rmdir "$(DESTDIR)$(INCLUDEDIR)/mecs" "$(DESTDIR)$(DATADIR)/mecs"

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

# Each test is a program, and runs as a target of its own, so that make can run several at once.
TESTS ?= $(basename $(sort $(wildcard tests/*/test_*.c)))
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: test run-tests

$(BUILD)/obj/tests/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/obj/support.a: $(call objects,$(wildcard tests/support/*.c))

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

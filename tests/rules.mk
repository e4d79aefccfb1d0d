SUPPORT := $(call objects,$(wildcard tests/support/*.c))
$(BUILD)/obj/tests/%.o $(BUILD)/obj/bench/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/obj/support.a: $(SUPPORT)

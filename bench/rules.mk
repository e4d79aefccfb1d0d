$(BUILD)/obj/bench/%.o: OWN_FLAGS = -Iexamples/mecs-run -Itests/support -Ilib
$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

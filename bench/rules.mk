$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BUILD)/obj/support.a $(TOOLS)
	$(link)

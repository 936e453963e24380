# One executable simulates a tank, and another controls it over Modbus TCP: make, make test, make run
PL7C ?= pl7c
PL7FLAGS = -Wall -Werror --with=modbus
OUT = ../out

all: $(OUT)/plant $(OUT)/controller

$(OUT)/%: %.st
	@mkdir -p $(OUT)
	+$(PL7C) $(PL7FLAGS) $< -o $@

test: all
	$(OUT)/plant --scenario plant.scn
	$(OUT)/controller --scenario controller.scn

# At the controller's console, type: set Enabled = 1
run: all
	$(OUT)/plant --modbus 5020 </dev/null & trap "kill $$!" EXIT; $(OUT)/controller --modbus 5021

clean:
	rm -f $(OUT)/plant $(OUT)/controller

.PHONY: all test run clean

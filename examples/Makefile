# Builds each example into out/ and runs its scenario: make, make test, make out/tank.
# make explore searches for inputs that break their rules.
PL7C ?= pl7c
PL7FLAGS = -Wall -Werror

EXAMPLES = motor traffic tank oven conveyor mixer sequence garland bottling furnace raspberry-pi

all: $(EXAMPLES:%=out/%)

test: $(EXAMPLES:%=%.test)

explore: $(EXAMPLES:%=%.explore)

# The + lets pl7c share the job slots of make -j.
.SECONDEXPANSION:
out/%: $$(sort $$(wildcard $$*/*.st $$*/*.il $$*/*.ld $$*/*.gr7))
	@mkdir -p out
	+$(PL7C) $(PL7FLAGS) $^ -o $@

%.test: out/% $$*/$$*.scn
	$< --scenario $*/$*.scn
	@echo "$*: passed"

%.explore: out/% $$*/$$*.scn
	$< --scenario $*/$*.scn --explore out/$*-found.scn $(EXPLORE_FLAGS)

clean:
	rm -rf out

.PHONY: all test explore clean
.SECONDARY:

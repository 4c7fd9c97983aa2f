# `make` builds the proofs with Coq 8.16.
# `make check STORYBOUND=path/to/binary` also checks what they assume, and compares the formal
# algorithms with the program's. A relative path is from the repository's root.

SOURCES := $(wildcard *.v)
LOAD_PATH := -Q . Storybound
STORYBOUND ?= target/release/storybound
BINARY := $(if $(filter /%,$(firstword $(STORYBOUND))),,../)$(STORYBOUND)

.PHONY: all check check-assumptions check-starts check-refusals check-guarantees program clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)

check: check-assumptions check-starts check-refusals check-guarantees

check-assumptions: all
	python3 -B check_assumptions.py

program:
	@test -x "$(BINARY)" || { echo "no program at $(STORYBOUND); set STORYBOUND" >&2; exit 1; }

check-starts: all program
	python3 -B compare_starts.py "$(BINARY)"

check-refusals: all program
	python3 -B compare_refusals.py "$(BINARY)"

check-guarantees: all
	python3 -B prove_guarantees.py phase-k2.json ../certificates/guarantee-*.json

%.vo: %.v
	coqc -q -noglob -w +default $(LOAD_PATH) $<

.depend: $(SOURCES)
	coqdep $(LOAD_PATH) $^ >$@

clean:
	rm -f *.vo *.vok *.vos *.glob .*.aux .*.cache .depend

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

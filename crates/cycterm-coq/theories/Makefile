# Compiles what has changed: `make` for the whole library, `make Proofs/Goals.vo` for one file and its imports.
SOURCES := $(wildcard */*.v)

ifeq ($(shell command -v rocq),)
COQC ?= coqc
COQDEP ?= coqdep
else
COQC ?= rocq compile
COQDEP ?= rocq dep
endif

# These warnings recommend spellings that Coq 8.16 lacks.
WARNINGS := -unknown-warning,-deprecated-from-Coq,-deprecated-syntactic-definition,-notation-for-abbreviation,-register-all

all: $(SOURCES:.v=.vo)

%.vo: %.v
	$(COQC) -q -noglob -w $(WARNINGS) -Q . Cycterm $<

.depend: $(SOURCES)
	@$(COQDEP) -Q . Cycterm $^ > $@

clean:
	rm -f */*.vo */*.vok */*.vos */.*.aux .*.cache .depend

.PHONY: all clean
include .depend

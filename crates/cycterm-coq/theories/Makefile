# Compiles what has changed: `make` for the whole library, `make Goals.vo` for one file and its imports.
SOURCES := $(wildcard *.v)

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob -Q . Cycterm $<

.depend: $(SOURCES)
	@coqdep -Q . Cycterm $^ > $@

clean:
	rm -f *.vo *.vok *.vos .*.aux .*.cache .depend

.PHONY: all clean
include .depend

# A C program that drives the scans itself.
PL7C ?= pl7c
PKG_CONFIG ?= pkg-config
PL7_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags pl7c)
PL7_LIBS ?= $(shell $(PKG_CONFIG) --libs pl7c)

conveyor: main.c conveyor.o
	$(CC) -Wall -Wextra $(CFLAGS) $(PL7_CFLAGS) $(LDFLAGS) $^ $(PL7_LIBS) -o $@

conveyor.o: conveyor.st
	$(PL7C) -Wall -c $< -o $@

run: conveyor
	./conveyor

clean:
	rm -f conveyor conveyor.o conveyor.state

.PHONY: run clean

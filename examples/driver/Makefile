# The ordinary executable, with an I/O driver and a function in C linked in.
PL7C ?= pl7c

oven: oven.st pid.c driver.c
	$(PL7C) -Wall $^ -o $@

# Twenty seconds' worth of scans, without waiting between them.
run: oven
	./oven --period 0 --scans 2000

clean:
	rm -f oven

.PHONY: run clean

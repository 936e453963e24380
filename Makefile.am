AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(srcdir)/runtime/include
ARFLAGS = cr
EXTRA_DIST = README.md bootstrap docs examples .clang-format .clang-tidy
CLEANFILES =

dist_man_MANS = man/pl7c.1 man/pl7c-plc.1 man/pl7.7

include runtime/runtime.am
include compiler/compiler.am
include tests/tests.am

dist-hook:
	chmod -R u+w '$(distdir)'
	rm -rf '$(distdir)/examples/out'
	find '$(distdir)' -name __pycache__ -prune -exec rm -rf {} +

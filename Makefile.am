AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -I$(srcdir)/runtime/include
ARFLAGS = cr
EXTRA_DIST = README.md bootstrap examples .clang-format .clang-tidy
CLEANFILES =

dist_man_MANS = man/pl7c.1 man/pl7c-plc.1 man/pl7.7
dist_doc_DATA = docs/architecture.md docs/c-api.md docs/deploy.md docs/diagnostics.md \
	docs/exports.md docs/functions.md docs/gpio.md docs/ladder.md docs/ladder.png docs/language.md \
	docs/control.md docs/m221-library.md docs/m221-modbus.md \
	docs/modbus.md docs/m221.md docs/monitor.md docs/monitor.png docs/pc3000.md docs/performance.md \
	docs/rulings.md docs/scenarios.md docs/serial.md docs/system-objects.md \
	docs/editors.md docs/install.md docs/migrating.md docs/teaching.md docs/unite.md

include runtime/runtime.am
include compiler/compiler.am
include compiler/package/package.am
include compiler/editor/vscode/vscode.am
include tests/tests.am

dist-hook:
	chmod -R u+w '$(distdir)'
	rm -rf '$(distdir)/examples/out'
	find '$(distdir)' -name __pycache__ -prune -exec rm -rf {} +

AC_INIT([pl7c], [1.0.0])
AC_CONFIG_SRCDIR([compiler/main.c])
AC_CONFIG_AUX_DIR([.autotools])
AC_CONFIG_HEADERS([compiler/config.h:.autotools/config.h.in])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl Each part sets its own optimisation in Makefile.am, which CFLAGS may then override.
: ${CFLAGS=""}
AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S

AC_CHECK_PROGS([BISON], [bison])
AC_CHECK_PROGS([FLEX], [flex])
AS_IF([test -z "$BISON" || test -z "$FLEX"], [AC_MSG_ERROR([bison and flex are needed])])

AC_CHECK_LIB([expat], [XML_ParserCreate], [:], [AC_MSG_ERROR([expat is needed (libexpat1-dev)])])
AC_CHECK_LIB([jansson], [json_pack], [:], [AC_MSG_ERROR([jansson is needed (libjansson-dev)])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make C warnings errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

dnl What is linked with a runtime built under a sanitizer needs the same flags.
for flag in $CFLAGS; do
  AS_CASE([$flag], [-fsanitize*|-fno-sanitize*|--coverage], [runtime_flags="$runtime_flags $flag"])
done
AC_DEFINE_UNQUOTED([PL7C_RUNTIME_FLAGS], ["$runtime_flags"], [Flags that the native runtime needs.])
AC_DEFINE_UNQUOTED([PL7C_CC], ["$CC"], [The compiler of the native runtime.])

dnl PL7C_USABLE_FLAGS(VARIABLE, FLAGS) sets VARIABLE to those with which a program builds silently and runs.
AC_DEFUN([PL7C_USABLE_FLAGS], [
  given_cflags=$CFLAGS ac_c_werror_flag=yes $1=
  for flag in $2; do
    CFLAGS="$given_cflags $flag"
    AC_MSG_CHECKING([whether $CC works with $flag])
    AC_RUN_IFELSE([AC_LANG_PROGRAM()], [works=yes $1="$$1 $flag"], [works=no],
      [AC_LINK_IFELSE([AC_LANG_PROGRAM()], [works=yes $1="$$1 $flag"], [works=no])])
    AC_MSG_RESULT([$works])
  done
  CFLAGS=$given_cflags ac_c_werror_flag=])

dnl These only make the executables smaller.
PL7C_USABLE_FLAGS([LEAN_CFLAGS], [-fno-plt])
PL7C_USABLE_FLAGS([SMALL_CFLAGS], [-Oz -fno-jump-tables -fno-thread-jumps -fno-tree-sra \
  -fno-move-loop-invariants -fno-caller-saves -malign-data=abi])
PL7C_USABLE_FLAGS([packing_flags], [-Wl,-z,noseparate-code])
AC_SUBST([LEAN_CFLAGS])
AC_SUBST([SMALL_CFLAGS])
AC_DEFINE_UNQUOTED([PL7C_PACKING_FLAGS], ["$packing_flags"], [Flags for the native linker.])

dnl Only the tests need these.
AC_CHECK_HEADER([cmocka.h], [has_cmocka=yes], [has_cmocka=no],
  [[#include <stdarg.h>
    #include <stddef.h>
    #include <setjmp.h>]])
AM_CONDITIONAL([HAS_CMOCKA], [test "$has_cmocka" = yes])
AC_CACHE_CHECK([for a Python with pytest], [ac_cv_path_PYTHON],
  [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
    [AS_IF(["$ac_path_PYTHON" -c 'import pytest, xdist' 2>/dev/null],
      [ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:])],
    [ac_cv_path_PYTHON=python3], [/usr/bin$PATH_SEPARATOR$PATH])])
AC_SUBST([PYTHON], [$ac_cv_path_PYTHON])

AC_CONFIG_FILES([Makefile runtime/pl7c.pc])
AC_OUTPUT

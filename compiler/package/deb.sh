#!/bin/sh
# Packs the build in the current folder, for `make deb`: deb.sh SOURCE-TREE VERSION CC OUTPUT-FOLDER
set -eu
tree=$1 version=$2 compiler=${3%% *} output=$4
maintainer="${DEBFULLNAME:-Unnamed builder} <${DEBEMAIL:-nobody@pl7c.invalid}>"
# Debian's own tools also take both from DEBEMAIL.
case ${DEBEMAIL:-} in *'<'*) maintainer="${DEBFULLNAME:-${DEBEMAIL%% <*}} <${DEBEMAIL#*<}" ;; esac

refuse() {
    echo "make deb: $*" >&2
    exit 1
}

command -v dpkg-shlibdeps >/dev/null || refuse 'install the Debian package dpkg-dev'
# The installed pl7c calls the compiler that built it, so that must be the name of a package.
case $compiler in
gcc | gcc-[0-9]* | clang | clang-[0-9]*) ;;
*) refuse "the package cannot depend on $compiler: configure again, with CC=gcc or CC=clang" ;;
esac

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
root=$work/debian/pl7c
doc=$root/usr/share/doc/pl7c

install_build() {
    pkgconfig=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)/pkgconfig
    $MAKE install DESTDIR="$root" prefix=/usr mandir=/usr/share/man \
        docdir=/usr/share/doc/pl7c/docs pkgconfigdir="$pkgconfig" >/dev/null
    sed -i 's|^prefix=.*|prefix=/usr|' "$root$pkgconfig/pl7c.pc"
    strip --remove-section=.comment --remove-section=.note "$root/usr/bin/pl7c"
    gzip -9nr "$root/usr/share/man"
}

# Laid out as in the source tree, for the manual's links; only the man pages are elsewhere.
# What is not text was built from an example.
install_documents() {
    cp "$tree/compiler/package/copyright" "$doc"
    sed -E 's|]\(man/([^)]*\.([0-9]))\)|](../../man/man\2/\1.gz)|g' "$tree/README.md" >"$doc/README.md"
    (cd "$tree" && grep -rIlZ --exclude-dir=out '' examples | xargs -0 cp --parents --no-preserve=mode -t "$doc")
    cat >"$work/debian/changelog" <<END
pl7c ($version) unstable; urgency=medium

  * Packed from the source of pl7c $version.

 -- $maintainer  $(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
    gzip -9n <"$work/debian/changelog" >"$doc/changelog.gz"
}

describe() (
    cd "$work"
    MAINTAINER=$maintainer perl -pe 's/\@MAINTAINER\@/$ENV{MAINTAINER}/' "$tree/compiler/package/control" >debian/control
    mkdir "$root/DEBIAN"
    dpkg-shlibdeps "$root/usr/bin/pl7c"
    dpkg-gencontrol -P"$root" -Vcompiler="$compiler"
    cd "$root"
    find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum >DEBIAN/md5sums
)

install_build
install_documents
describe
chmod -R u=rwX,go=rX,a-s "$root"
dpkg-deb --root-owner-group --build "$root" "$output"

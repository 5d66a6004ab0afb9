# `make help` lists the goals.

PREFIX ?= /usr/local
# Either absolute, or within PREFIX.
LIBDIR ?= lib
CARGO ?= cargo
MPIFC ?= mpifort
FLANG ?= flang-new-19
IFX ?= ifx
OLD_GFORTRAN ?= gfortran-8
CFLAGS ?= -O2
FFLAGS ?= -O2
ifeq ($(origin FC),default)
FC := gfortran
endif
export CC FC FFLAGS
# The compilers that `setup` installs come after the machine's own.
export PATH := $(PATH):$(CURDIR)/build/compilers/bin

# Some shells leave the tilde of PREFIX=~/.local to us.
tilde = $(filter ~%,$(firstword $(subst /, ,$(1))))
expand_tilde = $(if $(filter ~%,$(firstword $(1))),$(subst <$(tilde),$(or $(wildcard $(tilde)),$(error $(tilde) is no folder)),<$(1)),$(1))
override PREFIX := $(call expand_tilde,$(PREFIX))
override LIBDIR := $(call expand_tilde,$(LIBDIR))
override DESTDIR := $(call expand_tilde,$(DESTDIR))

# V=1 shows the commands that build the library and the examples.
QUIET := $(if $(V),,@)

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SOVERSION := 0
# The archive and the wheel load with this glibc or any later one.
export OLDEST_GLIBC := 2.17
BUILD := build
RELEASE := $(or $(CARGO_TARGET_DIR),$(CARGO_BUILD_TARGET_DIR),target)$(CARGO_BUILD_TARGET:%=/%)/release
PYTHON_TOOLS := $(BUILD)/venv/bin

# The name to link by, the name that programs load, and the file.
SYSTEM := $(if $(filter Windows_NT,$(OS)),Windows,$(shell uname -s))
ifneq ($(filter Windows MINGW% MSYS% CYGWIN%,$(SYSTEM)),)
$(error This Makefile does not build on Windows. Run `cargo build --release`, which makes faddeyeva.dll and its import \
    library in target/release. Link with that, use include/faddeyeva.h or compile the modules in fortran/, and put the \
    DLL beside your program. docs/how-to/install.md has the commands)
else ifeq ($(SYSTEM),Darwin)
SHARED := libfaddeyeva.dylib
SONAME := libfaddeyeva.$(SOVERSION).dylib
SHARED_FILE := libfaddeyeva.$(VERSION).dylib
LOADED_AS := @rpath/$(SONAME)
NAME_SHARED = install_name_tool -id $(LOADED_AS) $(1) && codesign --force --sign - $(1)
STATIC_LIBS := -liconv -lm -Wl,-dead_strip
HIDE_STATIC :=
LOOPS_LINK := -undefined dynamic_lookup
else
SHARED := libfaddeyeva.so
SONAME := $(SHARED).$(SOVERSION)
SHARED_FILE := $(SHARED).$(VERSION)
LOADED_AS := $(SONAME)
NAME_SHARED = :
# The archive is one object, so without the last option a program would get all of the library for any call.
STATIC_LIBS := -lpthread -ldl -lm -Wl,--gc-sections
HIDE_STATIC := -Wl,--exclude-libs,ALL
# Calls within the file then go direct, as they do in a program.
LOOPS_LINK := -Wl,-Bsymbolic
# Python ends a daemon thread by unwinding it with libgcc. Zig would link in its own unwinder, and the two do not mix.
WHEEL_PLATFORM = --zig --compatibility manylinux_$(subst .,_,$(OLDEST_GLIBC)) \
    -- -C link-arg=$(shell $(CC) -print-file-name=libgcc_s.so.1)
endif

LIBRARY := $(RELEASE)/$(SONAME)
LIBRARY_DIR := $(abspath $(RELEASE))
LINK := -L$(LIBRARY_DIR) -Wl,-rpath,$(LIBRARY_DIR) -lfaddeyeva
STATIC := $(BUILD)/lib/libfaddeyeva.a
LINK_STATIC := $(abspath $(STATIC)) $(STATIC_LIBS) $(HIDE_STATIC)
GENERATED_FORTRAN := Faddeyeva_v2_mod_rk.f90 rk_erfcx_Cody.f90 faddeyeva.f90 faddeyeva.fi
MODULES := $(addprefix fortran/,set_rk.f90 $(filter %.f90,$(GENERATED_FORTRAN)))
MODULE_DIR := $(BUILD)/modules
MODULE_OBJECTS := $(MODULES:fortran/%.f90=$(MODULE_DIR)/%.o)
example_sources = $(patsubst %,examples/%.f90,$(1))
examples = $(MODULE_OBJECTS) $(call example_sources,$(1))

# With `setup` on the command line, everything else waits for it.
SETUP := $(filter setup,$(MAKECMDGOALS))

.PHONY: all help setup demo test test-rust test-checked test-fortran test-readme test-flang test-mpi test-install lint bench \
        wheel test-python bench-python check-tables check-platforms search test-aarch64 test-powerpc64le test-i686 test-old-x86 \
        install uninstall dist octave test-octave bench-octave scilab test-scilab bench-scilab generate tables plots clean \
        test-ifx test-old-gfortran test-windows rust always
.DELETE_ON_ERROR:

all: $(LIBRARY) $(STATIC) ## Build the shared and the static library

help: ## List the goals
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-18s %s\n", $$1, $$2 }' Makefile

setup: ## Install what the other goals on the same command line need
	@tools/setup.sh $(or $(filter-out setup,$(MAKECMDGOALS)),demo test)

# This option of LLVM's halves the time of the build. It stops each inlined call from leaving notes on which pointers
# cannot alias, which pile up in the lane code and do not make it faster. LLVM does not promise to keep the option, so it
# is passed only if the compiler accepts it. Cargo ignores its own configuration's flags when RUSTFLAGS is set, and joins
# them with CARGO_BUILD_RUSTFLAGS when it is not, so a packager's flags are kept either way.
QUICK_BUILD := -Cllvm-args=-enable-noalias-to-md-conversion=false
FLAGS_FOR_RUST := $(if $(filter undefined,$(origin RUSTFLAGS)),CARGO_BUILD_RUSTFLAGS,RUSTFLAGS)
ACCEPTED := $(shell $(or $(RUSTC),rustc) $(QUICK_BUILD) --print sysroot > /dev/null 2>&1 && echo $(QUICK_BUILD))
override $(FLAGS_FOR_RUST) := $(strip $(filter-out $(QUICK_BUILD),$($(FLAGS_FOR_RUST))) $(ACCEPTED))
export $(FLAGS_FOR_RUST)

$(LIBRARY): Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs' -o -name '*.bin') | $(SETUP)
	@tools/check_rust.sh $(CARGO)
	@echo 'Building the library, which takes about a minute.' >&2
	$(QUIET)$(CARGO) build --release --locked $(if $(V),,--quiet)
	@test -s $(RELEASE)/$(SHARED) || { echo "Cargo left no $(RELEASE)/$(SHARED). If its configuration names a target" \
	    "or a folder, set CARGO_BUILD_TARGET or CARGO_TARGET_DIR to the same." >&2; exit 1; }
	$(QUIET)$(call NAME_SHARED,$(RELEASE)/$(SHARED))
	$(QUIET)touch $(RELEASE)/$(SHARED)
	$(QUIET)ln -sf $(SHARED) $@

# The goals that run Cargo themselves. `install` is not one of them, so root needs no Rust once the library is built.
test-rust test-checked lint bench wheel generate: | rust
rust:
	@tools/check_rust.sh $(CARGO)

$(STATIC): $(LIBRARY) packaging/seal.sh packaging/symbols.txt
	$(QUIET)packaging/seal.sh $(RELEASE)/libfaddeyeva.a $@

# The examples share one compilation of the modules. This file changes with the compiler and its flags, and so renews it.
$(MODULE_DIR)/compiler.txt: always
	@mkdir -p $(@D) && { echo $(FC) $(FFLAGS) | cmp -s - $@ || echo $(FC) $(FFLAGS) > $@; }

$(MODULE_OBJECTS): $(MODULE_DIR)/%.o: fortran/%.f90 $(MODULE_DIR)/compiler.txt | $(SETUP)
	$(QUIET)cd $(@D) && $(FC) $(FFLAGS) -c $(abspath $<)

# Each Fortran program is built in a folder of its own, where its .mod files stay.
fortran = $(QUIET)mkdir -p $(@D) && cd $(@D) && rm -f *.mod && $(1) $(FFLAGS) \
    $(if $(filter %.o,$^),-I$(abspath $(MODULE_DIR))) $(abspath $(filter %.f90 %.o,$^)) -o $(@F)

$(BUILD)/demo/demo: $(call examples,demo) $(LIBRARY)
	$(call fortran,$(FC)) $(LINK)

$(BUILD)/co/co_spectrum: $(call examples,isotopologues air carbon_monoxide hitran co_spectrum) $(LIBRARY)
	$(call fortran,$(FC)) $(LINK)

GAS_CELL := $(BUILD)/gas_cell/gas_cell

$(GAS_CELL): $(call examples,isotopologues air carbon_monoxide hitran gas_cell) $(LIBRARY)
	$(call fortran,$(FC)) $(LINK)

$(BUILD)/atmosphere/atmosphere: $(call examples,air atmosphere) $(LIBRARY)
	$(call fortran,$(FC)) $(LINK)

$(BUILD)/retrieval/retrieval: $(call examples,retrieval) $(LIBRARY)
	$(call fortran,$(FC)) $(LINK)

# MPI's compiler may be another one, so it compiles the module itself.
$(BUILD)/mpi/mpi_spectrum: fortran/faddeyeva.f90 $(call example_sources,isotopologues air carbon_monoxide mpi_spectrum) $(LIBRARY)
	$(call fortran,$(MPIFC)) $(LINK)

$(BUILD)/bench/loops.so: fortran/Faddeyeva_v2_mod_rk.f90 fortran/faddeyeva.f90 benches/speed/w4.f90 benches/speed/loops.f90 | $(SETUP)
	$(call fortran,$(FC)) -fPIC -shared $(LOOPS_LINK)

demo: $(BUILD)/demo/demo $(BUILD)/co/co_spectrum $(GAS_CELL) $(BUILD)/atmosphere/atmosphere $(BUILD)/retrieval/retrieval ## Time w from Fortran, compute three spectra and fit a fourth
	@$(BUILD)/demo/demo
	@$(BUILD)/co/co_spectrum > $(BUILD)/co/spectrum.txt
	@echo; awk 'NR == 1 { print substr($$0, 3) } !/^#/ && $$2 > peak { peak = $$2; at = $$1 } \
	    END { print "Peak cross-section " peak " cm^2 at " at " 1/cm. The table is " FILENAME "." }' $(BUILD)/co/spectrum.txt
	@$(GAS_CELL) > $(BUILD)/gas_cell/transmittance.txt
	@echo; awk 'BEGIN { least = 1 } !/^#/ && $$2 < least { least = $$2; at = $$1 } \
	    END { printf "A cell of CO transmits %.5f at %.3f 1/cm, its deepest line. The table is %s.\n", least, at, FILENAME }' \
	    $(BUILD)/gas_cell/transmittance.txt
	@echo; $(BUILD)/atmosphere/atmosphere
	@echo; $(BUILD)/retrieval/retrieval

test: test-rust test-fortran test-readme ## Run the Rust, C and Fortran tests, and the manual's samples

test-rust: | $(SETUP)
	$(CARGO) test --release --locked

test-checked: | $(SETUP) ## Run the tests of the line sum with assertions and overflow checks
	$(CARGO) test --profile checked --locked --lib --test suite -- line bin_means

test-fortran: $(LIBRARY) $(BUILD)/co/co_spectrum $(BUILD)/retrieval/retrieval
	tests/fortran/run.sh $(LIBRARY_DIR) $(BUILD)/fortran-tests
	tests/fortran/co_spectrum.sh $(abspath $(BUILD)/co/co_spectrum)
	tests/fortran/retrieval.sh $(BUILD)/retrieval/retrieval

test-readme: $(LIBRARY) $(STATIC)
	MAKE='$(MAKE)' tests/readme.sh $(LIBRARY_DIR) $(BUILD)/readme

test-flang: $(LIBRARY) ## Run the Fortran tests with flang
	FC=$(FLANG) FFLAGS= tests/fortran/run.sh $(LIBRARY_DIR) $(BUILD)/flang-tests

test-ifx: $(LIBRARY) ## Run the Fortran tests with Intel's ifx
	FC=$(IFX) FFLAGS= tests/fortran/run.sh $(LIBRARY_DIR) $(BUILD)/ifx-tests

test-old-gfortran: $(LIBRARY) ## Run the Fortran tests with gfortran 8.5, the oldest that we support
	FC=$(OLD_GFORTRAN) FFLAGS= tests/fortran/run.sh $(LIBRARY_DIR) $(BUILD)/old-gfortran-tests

test-mpi: $(BUILD)/mpi/mpi_spectrum ## Check that two MPI ranks give the same bits as one
	tests/fortran/mpi.sh $<

test-aarch64: ## Run the Rust, C and Fortran tests for ARM under QEMU; likewise test-powerpc64le and test-i686
test-aarch64 test-powerpc64le test-i686: | $(SETUP)
	CARGO='$(CARGO)' tests/emulated.sh $(@:test-%=%)

test-windows: | $(SETUP) ## Build the DLL with MinGW, and run the C and Fortran tests under Wine
	CARGO='$(CARGO)' tests/windows/run.sh

check-platforms: | $(SETUP) ## Type-check the crate for macOS and Windows
	RUSTC=$(abspath build/cross-rust/rustc) RUSTC_BOOTSTRAP=1 RUSTFLAGS='-D warnings' CARGO_TARGET_DIR=build/cross \
	    $(CARGO) check -Zbuild-std --locked --target aarch64-apple-darwin --target x86_64-pc-windows-msvc

test-old-x86: $(LIBRARY) ## Check the choice of backend on older x86-64 processors, under QEMU
	tests/old_x86.sh $(LIBRARY_DIR) $(BUILD)/old-x86

test-install: $(LIBRARY) $(STATIC) ## Build small programs against the installed library, the archive and the crate
	MAKE='$(MAKE)' FPM=$(abspath $(PYTHON_TOOLS)/fpm) packaging/consumers/run.sh
	MAKE='$(MAKE)' packaging/consumers/packager.sh

# The template of the Fortran file $(1), expanded.
expand = $(PYTHON_TOOLS)/fypp fortran/templates/$$(basename $(1) .f90).fypp | sed 's/ *$$//'

lint: | $(SETUP) ## Check formatting, lints, types and the generated files
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps
	$(PYTHON_TOOLS)/ruff check .
	$(CARGO) fmt --check --manifest-path python/Cargo.toml
	$(CARGO) clippy --locked --all-targets --manifest-path python/Cargo.toml -- -D warnings
	$(PYTHON_TOOLS)/ruff format --check tools python
	$(PYTHON_TOOLS)/mypy --config-file tools/mypy.ini tools python/faddeyeva python/examples python/speed.py
	for name in $(GENERATED_FORTRAN); do $(call expand,$$name) | diff -u fortran/$$name - || exit 1; done
	for crate in . python; do $(PYTHON_TOOLS)/python tools/notices.py $$crate | diff -u $$crate/NOTICES - || exit 1; done

bench: $(BUILD)/bench/loops.so $(BUILD)/co/co_spectrum ## Run the benchmark; ARGS=--quick is shorter, HITRAN=FILE gives it lines
	$(BUILD)/co/co_spectrum --lines $(HITRAN) > $(BUILD)/bench/co_lines.txt
	$(CARGO) bench --locked --bench speed -- --build $(BUILD)/bench $(if $(AMMONIA),--ammonia $(AMMONIA)) $(ARGS)

SDIST := $(BUILD)/faddeyeva-$(VERSION).tar.gz

wheel: | $(SETUP) ## Build the Python wheel and the source package, in build/
	rm -f $(BUILD)/faddeyeva-*.whl
	$(PYTHON_TOOLS)/maturin sdist --manifest-path python/Cargo.toml --out $(BUILD)
	PATH="$(abspath $(PYTHON_TOOLS)):$$PATH" $(PYTHON_TOOLS)/maturin build --release --locked --strip \
	    --manifest-path python/Cargo.toml --out $(BUILD) $(WHEEL_PLATFORM)

test-python: wheel $(GAS_CELL) ## Test the wheel, and installs from git and from the source package, each in a new environment
	FADDEYEVA_TEST_GAS_CELL=$(abspath $(GAS_CELL)) python/tests/run.sh $(BUILD)/faddeyeva-*.whl $(SDIST)

INSTALL_WHEEL = $(PYTHON_TOOLS)/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(BUILD)/faddeyeva-*.whl

bench-python: wheel ## Time it beside SciPy
	$(INSTALL_WHEEL)
	$(PYTHON_TOOLS)/python -I python/speed.py

ROOT = $(DESTDIR)$(PREFIX)
LIB = $(if $(filter /%,$(firstword $(LIBDIR))),,$(PREFIX)/)$(LIBDIR)
LIB_ROOT = $(DESTDIR)$(LIB)
INSTALLED_SHARED := $(RELEASE)/$(SHARED)
fill = packaging/fill.sh $(1) "$(2)" "$(PREFIX)" "$(LIB)" VERSION=$(VERSION) SHARED_FILE=$(SHARED_FILE) \
    LOADED_AS=$(LOADED_AS) 'STATIC_LIBS=$(STATIC_LIBS)'

install: $(LIBRARY) $(STATIC) ## Install under PREFIX (/usr/local) and LIBDIR (lib), staged in DESTDIR if that is set
	umask 022 && mkdir -p "$(ROOT)/include" "$(LIB_ROOT)/pkgconfig" "$(LIB_ROOT)/cmake/faddeyeva" "$(ROOT)/share/faddeyeva/fortran"
	install -m 755 $(INSTALLED_SHARED) "$(LIB_ROOT)/$(SHARED_FILE)"
	ln -sf $(SHARED_FILE) "$(LIB_ROOT)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB_ROOT)/$(SHARED)"
	install -m 644 $(STATIC) "$(LIB_ROOT)"
	install -m 644 include/faddeyeva.h "$(ROOT)/include"
	install -m 644 LICENSE NOTICES "$(ROOT)/share/faddeyeva"
	install -m 644 $(MODULES) fortran/faddeyeva.fi "$(ROOT)/share/faddeyeva/fortran"
	$(call fill,fpm.toml,$(ROOT)/share/faddeyeva/fortran)
	$(call fill,faddeyeva.pc,$(LIB_ROOT)/pkgconfig)
	$(call fill,faddeyevaConfig.cmake,$(LIB_ROOT)/cmake/faddeyeva)
	$(call fill,faddeyevaConfigVersion.cmake,$(LIB_ROOT)/cmake/faddeyeva)

uninstall: ## Remove what install put under PREFIX and LIBDIR
	for file in $(SHARED) $(SONAME) $(SHARED_FILE) libfaddeyeva.a pkgconfig/faddeyeva.pc; do rm -f "$(LIB_ROOT)/$$file"; done
	rm -rf "$(ROOT)/include/faddeyeva.h" "$(LIB_ROOT)/cmake/faddeyeva" "$(ROOT)/share/faddeyeva"

ARCHIVE := faddeyeva-$(VERSION)-$(shell uname -s | tr A-Z a-z)-$(shell uname -m)

dist: all ## Make a relocatable archive of the installed files, in build/
	rm -rf $(BUILD)/dist && mkdir $(BUILD)/dist
	if [ $(SHARED) = libfaddeyeva.so ] && $(PYTHON_TOOLS)/python -c 'import ziglang' 2> /dev/null; then \
	    packaging/old_glibc.sh $(PYTHON_TOOLS)/python $(OLDEST_GLIBC) $(STATIC) $(SONAME) $(BUILD)/dist/$(SHARED); \
	else \
	    echo "WARNING: this archive needs this machine's C library. On Linux, 'make setup dist' gives one for glibc $(OLDEST_GLIBC)." >&2; \
	    cp $(RELEASE)/$(SHARED) $(BUILD)/dist; \
	fi
	$(MAKE) install DESTDIR=$(BUILD)/dist PREFIX=/$(ARCHIVE) LIBDIR=lib INSTALLED_SHARED=$(BUILD)/dist/$(SHARED)
	tar -C $(BUILD)/dist -czf $(BUILD)/$(ARCHIVE).tar.gz $(ARCHIVE)
	@echo $(BUILD)/$(ARCHIVE).tar.gz

OCTAVE := octave-cli --no-init-file --no-history --quiet
SCILAB := scilab-cli -nb -nouserstartup -quit -f

matlab/Faddeyeva_v2.mex: matlab/Faddeyeva_v2.c $(STATIC)
	CFLAGS='$(CFLAGS) -fPIC' mkoctfile --mex -R2018a -Iinclude $< $(LINK_STATIC) -o $@

octave: matlab/Faddeyeva_v2.mex ## Build the MEX file for Octave, in matlab/

test-octave: octave ## Test it
	$(OCTAVE) matlab/tests/test_gateway.m
	$(CC) $(CFLAGS) -fsyntax-only -DFADDEYEVA_NO_COMPLEX -DMX_HAS_INTERLEAVED_COMPLEX=1 -Iinclude $$(mkoctfile -p INCFLAGS) matlab/Faddeyeva_v2.c

bench-octave: octave ## Time it beside Octave's erfcx
	$(OCTAVE) matlab/tests/time_gateway.m

scilab/gateway.so: scilab/gateway.c $(STATIC)
	$(CC) $(CFLAGS) -fPIC -shared -Iinclude $< $(LINK_STATIC) -o $@

scilab: scilab/gateway.so ## Build the gateway for Scilab, in scilab/

test-scilab: scilab ## Test it
	$(SCILAB) scilab/tests/test_gateway.sce < /dev/null

bench-scilab: scilab ## Time it
	$(SCILAB) scilab/tests/time_gateway.sce < /dev/null

generate: | $(SETUP) ## Regenerate the Fortran modules, the C header and the licence notices
	for name in $(GENERATED_FORTRAN); do $(call expand,$$name) > fortran/$$name; done
	for crate in . python; do $(PYTHON_TOOLS)/python tools/notices.py $$crate > $$crate/NOTICES; done
	FADDEYEVA_BLESS=1 $(CARGO) test --release --test suite header

TABLES := $(wildcard src/kernels/tables/*.rs src/kernels/tables/*.bin tests/data/*.txt) examples/isotopologues.f90
GENERATORS := $(filter-out tools/plot.py tools/notices.py tools/climbing.py tools/search_%.py,$(wildcard tools/*.py)) tools/requirements.txt
checksums = sha256sum $(sort $(GENERATORS) $(TABLES))

tables: | $(SETUP) ## Refit the coefficients, and recompute the tests' reference values and the example's masses
	for tool in fit_tiers fit_poles fit_moments fit_real fit_cells fit_speeds make_references make_isotopologues; do $(PYTHON_TOOLS)/python tools/$$tool.py || exit 1; done
	$(checksums) > tools/tables.sha256

check-tables: | $(SETUP) ## If a table or a generator has changed since `make tables`, refit and compare
	$(checksums) | cmp -s - tools/tables.sha256 || { $(MAKE) tables && git diff --exit-code --stat -- $(TABLES); }

search: $(LIBRARY) ## Search for the worst errors of w, each kernel and Hartmann-Tran, climbing from the worst of many points
	$(PYTHON_TOOLS)/python tools/search_errors.py $(RELEASE)/$(SHARED) $(ARGS)
	$(PYTHON_TOOLS)/python tools/search_kernels.py $(RELEASE)/$(SHARED) $(ARGS)
	$(PYTHON_TOOLS)/python tools/search_collisions.py $(RELEASE)/$(SHARED) $(ARGS)

plots: wheel $(BUILD)/co/co_spectrum $(BUILD)/retrieval/retrieval ## Redraw the pictures in docs/ from the last benchmark; CO2=FILE gives lines for one
	$(INSTALL_WHEEL)
	$(PYTHON_TOOLS)/python tools/plot.py $(BUILD) $(RELEASE)/$(SHARED) $(CO2)

clean: ## Remove everything built
	rm -rf $(BUILD) python/target matlab/*.mex* scilab/gateway.so
	$(CARGO) clean

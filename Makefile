# Each target installs the Debian packages that it needs.
#
#   make verify        build, then emit DESIGN to OUT, check it in three HDL simulators, and prove it
#   make test          lint, type-check for other systems, and run every test
#   make quick         run a subset that needs no HDL tools, in about a minute
#   make race          run the tests under the race detector
#   make dist          write an archive for each of TARGETS to dist/
#   make test-install  try go install from a local git URL
#   make bench         measure speed against peers
#   make examples      regenerate examples/hdl

DESIGN = prbs31 --width 32
OUT = build
TARGETS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
VERSION = $(shell git describe --tags --always --dirty 2>/dev/null || echo development)

simulators := iverilog:iverilog verilator:verilator g++:g++ ghdl:ghdl
model_tools := gcc:gcc libc6-dev python3:python3
test_tools := $(simulators) $(model_tools) yosys:yosys \
	nextpnr-ice40:nextpnr-ice40 fpga-icestorm:icepack fpga-icestorm-chipdb gtkwave:vcd2fst \
	libgsl-dev groff-base:groff ccache:ccache procps:ps \
	dieharder:dieharder tmux:tmux chromium:chromium fonts-dejavu-core
bench_tools := iverilog:iverilog verilator:verilator g++:g++ libntl-dev libgsl-dev time python3-scipy

.PHONY: build verify test quick race tools lint cross dist test-install bench examples

build:
	go build -o build/bin/lfsrsim ./cmd/lfsrsim

# A tool that cannot be installed is no reason to stop: verify shows a simulator as skipped. A trial
# run finds whether there can be a proof, which needs Yosys and a linear design within the limits.
verify: build
	@sh scripts/install-tools.sh $(simulators) $(model_tools) || true
	@sh scripts/install-tools.sh yosys:yosys || true
	@obstacle=$$(build/bin/lfsrsim verify $(DESIGN) --prove -n 1 --sim none --no-battery 2>&1 | \
		grep -E '^lfsrsim: [Yy]osys|unproved: .*(is not linear|than the limit)' | sed '1!d; s/^[^:]*: //'); \
	if [ -z "$$obstacle" ]; then build/bin/lfsrsim verify $(DESIGN) -o "$(OUT)" --prove; \
	else build/bin/lfsrsim verify $(DESIGN) -o "$(OUT)" && echo "The proof was skipped: $$obstacle"; fi

test: tools lint cross
	LFSRSIM_REQUIRE_TOOLS=1 go test -timeout 30m ./...
	go test -tags purego ./gf2 ./software ./sim ./cmd/lfsrsim/internal/wordfmt ./internal/recurrence

quick:
	go vet ./...
	go test ./gf2 ./software/... ./circuit/... ./sim ./catalog/... ./internal/view/...
	go test ./verify -run 'KillPlantedFaults|AtRandom|EveryOption|ObeyAXI|PassesReview'

race: tools
	LFSRSIM_REQUIRE_TOOLS=1 GORACE=atexit_sleep_ms=0 go test -race -timeout 90m ./...

tools:
	@sh scripts/install-tools.sh $(test_tools)

lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "run gofmt on: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	go tool staticcheck ./...

cross:
	go run ./internal/tools/cross linux/arm64 darwin/arm64 windows/amd64

dist:
	@sh scripts/install-tools.sh zip:zip
	GOFLAGS="$$(go env GOFLAGS) -trimpath" sh scripts/dist.sh dist $(VERSION) $(TARGETS)

test-install:
	@sh scripts/install-tools.sh git:git $(simulators)
	sh scripts/test-install.sh

bench: build
	@sh scripts/install-tools.sh $(bench_tools)
	go run ./internal/tools/bench -lfsrsim build/bin/lfsrsim $(ONLY)

examples: build
	rm -rf examples/hdl
	cd examples && PATH="$(CURDIR)/build/bin:$$PATH" sh regenerate.sh

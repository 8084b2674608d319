# See docs/building.md. DISTRO=kilted picks other wheels when no ROS 2 is sourced.

MISSION ?= examples/office.yaml
export MISSION
SEEDS ?= 100000

VERSION = $(shell sed -n 's|.*<version>\(.*\)</version>.*|\1|p' package.xml)
GOLANGCI_VERSION := v2.15.0
GOLANGCI := .cache/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

# These explore many runs on one goroutine each, which the race detector would only slow down.
SERIAL := ./internal/sim ./internal/team/ledger ./internal/planner/search

.PHONY: help build demo test test-guarantees test-gazebo lint bench dist clean
.NOTPARALLEL:

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-16s %s\n", $$1, $$2 }' Makefile

build: ## Set up ROS 2 and build the package into .cache/
	@tools/ros-env tools/build
	@tools/ros-env tools/build-stand-ins

demo: build ## Run a mission on real nodes; MISSION=FILE picks it, and STAY=1 leaves the team up
	@exec tools/ros-env python3 -u tools/demo.py $(if $(filter-out 0,$(STAY)),--stay) "$$MISSION"

test: build ## Run the Go tests, then the tests of real nodes
	@tools/ros-env tools/build-stand-ins --for-tests
	tools/ros-env sh -c 'go test -race $$(go list ./... | grep -vF $(SERIAL:.%=-e %))'
	go test $(SERIAL)
	go test -race -run 'SameSeed|Cancelled' ./internal/planner/search  # its tests with several threads
	tools/ros-env pytest test --numprocesses=4 --dist=worksteal

test-guarantees: ## Run the mixed world for SEEDS seeds, and once with each planted bug; needs no ROS 2
	go test ./internal/sim -run PlantedBugs -plant -v -timeout 0
	go test ./internal/sim -run MixedWorld -seeds $(SEEDS) -v -timeout 0

test-gazebo: build ## Drive missions in Gazebo with the real Nav2, judged by true poses; needs both sourced
	tools/ros-env pytest test/gazebo

lint: $(GOLANGCI) ## Check the Go and Python code
	tools/ros-env go vet ./...
	tools/ros-env $(GOLANGCI) run
	tools/ros-env ruff check
	tools/ros-env ruff format --check
	tools/ros-env mypy

bench: ## Measure plan quality and speed beside peers, into out/bench/; BENCH=--quick for a trial
	@bench/run $(BENCH)

dist: ## Pack the last commit into a release archive in dist/
	@mkdir -p dist
	git archive --prefix=auction_routing/ --output=dist/auction_routing-$(VERSION).tar.gz HEAD

clean: ## Remove what was built, and out/; keep the downloads in .cache/
	rm -rf .cache/*/build .cache/*/install .cache/*/stand-ins out

$(GOLANGCI):
	@cmake -P cmake/RequireGo.cmake
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

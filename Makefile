SHELL := bash
IN_DEV := source .dev/setup.bash &&

.PHONY: setup demo test lint bench paper arm clean

setup:
	@bash tools/setup.sh

demo: setup
	@$(IN_DEV) python3 -m tacitsar_ros.nodes.demo --plot demo.png

test: setup
	@$(IN_DEV) python3 -m pytest -q -n 3 --dist worksteal

lint: setup
	@$(IN_DEV) ruff check . && ruff format --check . && mypy && lint-imports

bench: setup
	@$(IN_DEV) pip install --quiet --require-hashes --no-deps -r tools/requirements/bench.txt
	@$(IN_DEV) pip install --quiet --require-hashes --no-deps --upgrade --target .dev/unit -r tools/requirements/unit.txt
	@$(IN_DEV) python3 -m benchmarks $(ONLY)

paper: setup
	@$(IN_DEV) python3 -m benchmarks.paper

arm:
	@bash tools/arm.sh test/core test/mission

clean:
	rm -rf .dev

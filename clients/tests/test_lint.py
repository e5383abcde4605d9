"""Each client passes its language's usual checks."""

import pytest

from clients.tests.running import BUILD, ROOT, output, prepare

CHECKS = {
    "javac": "javac --release 11 -Xlint:all -Werror -d {folder} $(find clients/java/src -name '*.java')",
    "pmd": "mvn -q -f clients/java pmd:check",
    "gofmt": "! gofmt -d clients examples benchmarks | grep .",
    "go vet": "go vet -C clients/go . && go vet -C examples/clinic/go .",
    "staticcheck": "go run -C clients/go honnef.co/go/tools/cmd/staticcheck@v0.7.0 .",
    "tsc and biome": "npm run lint --prefix clients/typescript",
    "lintr": "cd clients/r && R_LIBS=../../build/r Rscript -e "
    "'print(found <- lintr::lint_package()); stopifnot(length(found) == 0)'",
    "cppcheck": "cppcheck --quiet --error-exitcode=1 --enable=warning,performance,portability -Iclients/c "
    "examples/clinic/clinic.c clients/tests/drivers/driver.cpp",
}
NEEDS = {"pmd": "java", "tsc and biome": "typescript", "lintr": "r"}


@pytest.mark.parametrize("tool", CHECKS)
def test_the_linter_finds_nothing(tool, tmp_path):
    if tool in NEEDS:
        prepare(BUILD[NEEDS[tool]])
    output(CHECKS[tool].format(folder=tmp_path))


def test_r_cmd_check_has_not_even_a_note(tmp_path):
    # With no repositories, it does not look for circular dependencies over the network.
    (tmp_path / "profile").write_text("options(repos = character())\n")
    check = f"R CMD build {ROOT}/clients/r && R CMD check --no-manual variated_*.tar.gz"
    assert "Status: OK" in output(check, cwd=tmp_path, env={"R_PROFILE_USER": str(tmp_path / "profile")})

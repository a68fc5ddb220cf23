"""What the installed library exports and needs, its header, and the manual's first example."""

import re

import pytest
from installed_library import ROOT
from tutorials import follow

# The promise of libragged.so.0. Names may be added; none may go.
EXPORTS = """version new free message analyse_precision update_precision analyse_equations
    update_equations seed draw mean variances log_likelihood r_analyse r_update r_read r_free"""

# Signatures, layout and values, as a program built against the first release has them.
CPLUSPLUS = """
#include <ragged.h>
#include <ragged.h>
using Law = ragged_law *;
using Matrix = const ragged_matrix *;
using In = const double *;
ragged_status (*a)(Law, Matrix, const int *, Matrix, In) = ragged_analyse_precision;
ragged_status (*b)(Law, Matrix, Matrix, const int *, Matrix, In) = ragged_analyse_equations;
ragged_status (*c)(Law, Matrix, Matrix, Matrix, In, In, In) = ragged_update_equations;
static_assert(RAGGED_OK == 0 && RAGGED_INVALID == 1 && RAGGED_NOT_POSITIVE_DEFINITE == 2 &&
              RAGGED_NO_MEMORY == 3, "");
int main()
{
    const int indptr[] = {0, 1}, indices[] = {0};
    const double four = 4, eight = 8;
    const ragged_matrix Q{1, 1, indptr, indices, &four};
    double mean = 0;
    Law law = ragged_new();
    return a(law, &Q, nullptr, nullptr, nullptr) ||
           ragged_update_precision(law, &Q, &eight, nullptr, nullptr) || ragged_mean(law, &mean) ||
           mean != 2;
}
"""


def symbols(prefix, kind):
    listed = prefix.run("nm", "-D", "--format=just-symbols", kind, prefix.path / "lib/libragged.so")
    return {name.split("@")[0] for name in listed.split()}


def test_only_the_promised_names_are_exported(prefix):
    assert symbols(prefix, "--defined-only") == {f"ragged_{name}" for name in EXPORTS.split()}


def test_nothing_that_prints_exits_or_starts_threads_is_imported(prefix):
    imported = symbols(prefix, "--undefined-only")
    assert "cholmod_factorize" in imported
    forbidden = r"exit|abort|assert|std(out|err)|put|write|perror|^_*v?[fd]?printf|omp|OMP|thread"
    assert not [name for name in imported if re.search(forbidden, name)]


def test_the_soname_and_the_libraries_needed(prefix):
    dynamic = prefix.run("readelf", "-d", prefix.path / "lib/libragged.so")
    assert "soname: [libragged.so.0]" in dynamic and "TEXTREL" not in dynamic
    assert set(re.findall(r"Shared library: \[lib(\w+)", dynamic)) == {"cholmod", "m", "c"}


def test_one_version_everywhere(prefix, ragged, run):
    assert prefix.run("pkg-config", "--modversion", "ragged").strip() == ragged.version()
    assert run("sample-missing", "--version").stdout.decode().split()[-1] == ragged.version()


def test_the_header_serves_c99_and_cplusplus(prefix, tmp_path):
    prefix.run("gcc", "-std=c99", "-pedantic", "-fsyntax-only", prefix.path / "include/ragged.h")
    (tmp_path / "use.cpp").write_text(CPLUSPLUS)
    prefix.run(prefix.compile("g++ -std=c++11 -pedantic", tmp_path / "use.cpp", tmp_path / "use"))


@pytest.mark.parametrize("installed", [True, False], ids=["installed", "built"])
def test_the_manual_opens_with_a_program_that_prints_what_it_says(prefix, bin_dir, tmp_path,
                                                                  installed):
    opening = (ROOT / "docs/reference/library.md").read_text().split("\n## ")[0]
    home = prefix.path if installed else bin_dir.parent
    environment = prefix.environment | {"PKG_CONFIG_PATH": f"{home}/lib/pkgconfig"}
    printed = follow(opening, tmp_path, environment)
    assert printed and "".join(f"    {line}\n" for line in printed.splitlines()) in opening

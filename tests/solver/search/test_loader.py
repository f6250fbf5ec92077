import subprocess
import sys
from types import SimpleNamespace

import llvmlite.binding as llvm
import pytest

from xl_timetable.solver import libraries, trial, warm_up
from xl_timetable.solver.search.kernels.annealing import anneal
from xl_timetable.solver.search.kernels.ejection import fit
from xl_timetable.solver.search.kernels.kempe import colour
from xl_timetable.solver.search.kernels.term.walking import walk
from xl_timetable.solver.search.native import loader, object_code
from xl_timetable.solver.search.native.processor import processor, safe_model
from xl_timetable.solver.search.native.symbols import undefined_symbols

# Code generation turns the first call into one of memset or bzero, which this text never names.
CLEARS = """
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
define void @entry(ptr %words) {
  %size = load i64, ptr %words
  call void @llvm.memset.p0.i64(ptr %words, i8 0, i64 %size, i1 false)
  ret void
}
"""
CALLS_NOTHING_KNOWN = "declare void @absent()\ndefine void @entry(ptr %words) {\n call void @absent()\n ret void\n}"


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_every_kernel_loads_by_itself_and_so_is_cached():
    warm_up()
    loader.native(walk)
    assert all(map(loader.is_compiled, (colour, fit, anneal, walk))) and libraries.setbacks == {}


def test_the_trial_of_a_term_passes_and_would_notice_a_wrong_answer(monkeypatch):
    trial.try_term_search()
    monkeypatch.setattr(trial.TermPlacing, "advance", lambda self: None)
    with pytest.raises(SystemExit, match="wrong answer"):
        trial.try_term_search()


def test_a_warm_cache_needs_neither_numba_nor_numpy():
    loader.native(colour)
    code = (
        "import sys; from xl_timetable.solver.search.native.loader import native;"
        "from xl_timetable.solver.search.kernels.kempe import colour;"
        "native(colour); print(sorted({'numba', 'numpy', 'ortools'} & set(sys.modules)))"
    )
    assert python(code).stdout == "[]\n"


@pytest.fixture
def cold(tmp_path, monkeypatch):
    """An empty cache, no memory of earlier loads, and no setbacks."""
    warm_up()
    stored = loader._cache_file(colour).read_bytes()[32:]
    monkeypatch.setenv("XL_TIMETABLE_CACHE", str(tmp_path))
    monkeypatch.setattr(loader, "_load", loader._load.__wrapped__)
    monkeypatch.setattr(trial, "warm_up", lambda: None)
    yield stored
    libraries.setbacks.clear()


@pytest.fixture
def compilations(cold, monkeypatch):
    made, result = [], SimpleNamespace(inspect_llvm=str, native_name="")
    monkeypatch.setattr(loader, "_compile", lambda kernel: made.append(kernel) or result)
    monkeypatch.setattr(object_code, "emit", lambda *_: cold)
    return made


def test_a_damaged_cache_is_never_run_but_compiled_again(tmp_path, compilations):
    loader.native(colour)
    loader.native(colour)
    assert len(compilations) == 1
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:-9])
    loader.native(colour)
    assert len(compilations) == 2


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch, compilations):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XL_TIMETABLE_CACHE", str(tmp_path / "file" / "cache"))
    trial.try_search()
    assert compilations and not loader.is_compiled(colour)


def test_code_that_calls_what_is_not_there_is_left_to_numba_with_a_note(cold, tmp_path, monkeypatch):
    unloadable = object_code.emit(CALLS_NOTHING_KNOWN, "entry")
    monkeypatch.setattr(object_code, "emit", lambda *_: unloadable)
    with pytest.raises(SystemExit, match=r"prepared anew.*calls absent"):
        trial.try_search()
    assert list(tmp_path.iterdir()) == []


def test_without_llvm_the_search_runs_as_python_with_a_note():
    said = python(
        "import sys; sys.modules['llvmlite'] = None; from xl_timetable.solver.trial import try_search; try_search()"
    )
    assert said.stderr.startswith(libraries.SLOW_SEARCH) and "llvmlite" in said.stderr


def test_a_call_that_code_generation_adds_is_found_and_works():
    processor()
    code, words = object_code.emit(CLEARS, "entry"), loader.array("q", [800, *range(1, 101)])
    assert undefined_symbols(code) & {"memset", "bzero", "__bzero"}
    object_code.Loaded(code)(words.buffer_info()[0])
    assert words.tolist() == [0] * 100 + [100]


@pytest.mark.parametrize(
    ("triple", "clearing"),
    [
        ("x86_64-pc-windows-msvc-elf", "memset"),
        ("aarch64-unknown-linux-gnu", "memset"),
        ("arm64-apple-darwin24", "bzero"),
        ("x86_64-apple-darwin24", "__bzero"),
    ],
)
def test_the_undefined_symbols_of_each_platforms_objects(triple, clearing):
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(triple).create_target_machine()
    for text, expected in ((CLEARS, clearing), (CALLS_NOTHING_KNOWN, "absent")):
        module = llvm.parse_assembly(text)
        module.triple = triple
        assert undefined_symbols(machine.emit_object(module)) == {expected}


def test_object_code_of_another_kind_is_refused():
    with pytest.raises(ValueError, match="unknown format"):
        object_code.Loaded(b"\x64\x86" + bytes(200))


@pytest.mark.parametrize(
    ("triple", "name", "features", "chosen"),
    [
        ("aarch64-pc-windows-msvc", "oryon-1", "+neon", "generic"),
        ("x86_64-pc-windows-msvc", "athlon-xp", "", "generic"),
        ("x86_64-pc-windows-msvc", "znver3", "+64bit,+avx2", "znver3"),
        ("arm64-apple-darwin24", "apple-m2", "", "apple-m2"),
    ],
)
def test_processors_on_which_llvm_aborts_are_avoided(triple, name, features, chosen):
    assert safe_model(triple, name, features)[0] == chosen


def test_numba_too_is_kept_from_a_processor_on_which_llvm_aborts(tmp_path):
    """Posing as a 32-bit chip aborts LLVM on any x86-64 computer, as an Oryon does on ARM."""
    said = python(
        f"import os; os.environ['XL_TIMETABLE_CACHE'] = {str(tmp_path)!r}\n"
        "from xl_timetable.solver.libraries import load_cpp_runtime, setbacks; load_cpp_runtime()\n"
        "import llvmlite.binding as llvm\n"
        "llvm.get_host_cpu_name, llvm.get_host_cpu_features = lambda: 'athlon-xp', llvm.FeatureMap\n"
        "from xl_timetable.solver.search.native.loader import is_compiled, native\n"
        "from xl_timetable.solver.search.kernels.records import Run\n"
        "def kernel(board: Run): board.work = 1\n"
        "native(kernel); print(is_compiled(kernel), setbacks)"
    )
    assert said.stdout == "True {}\n", said.stderr

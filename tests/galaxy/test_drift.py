"""Each wrapper offers its command's options, with the same defaults and limits, and passes them on."""

from functools import cache

import pytest

from killick.anchors import finder_options
from killick.cli.parsing import parse
from killick.cli.registry import load_tool
from killick.core.version import VERSION
from tests.galaxy.wrapper import FOLDER, HOSTILE_NAME, WRAPPED, Dataset, Wrapper

check_output = pytest.importorskip("galaxy.tool_util.output_checker").check_output

# These follow from the job's outputs, its memory and its datasets' names.
WITHOUT_A_FIELD = {"--output", "--no-report", "--max-memory", "--names", "--sheet"}
# Galaxy's files have no telling names, so the wrapper states what the command would take from them.
STATED_DEFAULTS = {("plot", "--format"): "png", ("plot-families", "--format"): "png"}
# Each word that a numeric option takes, other than its default, and the choice that stands for it.
WORD_CHOICES = {("game-filter", "--min-extension", "adaptive"): {"extension|rule": "adaptive"}}
# Those that we use of the ones in that release's datatypes_conf.xml.sample. It has no fasta.bz2 or gtf.gz.
DATATYPES_OF_24_1 = {
    *("fasta", "fasta.gz", "genbank", "genbank.gz", "embl", "twobit", "gff3", "gff3.gz", "gtf", "bed", "vcf", "sam"),
    *("paf", "paf.gz", "maf", "chain", "newick", "parquet", "tabular", "tsv", "csv", "txt", "json", "html"),
    *("png", "svg", "pdf"),
}
NUMBERS = {"integer": int, "float": float}

wrapper_of = cache(Wrapper)
every_tool = pytest.mark.parametrize("tool", WRAPPED)


def flags_of(tool):
    return {option.flag: option for option in load_tool(tool).options if not option.is_positional}


def pairs_of(tool):
    """Each field that stands for an option, with that option."""
    fields = [field for field in wrapper_of(tool).fields if field.xml.get("argument")]
    return [(field, flags_of(tool)[field.xml.get("argument")]) for field in fields]


@pytest.fixture
def call_of(tmp_path_factory):
    """What the command's own parser makes of the rendered command, and the folder in which it would run."""

    def call(tool, given, **variables):
        wrapper, folder = wrapper_of(tool), tmp_path_factory.mktemp("job")
        needed = [f for f in wrapper.shown(given) if f.xml.get("type") == "data" and f.xml.get("optional") != "true"]
        given = {field.path: Dataset(f"/datasets/{field.path}.dat") for field in needed} | given
        finished = wrapper.run(given, folder, "killick() { printf '%s\\0' \"$@\"; exit; }; ", **variables)
        name, *arguments = finished.stdout.decode().split("\0")[:-1]
        assert name == tool
        assert not (folder / "hacked").exists()
        return parse(load_tool(tool), arguments)[0], folder

    return call


def test_every_wrapper_has_a_tool():
    wrappers = {file.stem.replace("_", "-") for file in FOLDER.glob("*.xml") if not file.name.startswith("macros")}
    assert wrappers == set(WRAPPED)


@every_tool
def test_the_version_is_the_packages(tool):
    xml = wrapper_of(tool).xml
    assert xml.get("version").startswith(f"{VERSION}+galaxy")
    assert [(package.text, package.get("version")) for package in xml.iter("requirement")] == [("killick", VERSION)]


@every_tool
def test_the_options_are_the_same(tool):
    offered = {field.xml.get("argument") for field in wrapper_of(tool).fields} - {None}
    assert offered == set(flags_of(tool)) - WITHOUT_A_FIELD


@every_tool
def test_types_limits_and_choices_are_the_same(tool):
    for field, option in pairs_of(tool):
        kind = field.xml.get("type")
        if option.role == "input":
            is_needed = field.xml.get("optional") != "true" and not field.shown_by
            assert (kind, is_needed) == ("data", option.required), option.flag
        elif option.choices:
            assert sorted(field.choices) == sorted(map(str, (*option.choices, *option.words))), option.flag
        elif kind in NUMBERS:
            ours = (NUMBERS[kind], *(NUMBERS[kind](field.xml.get(bound)) for bound in ("min", "max")))
            assert ours == (option.type, option.minimum, option.maximum), option.flag
            assert all(word == option.default or (tool, option.flag, word) in WORD_CHOICES for word in option.words)
        else:
            assert kind == {bool: "boolean", str: "text"}[option.type], option.flag


@every_tool
def test_an_untouched_form_gives_the_commands_defaults(tool, call_of):
    named_after_datasets = {"--name-a", "--name-b"} if tool in ("compare", "call-variants") else set()
    for field, option in pairs_of(tool):
        if option.role == "setting" and not option.required and option.flag not in named_after_datasets:
            call, _ = call_of(tool, field.shown_by)
            assert call.settings[option.name] == STATED_DEFAULTS.get((tool, option.flag), option.default), option.flag


@pytest.mark.parametrize(
    ("tool", "flag", "defaults"),
    [
        ("find-mums", "--min-length", finder_options.MUM_LENGTHS),
        ("find-mems", "--min-length", finder_options.MEM_LENGTHS),
        ("game-filter", "--min-length", finder_options.GAME_LENGTHS),
        ("find-xmismatch", "--min-length", finder_options.XMISMATCH_LENGTHS),
        ("find-xmismatch", "--mismatches", finder_options.XMISMATCH_MISMATCHES),
    ],
)
def test_help_states_the_defaults_that_depend_on_translation(tool, flag, defaults):
    text = wrapper_of(tool).xml.find(f".//param[@argument='{flag}']").get("help").replace("bases", "base")
    assert "empty for {} base or {} amino acids".format(*defaults) in text


@every_tool
def test_every_field_reaches_its_option(tool, call_of):
    for field, option in pairs_of(tool):
        if option.role == "input":
            call, folder = call_of(tool, {**field.shown_by, field.path: Dataset("/datasets/chosen.dat")})
            (link,) = call.files[option.name] if option.is_list else [call.files[option.name]]
            assert str((folder / link).readlink()) == "/datasets/chosen.dat", option.flag
            continue
        for typed, expected in _trials(field, option):
            call, _ = call_of(tool, {**field.shown_by, field.path: typed})
            assert call.settings[option.name] == expected, option.flag


def _trials(field, option):
    if option.type is bool:
        return [("true", True)]
    if option.choices:
        return [(str(choice), choice) for choice in option.choices[-7:]]
    if option.type is str:
        return [(HOSTILE_NAME, HOSTILE_NAME)]
    return [(str(bound), bound) for bound in (option.minimum, option.maximum)]


def test_a_choice_stands_for_each_word(call_of):
    for (tool, flag, word), given in WORD_CHOICES.items():
        assert call_of(tool, given)[0].settings[flags_of(tool)[flag].name] == word


@pytest.mark.parametrize("tool", [tool for tool in WRAPPED if any(o.flag == "b" for o in load_tool(tool).options)])
def test_the_genomes_keep_their_sides(tool, call_of):
    given = {}
    for field in wrapper_of(tool).fields:
        if field.path.endswith("|file"):
            given |= {**field.shown_by, field.path: Dataset(f"/datasets/{field.path.split('|')[-2]}")}
    call, folder = call_of(tool, given)
    assert [(folder / call.files[side]).readlink().name for side in "ab"] == ["genome_a", "genome_b"]


@every_tool
def test_the_job_gets_its_threads_and_memory(tool, call_of):
    assert call_of(tool, {}, GALAXY_SLOTS="")[0].threads == 1
    assert call_of(tool, {}, GALAXY_MEMORY_MB="")[0].settings.get("max_memory") is None
    call, _ = call_of(tool, {}, GALAXY_SLOTS="6", GALAXY_MEMORY_MB="4000")
    assert call.threads == 6
    share = 4000 if tool in ("compare", "find-segments") else 2000
    assert call.settings.get("max_memory") == (share if "--max-memory" in flags_of(tool) else None)


def test_compare_draws_only_when_asked(call_of):
    for wanted, no_report in (("report", False), ("dotplot", False), ("regions,paf", True)):
        assert call_of("compare", {"wanted_outputs": wanted})[0].settings["no_report"] is no_report


def test_compare_names_the_genomes_after_their_datasets(call_of):
    dataset = Dataset("/datasets/1.dat", name=f"{HOSTILE_NAME}.fa.gz")
    element = Dataset("/datasets/2.dat", identifier=f"{HOSTILE_NAME} 2")
    call, _ = call_of("compare", {"genome_a|file": dataset, "genome_b|file": element})
    assert (call.settings["name_a"], call.settings["name_b"]) == (HOSTILE_NAME, f"{HOSTILE_NAME} 2")


def test_the_sample_of_a_vcf_is_named_after_its_dataset(call_of):
    call, _ = call_of("call-variants", {"genome_b|file": Dataset("/datasets/2.dat", name="strain 7.fa")})
    assert call.settings["name_b"] == "strain 7"


def test_many_genomes_are_named_after_their_datasets_and_keep_their_genes(call_of):
    genomes = [Dataset("/datasets/1.dat", name=f"{HOSTILE_NAME}.fa.gz"), Dataset("/datasets/2.dat", identifier="two")]
    call, folder = call_of(
        "compare-many", {"genomes": genomes, "genes": [Dataset("/datasets/3"), Dataset("/datasets/4")]}
    )
    assert call.settings["names"] == [HOSTILE_NAME, "two"]
    links = [*call.files["genomes"], *call.files["genes"]]
    assert [(folder / link).readlink().name for link in links] == ["1.dat", "2.dat", "3", "4"]


@every_tool
def test_galaxy_knows_when_memory_ran_out(tool, run, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("killick.cli.main._run", exhausted)
    outcome, (exit_codes, patterns) = run(tool), wrapper_of(tool).source.parse_stdio()
    assert check_output(patterns, exit_codes, "", outcome.err, outcome.status)[0] == "oom_error"
    assert check_output(patterns, exit_codes, "", "killick: error: Cannot read x.", 1)[0] == "generic_error"
    assert check_output(patterns, exit_codes, "", "Wrote 3 anchors.", 0)[0] == "ok"


@every_tool
def test_the_datatypes_are_those_of_the_declared_profile(tool):
    xml = wrapper_of(tool).xml
    assert xml.get("profile") == "24.1"
    formats = {name for element in xml.iterfind(".//*[@format]") for name in element.get("format").split(",")}
    assert formats <= DATATYPES_OF_24_1

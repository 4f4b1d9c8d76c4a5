from killick.anchors.finder_options import GAME_LENGTHS, MAX_MIN_EXTENSION
from killick.cli.anchor_options import MAX_MEMORY, max_occurrences_option, min_length_option
from killick.cli.common import GENETIC_CODE, GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TRANSLATE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.seed_summary import skipped_seeds
from killick.core.wording import counted
from killick.repeats.default_caps import LEAST_AUTOMATIC_CAP


def run(call: Call) -> str:
    from killick.anchors.game.find import game_filter

    files = call.files
    stream = game_filter.stream(files["a"], files["b"], anchors=files["anchors"], **call.settings, threads=call.threads)
    count, findings = stream.write(files["output"], call.threads), stream.head.steps[-1].findings
    if "tested" in findings:
        tested = f"Tested {counted(findings['tested'], 'anchor')}.\n"
    else:
        tested = f"Tested {counted(findings['seed_matches'], 'seed match', 'seed matches')}.\n{skipped_seeds(findings)}"
    if not count:
        advice = "For distant genomes, try --min-extension adaptive, or seeds found with --translate."
        return f"{tested}{closing('no anchors', files['output'])}\n{advice}"
    found = counted(count, "extended anchor" if call.settings["extend"] else "anchor")
    return tested + closing(found, files["output"], "msa {} -o clusters.parquet")


TOOL = Tool(
    name="game-filter",
    summary="find short matches, and keep those that extend without gaps",
    description=(
        "Distant genomes share only short exact matches, and nearly all of those are chance. The GAME filter extends "
        "each match to both sides, without gaps, for as long as enough bases agree, and keeps it if the whole stretch "
        "is long enough. Chance matches end soon; those in shared genes go on.\n\n"
        "It finds and tests all maximal exact matches in one step, or with --anchors tests those of a table."
    ),
    example=(
        "killick game-filter a.fa b.fa -o anchors.parquet\n"
        "killick game-filter a.fa b.fa --translate --min-extension adaptive -o anchors.parquet\n"
        "killick game-filter a.fa b.fa --anchors mums.parquet -o kept.parquet"
    ),
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        Option("--anchors", "test this table's anchors instead of finding any", metavar="TABLE", role="input"),
        min_length_option(*GAME_LENGTHS),
        TRANSLATE,
        Option(
            "--min-identity", "extend while at least this share of the bases agree", float, 0.5, minimum=0, maximum=1
        ),
        Option(
            "--min-extension",
            "keep an anchor whose stretch has at least this many bases; 'adaptive' asks just more than chance gives "
            "to such an anchor among such bases",
            int,
            200,
            words=("adaptive",),
            minimum=1,
            maximum=MAX_MIN_EXTENSION,
        ),
        Option("--extend", "write the extended stretches instead of the anchors", bool, False),
        GENETIC_CODE,
        MASK_LOWERCASE,
        max_occurrences_option(f"ten times what chance gives that seed, and at least {LEAST_AUTOMATIC_CAP}"),
        MAX_MEMORY,
    ),
    run=run,
    memory_remedy="set --max-memory, or ask for fewer anchors with a larger -l or --mask-lowercase",
)

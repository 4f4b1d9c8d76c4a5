<tool id="killick_find_segments" name="killick find-segments" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds similar stretches at any distance</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
@LINK_GENES@
killick find-segments genome_A genome_B --output anchors.parquet
$gene_flags
$more.no_genes
--search $search
--max-evalue $more.max_evalue
--genetic-code $more.genetic_code
$more.mask_lowercase
--sensitivity $more.sensitivity
@WHOLE_MEMORY@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <expand macro="genes" optional="true" help="If both genomes have genes, their proteins guide the search."/>
        <param argument="--search" type="select" label="What to compare">
            <option value="auto" selected="true">DNA, then as protein whatever is not close as DNA</option>
            <option value="dna">DNA only</option>
            <option value="translated">Protein only</option>
        </param>
        <expand macro="more">
            <expand macro="max_evalue" value="1.0" kept="segments"/>
            <expand macro="guessed_genetic_code"/>
            <expand macro="mask_lowercase"/>
            <expand macro="sensitivity"/>
            <expand macro="no_genes" label="Search as if the genomes had no genes"/>
        </expand>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="anchors"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <expand macro="test_genomes"/>
            <param name="search" value="dna"/>
            <expand macro="test_table" kind="anchors" holding='"search":"dna"' said="Wrote [1-9]\d+ DNA segments to"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds gap-free stretches of two genomes that are more alike than chance allows. These are killick's most sensitive
anchors, and the first step of **killick compare**. Use this tool to run or change that comparison step by step.
Each copy of a repeat gets its best matches, not all of them; tandem repeats start no match.
@HELP_ANCHORS@

**What to run next**

**killick chain-cluster**, then **killick chain-align**.
    ]]></help>
    <expand macro="citations"/>
</tool>

<tool id="killick_chain_align" name="killick chain-align" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>turns the rows of any table into gapped alignments</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_GENOMES@
killick chain-align input_table genome_A genome_B --output alignments.parquet
--max-evalue $max_evalue
--genetic-code $more.genetic_code
$more.mask_lowercase
--sensitivity $more.sensitivity
$more.no_bases
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="table" label="Anchors, clusters or alignments" help="Made from the two genomes below, in the same order."/>
        <expand macro="genomes"/>
        <expand macro="max_evalue" value="0.1" kept="alignments"/>
        <expand macro="more">
            <expand macro="guessed_genetic_code" auto="The one that found the anchors"/>
            <expand macro="mask_lowercase" label="Let lower-case letters add nothing to a score"/>
            <expand macro="sensitivity"/>
            <expand macro="no_bases"/>
        </expand>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="alignments"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/clusters.parquet" ftype="parquet"/>
            <expand macro="test_genomes"/>
            <expand macro="test_table" kind="alignments" holding='"max_evalue":0.1' said="Wrote ([5-9]|1\d) alignments"/>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <expand macro="test_genomes"/>
            <expand macro="test_table" kind="alignments" holding='"max_evalue":0.1' said="Wrote ([1-9]|1\d) alignments"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Chains the anchors of a table, aligns between them and beyond them, and keeps the alignments that chance does not
explain. Use it after any tool that finds or selects anchors, or on another program's imported alignments. Anchors
found as protein are aligned as protein and written as DNA.

**What comes out**

A Parquet table of alignments, each with its identity, its score and its E-value.

**What to run next**

**killick call-genes** for the shared genes, **killick report** for an overview, or **killick export** for PAF or MAF.
    ]]></help>
    <expand macro="citations"/>
</tool>

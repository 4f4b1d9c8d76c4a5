<tool id="killick_chain_cluster" name="killick chain-cluster" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>chains anchors and drops repeats and weaker copies</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
killick chain-cluster input_table --output clusters.parquet
--gap $gap
--min-size $min_size
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="anchor_table"/>
        <expand macro="gap" value="10000" help="Between neighbouring anchors, in either genome."/>
        <expand macro="min_size" value="0" help="The weight of its anchors, less the cost of its gaps. Leave it at 0 after killick find-segments; raise it for short exact matches, which chance also gives."/>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="clusters"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <param name="gap" value="5000"/>
            <expand macro="test_table" kind="clusters" holding='"gap":5000' said="Wrote [2-9] clusters, keeping 4\d\d of 462 anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Joins anchors into chains that keep their order in both genomes, and keeps the chains that best account for their
stretch of each genome. Matches between copies of a repeat, and between distant members of a gene family, are dropped.
This is the second step of **killick compare**; use it after **killick find-segments**.
@HELP_CLUSTERS@
    ]]></help>
    <expand macro="citations"/>
</tool>

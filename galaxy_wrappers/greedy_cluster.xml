<tool id="killick_greedy_cluster" name="killick greedy-cluster" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>groups anchors on nearby diagonals, as MUMmer does</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
killick greedy-cluster input_table --output clusters.parquet
--gap $gap
--min-size $min_size
$merge_frames
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="anchor_table"/>
        <expand macro="gap" help="Between two linked anchors, in genome A."/>
        <expand macro="min_size"/>
        <expand macro="merge_frames"/>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="clusters"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <expand macro="test_table" kind="clusters" holding="greedy-cluster" said="Wrote 5 clusters, keeping 462 of 462 anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds conserved regions as MUMmer 2 and 3 do. Two anchors are linked if they lie close together and the space between
them is nearly the same in both genomes. Each linked group gives one cluster. Use it to compare results with MUMmer's.
@HELP_CLUSTERS@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_mummer"/>
    </expand>
</tool>

<tool id="killick_maxmin_cluster" name="killick maxmin-cluster" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>groups anchors, making the weakest cluster as strong as possible</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
killick maxmin-cluster input_table --output clusters.parquet
--noise $noise
--gap $gap
--min-size $min_size
$merge_frames
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="anchor_table"/>
        <expand macro="noisy_cluster_options"/>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="clusters"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <expand macro="test_table" kind="clusters" holding='"kept_weight":18032' said="Wrote 5 clusters, keeping 462 of 462 anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds conserved regions as clusters: anchors that lie close together, in the same order and on the same strand in both
genomes. Each cluster may step over a few stray anchors. Of all the ways to choose such clusters, this tool returns one
whose weakest cluster is strongest. It is the usual step after **killick find-mums**, and copes with any number of
rearrangements.
@HELP_CLUSTERS@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_noisy_clusters"/>
    </expand>
</tool>

<tool id="killick_mincard_cluster" name="killick mincard-cluster" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>groups anchors into as few clusters as possible</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
killick mincard-cluster input_table --output clusters.parquet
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
            <param name="noise" value="0"/>
            <param name="gap" value="300"/>
            <expand macro="test_table" kind="clusters" holding='"k":0,"gap":300' said="Wrote 8 clusters, keeping 462 of 462 anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds conserved regions as clusters: anchors that lie close together, in the same order and on the same strand in both
genomes. Each cluster may step over a few stray anchors. Of all the ways to choose such clusters, this tool returns one
with the fewest. Use it instead of **killick maxmin-cluster** when you want few, long regions.
@HELP_CLUSTERS@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_noisy_clusters"/>
    </expand>
</tool>

<tool id="killick_msa" name="killick msa" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>(mutated subsequence algorithm) keeps the anchors that a few rearrangements explain</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
#if $hybrid_clusters
    ln -s '$hybrid_clusters' cluster_table &&
#end if
killick msa input_table --output clusters.parquet
#if $hybrid_clusters
    --clusters cluster_table
#end if
#if str($mutations)
    --mutations $mutations
#end if
#if str($more.min_size)
    --min-size $more.min_size
#end if
--gap $more.gap
--cluster-bonus $more.cluster_bonus
$more.unit_weights
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="anchor_table"/>
        <param name="hybrid_clusters" argument="--clusters" type="data" format="parquet" optional="true" label="Clusters of these anchors" help="From killick maxmin-cluster. Each counts as one strong anchor, which helps for genomes with many rearrangements."/>
        <param argument="--mutations" type="integer" optional="true" min="0" max="1000" label="Most rearrangements in a pair of chromosomes" help="Leave empty to keep all that explain more than chance would."/>
        <expand macro="more">
            <param argument="--min-size" type="integer" optional="true" min="0" max="@MAX_WEIGHT@" label="Smallest block, in bases" help="The summed length of its anchors. Leave empty to drop what chance could give; 0 drops nothing."/>
            <expand macro="gap" help="A block is cut into clusters where its anchors lie further apart."/>
            <param argument="--cluster-bonus" type="float" value="1.5" min="1" max="100" label="Bonus for the given clusters" help="How many times its anchors' weight such a cluster weighs."/>
            <param argument="--unit-weights" type="boolean" truevalue="--unit-weights" falsevalue="" checked="false" label="Count anchors instead of adding up their lengths"/>
        </expand>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="clusters"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <expand macro="test_table" kind="clusters" holding='"kind":"transposition"' said="reversal at chrA:14533-15958 in A and chrB:15513-16938 in B"/>
        </test>
        <!-- Galaxy's editor lets any Parquet table feed any input. -->
        <test expect_failure="true" expect_exit_code="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <param name="hybrid_clusters" value="galaxy/mums.parquet" ftype="parquet"/>
            <assert_stderr>
                <has_text_matching expression="cluster_table is an anchor table, but a cluster table is needed; run .*maxmin-cluster"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

This is the mutated subsequence algorithm, not a multiple sequence alignment. It finds the *backbone*, the strongest set
of anchors in the same order in both genomes, and adds the reversals and transpositions that explain most of the rest.
Use it for genomes that have kept most of their gene order. The rearrangements are listed in the job's standard error,
under *Dataset Details*; in the table, the column *block* is 0 for the backbone and numbers them from 1.
@HELP_CLUSTERS@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_msa"/>
    </expand>
</tool>

<tool id="killick_evaluate" name="killick evaluate" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>scores a table against gene pairs known to be true</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
ln -s '$truth' true_pairs &&
killick evaluate input_table --output scores.json
--truth true_pairs
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="any_table"/>
        <param argument="--truth" type="data" format="tabular,tsv,csv" label="True gene pairs" help="With a header and the columns that killick call-genes and simulate write. If there is a column 'relation', only its orthologs count."/>
    </inputs>
    <outputs>
        <data name="scores" format="json" from_work_dir="scores.json"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/clusters.parquet" ftype="parquet"/>
            <param name="truth" value="truth.tsv" ftype="tabular"/>
            <output name="scores" ftype="json">
                <assert_contents>
                    <has_json_property_with_value property="covered_pairs" value="30"/>
                    <has_json_property_with_value property="hitting_anchors" value="421"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Measures how well a method did, where you know which genes are shared. Use it to choose between tools or settings;
**killick simulate** makes genomes with a known answer.

**What comes out**

A JSON file of scores, each from 0 to 1:

================== ===========================================================
coverage           The share of the true gene pairs that the table finds
anchor_sensitivity The share of the table's rows that hit a true pair
region_sensitivity The share of its clusters that hit a true pair
================== ===========================================================

**What to run next**

Change one setting of the tool that made the table, and score it again.
    ]]></help>
    <expand macro="citations"/>
</tool>

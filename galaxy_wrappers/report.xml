<tool id="killick_report" name="killick report" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>writes one page with figures, tables and methods</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_SCENE@
killick report input_table --output report.html
@SCENE@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="scene_inputs" genes_help="With the genes of both genomes, the report lists those that are shared and those that are not."/>
        <expand macro="more">
            <expand macro="scene_options"/>
        </expand>
    </inputs>
    <outputs>
        <data name="report" format="html" from_work_dir="report.html"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <param name="genes_a" value="a.gb" ftype="genbank"/>
            <param name="genes_b" value="b.bed" ftype="bed"/>
            <param name="name_a" value="Strain &lt;b&gt;7"/>
            <output name="report" ftype="html">
                <assert_contents>
                    <has_text text="Strain &amp;lt;b&amp;gt;7"/>
                    <not_has_text text="Strain &lt;b&gt;7"/>
                    <has_text text="B_0001"/>
                    <has_text text="Maximal unique matches were found"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Sums up a comparison that you ran step by step. Any killick table will do; alignments give the fullest report.

**What comes out**

One page: how much of each genome is conserved, at what identity and in what order, a dot plot that zooms, a ribbon
view, searchable tables and a paragraph for your methods section.
@HELP_REPORT@

**What to run next**

**killick plot**, **killick export** and **killick call-genes** give the report's figures and tables as datasets of
their own.
    ]]></help>
    <expand macro="citations"/>
</tool>

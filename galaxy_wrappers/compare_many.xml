<tool id="killick_compare_many" name="killick compare-many" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>gathers the genes of many genomes into families</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_MANY@
killick compare-many @MANY_OPTIONS@
    ]]></command>
    <inputs>
        <expand macro="many_genomes"/>
        <expand macro="many_options"/>
    </inputs>
    <expand macro="many_outputs"/>
    <tests>
        <test expect_num_outputs="6">
            <param name="genomes" value="a.gb,b.gb" ftype="genbank"/>
            <expand macro="test_families"/>
            <output name="synteny" ftype="svg">
                <assert_contents>
                    <has_text text="Colour: family"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="4">
            <param name="genomes" value="a.fa,b.fa" ftype="fasta"/>
            <param name="genes" value="a.bed,b.bed" ftype="bed"/>
            <param name="wanted_outputs" value="families,fates,tree"/>
            <expand macro="test_families"/>
            <output name="tree" ftype="newick">
                <assert_contents>
                    <has_text_matching expression="\A\([ab]:0\.\d+,[ab]:0\.\d+\);"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Compares every pair of some genomes in one job, and gives their gene families, their ANI and AAI, and one figure of them
all. For more than about twenty bacteria, the workflow *a collection to families* spreads the pairs over many jobs.

@HELP_MANY@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_pyrodigal"/>
        <expand macro="cite_pyhmmer"/>
    </expand>
</tool>

<tool id="killick_call_families" name="killick call-families" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>joins compared pairs of genomes into gene families</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_MANY@
#for $number, $file in enumerate($pairs, 1)
    ln -s '$file' pairs_$number &&
    #silent $arguments.append('--pairs=pairs_%d' % $number)
#end for
killick call-families @MANY_OPTIONS@
    ]]></command>
    <inputs>
        <expand macro="many_genomes"/>
        <param argument="--pairs" type="data" format="parquet" multiple="true" label="Compared pairs" help="All the outputs of killick pair-genomes for these genomes."/>
        <expand macro="many_options"/>
    </inputs>
    <expand macro="many_outputs"/>
    <tests>
        <test expect_num_outputs="2">
            <param name="genomes" value="a.gb,b.gb" ftype="genbank"/>
            <param name="pairs" value="galaxy/pairs.parquet" ftype="parquet"/>
            <param name="wanted_outputs" value="families"/>
            <expand macro="test_families"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Gives all that **killick compare-many** gives, from pairs that **killick pair-genomes** has compared as separate jobs.
Use the same genes and options in both.

@HELP_MANY@
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_pyrodigal"/>
        <expand macro="cite_pyhmmer"/>
    </expand>
</tool>

<tool id="killick_find_xmismatch" name="killick find-xmismatch" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds unique matches that may hold a few mismatches</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
killick find-xmismatch genome_A genome_B --output anchors.parquet
#if str($mismatches)
    --mismatches $mismatches
#end if
@MATCHING@
@MAX_OCCURRENCES@
@MEMORY@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <expand macro="translate"/>
        <param argument="--mismatches" type="integer" optional="true" min="0" max="30" label="Most mismatches in a match" help="The search slows steeply as this nears half of the shortest match. Leave empty for 1 base or 5 amino acids."/>
        <expand macro="min_length" dna="20" translated="13"/>
        <expand macro="more">
            <expand macro="max_occurrences" empty="for 1000, or 300 as protein; only copies within one tandem array count"/>
            <expand macro="genetic_code"/>
            <expand macro="mask_lowercase"/>
        </expand>
    </inputs>
    <outputs>
        <expand macro="table_output" kind="anchors"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <expand macro="test_genomes"/>
            <param name="mismatches" value="2"/>
            <param name="min_length" value="40"/>
            <expand macro="test_table" kind="anchors" holding='"min_length":40' said="Wrote 793 anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds every match without gaps that has at most a few mismatches, cannot be made longer, and pairs one place in A with
one in B. Such anchors reach genes that have drifted too far for exact matches. For distant viruses, compare as
protein and leave the numbers empty.
@HELP_ANCHORS@

**What to run next**

**killick msa**, to keep the anchors that a few rearrangements explain.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_xmismatch"/>
    </expand>
</tool>

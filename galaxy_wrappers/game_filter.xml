<tool id="killick_game_filter" name="killick game-filter" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds short matches and keeps those that extend without gaps</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
#if $seeds.source == 'table'
    ln -s '$seeds.anchors' anchor_table &&
#end if
killick game-filter genome_A genome_B --output anchors.parquet
#if $seeds.source == 'table'
    --anchors anchor_table
#else
    $seeds.translate
    #if str($seeds.min_length)
        --min-length $seeds.min_length
    #end if
    #if str($seeds.max_occurrences)
        --max-occurrences $seeds.max_occurrences
    #end if
#end if
#if $extension.rule == 'adaptive'
    --min-extension adaptive
#else
    --min-extension $extension.min_extension
#end if
$extend
--min-identity $more.min_identity
--genetic-code $more.genetic_code
$more.mask_lowercase
@MEMORY@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <conditional name="seeds">
            <param name="source" type="select" label="Matches to test">
                <option value="find" selected="true">Find all short exact matches</option>
                <option value="table">Those of an anchor table</option>
            </param>
            <when value="find">
                <expand macro="translate"/>
                <expand macro="min_length" dna="9" translated="4"/>
                <expand macro="max_occurrences" empty="for ten times what chance gives that word"/>
            </when>
            <when value="table">
                <param argument="--anchors" type="data" format="parquet" label="Anchors" help="Made from these two genomes."/>
            </when>
        </conditional>
        <conditional name="extension">
            <param name="rule" type="select" label="Keep a match if it extends">
                <option value="fixed" selected="true">To a fixed length</option>
                <option value="adaptive">Further than chance would take it (best for distant or AT-rich genomes)</option>
            </param>
            <when value="fixed">
                <param argument="--min-extension" type="integer" value="200" min="1" max="1000000" label="Shortest extended stretch, in bases"/>
            </when>
            <when value="adaptive"/>
        </conditional>
        <param argument="--extend" type="boolean" truevalue="--extend" falsevalue="" checked="false" label="Write the extended stretches instead of the matches"/>
        <expand macro="more">
            <param argument="--min-identity" type="float" value="0.5" min="0" max="1" label="Extend while at least this share of the bases agree"/>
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
            <expand macro="test_table" kind="anchors" holding='"min_extension":200' said="Wrote 1,005 anchors"/>
        </test>
        <test expect_num_outputs="1">
            <expand macro="test_genomes"/>
            <conditional name="seeds">
                <param name="source" value="table"/>
                <param name="anchors" value="galaxy/mums.parquet" ftype="parquet"/>
            </conditional>
            <conditional name="extension">
                <param name="rule" value="adaptive"/>
            </conditional>
            <param name="extend" value="true"/>
            <expand macro="test_table" kind="anchors" holding='"min_extension":"adaptive"' said="Tested 462 anchors.\sWrote [1-9]\d+ extended anchors"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Distant genomes share only short exact matches, and nearly all of those are chance. The GAME filter extends each match
to both sides, without gaps, for as long as enough bases agree. Chance matches end soon and are dropped; those in
shared genes go on and are kept. Use it for bacteria of different genera or families.
@HELP_ANCHORS@

**What to run next**

**killick chain-align**, to turn the anchors into alignments.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_game"/>
    </expand>
</tool>

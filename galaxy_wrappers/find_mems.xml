<tool id="killick_find_mems" name="killick find-mems" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds all exact matches, those between repeats too</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
killick find-mems genome_A genome_B --output anchors.parquet
@MATCHING@
@MAX_OCCURRENCES@
@MEMORY@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <expand macro="translate"/>
        <expand macro="min_length" dna="20" translated="20"/>
        <expand macro="more">
            <expand macro="max_occurrences" empty="to skip none"/>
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
            <param name="min_length" value="30"/>
            <section name="more">
                <param name="max_occurrences" value="50"/>
            </section>
            <expand macro="test_table" kind="anchors" holding='"max_occurrences":50' said="Wrote 255 MEMs"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds the maximal exact matches (MEMs) of two genomes: every exact match that cannot be made longer. Use it when
duplicated genes and repeats matter, which **killick find-mums** leaves out. Each copy of a repeat matches each other
copy, so MEMs can be very many. Matches under about 15 bases are mostly chance; **killick game-filter** sifts those.
@HELP_ANCHORS@

**What to run next**

**killick plot** to see the repeats, or **killick msa** or **killick chain-cluster** to choose among the copies.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_mummer"/>
    </expand>
</tool>

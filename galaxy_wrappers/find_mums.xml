<tool id="killick_find_mums" name="killick find-mums" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds exact matches that occur once in each genome</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
killick find-mums genome_A genome_B --output anchors.parquet
@MATCHING@
--uniqueness $more.uniqueness
@MEMORY@
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <expand macro="translate"/>
        <expand macro="min_length" dna="20" translated="7"/>
        <expand macro="more">
            <param argument="--uniqueness" type="select" label="Where a match must be unique">
                <option value="genome" selected="true">In each whole genome, on both strands</option>
                <option value="mummer">As in MUMmer: in A's forward strand, and in its own strand and contig of B</option>
            </param>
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
            <expand macro="test_table" kind="anchors" holding='"min_length":20' said="Wrote 462 MUMs"/>
        </test>
        <test expect_num_outputs="1">
            <expand macro="test_genomes" a="a.gb" b="galaxy/b.fa.gz" type_a="genbank" type_b="fasta.gz"/>
            <param name="translate" value="true"/>
            <param name="min_length" value="12"/>
            <section name="more">
                <param name="genetic_code" value="11"/>
            </section>
            <expand macro="test_table" kind="anchors" holding='"genetic_code":11' said="Wrote 1,308 MUMs"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds the maximal unique matches (MUMs) of two genomes: exact matches that cannot be made longer and occur just once
in each. They are the quickest anchors, and suit strains and close species. For more distant genomes, compare as
protein, or use **killick find-segments**.
@HELP_ANCHORS@

**What to run next**

**killick maxmin-cluster** to group the anchors into regions, or **killick msa** to find the rearrangements.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_mummer"/>
    </expand>
</tool>

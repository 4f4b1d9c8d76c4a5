<tool id="killick_call_fates" name="killick call-fates" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>says what became of every gene in the other genome</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_GENOMES@
@LINK_GENES@
killick call-fates input_table genome_A genome_B --output fates.tsv
$gene_flags
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="table" label="Alignments" help="From killick compare or chain-align."/>
        <expand macro="genomes"/>
        <expand macro="genes" optional="true" help="Not needed if the genome is a GenBank or EMBL file that has its genes."/>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
        </expand>
    </inputs>
    <outputs>
        <data name="fates" format="tabular" from_work_dir="fates.tsv" label="${tool.name} on ${on_string}: fates of genes">
            <expand macro="columns" names="@FATE_COLUMNS@"/>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <expand macro="test_genomes" a="a.gb" type_a="genbank"/>
            <param name="genes_b" value="b.bed" ftype="bed"/>
            <output name="fates" ftype="tabular">
                <metadata name="column_names" value="@FATE_COLUMNS@"/>
                <assert_contents>
                    <has_text_matching expression="\tortholog\t" n="60"/>
                    <has_text_matching expression="a\tA_0001\tchrA\t45\t1254\t-\tortholog\tchrB\t40\t1249\t-\tB_0001"/>
                    <has_text_matching expression="\tabsent\t" n="1"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Gives every gene of either genome a row, with its fate in the other genome and its place there. Positions count from 0,
as in BED.

**What comes out**

============ ==================================================================================
ortholog     It and its partner are each other's best match
homolog      It has a relative in the other genome, but no ortholog
unannotated  It is whole in the other genome, which has no gene there
disrupted    There it is broken by a frameshift, an early stop or a long insertion
partial      There a part of it is deleted, or lies beyond the end of a contig
not_searched It lies in what the search left out, so the other genome may have it
absent       It is not in the other genome, or has diverged too far to be found
============ ==================================================================================

**What to run next**

Galaxy's **Filter** with ``c1=='a' and c7=='absent'`` keeps the genes that only genome A has.
    ]]></help>
    <expand macro="citations"/>
</tool>

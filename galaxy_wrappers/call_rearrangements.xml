<tool id="killick_call_rearrangements" name="killick call-rearrangements" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>lists inversions, moves, duplications, insertions and deletions</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_OPTIONAL_GENOMES@
@LINK_GENES@
killick call-rearrangements input_table $genome_links --output rearrangements.tsv
$gene_flags
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="alignment_table"/>
        <expand macro="optional_genomes" help="With them, gaps of N are no events, and short tandem duplications are told from insertions."/>
        <expand macro="genes" optional="true" help="To name the genes that each event touches."/>
    </inputs>
    <outputs>
        <data name="rearrangements" format="tabular" from_work_dir="rearrangements.tsv" label="${tool.name} on ${on_string}: rearrangements">
            <expand macro="columns" names="@REARRANGEMENT_COLUMNS@"/>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <output name="rearrangements" ftype="tabular">
                <metadata name="column_names" value="@REARRANGEMENT_COLUMNS@"/>
                <assert_contents>
                    <has_text_matching expression="inversion\tchrA\t145\d\d\t159\d\d\tchrB\t\d+\t\d+\t-\t.*A_00"/>
                    <has_text_matching expression="transposition\tchrA\t21[67]\d\d\t226\d\d\tchrB\t"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Tells what genome B has done to genome A, in events of 50 bases or more. Contigs may come in any order and orientation,
and circles may start anywhere: the end of a contig is no event.

**What comes out**

A row for each event, with its place in both genomes. Positions count from 0, as in BED.

================== ===========================================================================================
kind               *inversion*, *transposition* (moved within a chromosome), *translocation* (to another),
                   *duplication*, *insertion*, *deletion* or *replacement*
event              Its number, which the two arms of a reciprocal translocation share
genes_a, genes_b   The genes that it overlaps
broken_a, broken_b Those within which it starts or ends
================== ===========================================================================================

**What to run next**

Galaxy's **Filter** with ``c10>=1000`` keeps the long events. **killick plot** draws one up close.
    ]]></help>
    <expand macro="citations"/>
</tool>

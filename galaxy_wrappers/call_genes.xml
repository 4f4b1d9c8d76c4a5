<tool id="killick_call_genes" name="killick call-genes" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>lists the genes that two genomes share</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_GENES@
@LINK_OPTIONAL_GENOMES@
killick call-genes input_table $genome_links --output genes.tsv
$gene_flags
#if str($more.min_overlap)
    --min-overlap $more.min_overlap
#end if
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="table" label="Alignments" help="From killick compare or chain-align. Anchors and clusters work too, but less well."/>
        <expand macro="genes" optional="false" help="Its chromosomes or contigs must be named as in the genome."/>
        <expand macro="optional_genomes" help="With them, the genes are compared as proteins, which finds more orthologs and ranks them better."/>
        <expand macro="more">
            <param argument="--min-overlap" type="integer" optional="true" min="1" max="1000000" label="Aligned bases that a pair of genes needs" help="Leave empty for 60 from alignments and 20 from anchors, or half of a shorter gene."/>
            <expand macro="guessed_genetic_code"/>
        </expand>
    </inputs>
    <outputs>
        <data name="genes" format="tabular" from_work_dir="genes.tsv" label="${tool.name} on ${on_string}: shared genes">
            <expand macro="columns" names="@CALLED_GENE_COLUMNS@"/>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <param name="genes_b" value="b.bed" ftype="bed"/>
            <output name="genes" ftype="tabular">
                <metadata name="column_names" value="@CALLED_GENE_COLUMNS@"/>
                <assert_contents>
                    <has_text_matching expression="\tortholog\t" n="30"/>
                    <has_text_matching expression="A_0001\tchrA\t45\t1254\t-\tB_0001\tchrB\t40\t1249\t-\tortholog\t0.9669"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <param name="genes_b" value="b.bed" ftype="bed"/>
            <conditional name="genomes">
                <param name="given" value="yes"/>
                <expand macro="test_genomes"/>
            </conditional>
            <output name="genes" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="\tortholog\t.*\t0\.\d+\t[\d.]+\t[\de.-]+\tfalse\t" min="28"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Lists the pairs of related genes. Give the genomes too, and the genes are compared as proteins; else there are only the
pairs that the alignments link. For a genome without genes, run **killick find-genes** or **killick place-genes** first.

**What comes out**

A row for each pair, with both genes' names, places and products. Positions count from 0, as in BED.

==================== ==========================================================================
relation             *ortholog* if each gene is the other's best match, else *homolog*
identity             The share of the aligned bases that agree
aligned_a, aligned_b The share of each gene that is aligned
conserved_order      *true* if the pair is in line with orthologs at most three genes away
pseudogene_a, _b     *true* if the annotation marks that gene as a pseudogene
protein_identity     The share of the aligned residues that agree; with bit_score and evalue
co_ortholog          *true* if one of the genes is among several copies made since the split
split_in             *a* or *b*: the genome in which the gene is in pieces
==================== ==========================================================================

**What to run next**

Galaxy's **Filter** with ``c11=='ortholog'`` keeps the orthologs. **killick call-fates** says what became of the
other genes.
    ]]></help>
    <expand macro="citations"/>
</tool>

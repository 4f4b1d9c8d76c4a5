<tool id="killick_place_genes" name="killick place-genes" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds the genes of one genome that are like those of an annotated one</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_GENOMES@
#if $genes_a
    ln -s '$genes_a' genes_A &&
#end if
killick place-genes genome_A genome_B --output genes.gff3
#if $genes_a
    --genes-a genes_A
#end if
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <param argument="--genes-a" type="data" format="@GENE_FORMATS@" optional="true" label="Genes of genome A" help="GenBank, EMBL, GFF3, GTF or BED. Not needed if genome A is a GenBank or EMBL file that has its genes."/>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
        </expand>
    </inputs>
    <outputs>
        <data name="genes" format="gff3" from_work_dir="genes.gff3" label="${tool.name} on ${on_string}: genes"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <expand macro="test_genomes"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <output name="genes" ftype="gff3">
                <assert_contents>
                    <has_text_matching expression="chrB\tkillick\tgene\t" n="30"/>
                    <has_text text="product=similar to A_0001"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Aligns the proteins of genome A to genome B, across introns and frameshifts, and lists the genes that this shows in B.
**killick compare** does this by itself when only one genome has genes and the other is not gene-dense.

**What comes out**

The genes of B as GFF3, each named by its place. They serve to pair genes, and are no full annotation: an exon ends
where its alignment does, not at a splice site, and the genes that only B has are not found.

**What to run next**

**killick call-genes** or **killick call-fates**, with these as the genes of genome B.
    ]]></help>
    <expand macro="citations"/>
</tool>

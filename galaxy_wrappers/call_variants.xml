<tool id="killick_call_variants" name="killick call-variants" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>lists substitutions and indels as VCF, with their effect on genes</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
#import re
#import shlex
@LINK_TABLE@
@LINK_GENOMES@
#if $genes_a
    ln -s '$genes_a' genes_A &&
#end if
killick call-variants input_table genome_A genome_B --output variants.vcf
#if $genes_a
    --genes-a genes_A
#end if
#set $genome, $given = $genome_b, $more.name_b
@NAME_OF_GENOME@
--name-b=${shlex.quote($name)}
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="alignment_table"/>
        <expand macro="genomes"/>
        <param argument="--genes-a" type="data" format="@GENE_FORMATS@" optional="true" label="Genes of genome A" help="GenBank, EMBL, GFF3, GTF or BED. Not needed if the genome is a GenBank or EMBL file that has its genes."/>
        <expand macro="more">
            <expand macro="text" argument="--name-b" label="Name of the sample" help="Leave empty for the name of genome B's dataset."/>
            <expand macro="guessed_genetic_code" auto="Work it out from genome A"/>
        </expand>
    </inputs>
    <outputs>
        <data name="variants" format="vcf" from_work_dir="variants.vcf" label="${tool.name} on ${on_string}: variants"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <expand macro="test_genomes"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <section name="more">
                <param name="name_b" value="strain 7"/>
            </section>
            <output name="variants" ftype="vcf">
                <assert_contents>
                    <has_text_matching expression="\tFORMAT\tstrain_7\n"/>
                    <has_text_matching expression="\nchrA\t\d+\t\.\t[ACGT]\t[ACGT]\t\.\tPASS\tQNAME=chrB;.*GENE=A_0001;EFFECT=missense"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Lists the substitutions, insertions and deletions within the alignments of two close genomes, such as two strains. Genome
A is the reference.

**What comes out**

A VCF file, sorted and with indels shifted left. A variant fails a filter only if one of its bases is unknown, or its place
in A is in doubt.

======================= =====================================================================
QNAME, QSTART, QSTRAND  Its place in genome B
GENE                    The genes of A that it lies in
EFFECT                  *synonymous*, *missense*, *stop_gained*, *frameshift* and so on
CHANGE                  The residues, as in *K43R*
======================= =====================================================================

**What to run next**

Any tool that reads VCF, such as **bcftools** or **JBrowse**. **killick call-rearrangements** lists the larger changes.
    ]]></help>
    <expand macro="citations"/>
</tool>

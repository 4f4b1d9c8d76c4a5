<tool id="killick_pair_genomes" name="killick pair-genomes" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>compares one genome with others, for call-families</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
ln -s '$genome' genome_A &&
#set $arguments = []
#for $number, $other in enumerate($others, 1)
    ln -s '$other' genome_$number &&
    #silent $arguments.append('genome_%d' % $number)
#end for
#if $genes_a
    ln -s '$genes_a' genes_A &&
    #silent $arguments.append('--genes-a=genes_A')
#end if
#for $number, $file in enumerate(filter(None, $genes_b or []), 1)
    ln -s '$file' genes_$number &&
    #silent $arguments.append('--genes-b=genes_%d' % $number)
#end for
killick pair-genomes genome_A ${' '.join($arguments)} --output pairs.parquet
$share
--genetic-code $more.genetic_code
$more.mask_lowercase
@THREADS@
    ]]></command>
    <inputs>
        <param name="genome" type="data" format="@GENOME_FORMATS@" label="One genome" help="Choose a collection here to get one job for each of its genomes."/>
        <param name="others" type="data" format="@GENOME_FORMATS@" multiple="true" label="The genomes to compare it with" help="Usually the same collection."/>
        <param argument="--genes-a" type="data" format="@GENE_FORMATS@" optional="true" label="Genes of the one genome" help="Not needed for GenBank or EMBL files, nor for bacteria, archaea, viruses or organelles."/>
        <param argument="--genes-b" type="data" format="@GENE_FORMATS@" multiple="true" optional="true" label="Genes of the others" help="A list in the same order as those."/>
        <param argument="--share" type="boolean" truevalue="--share" falsevalue="" checked="false" label="Do only this genome's half of the pairs" help="Choose this if every genome gets a job, so that no pair is compared twice."/>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
            <expand macro="mask_lowercase"/>
        </expand>
    </inputs>
    <outputs>
        <data name="pairs" format="parquet" from_work_dir="pairs.parquet" label="${tool.name} on ${on_string}: compared pairs"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="genome" value="a.gb" ftype="genbank"/>
            <param name="others" value="a.gb,b.gb" ftype="genbank"/>
            <output name="pairs" ftype="parquet">
                <assert_contents>
                    <has_text text="killick_pairs"/>
                </assert_contents>
            </output>
            <assert_stderr>
                <has_text text="2 pairs of genomes"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Does some of the pairs of **killick compare-many** as a job of their own, so that a large set can use a cluster.

**What comes out**

A Parquet file of the pairs' measures of similarity and their related genes.

**What to run next**

**killick call-families** joins the files of all jobs. The workflow *a collection to families* runs both.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_pyrodigal"/>
    </expand>
</tool>

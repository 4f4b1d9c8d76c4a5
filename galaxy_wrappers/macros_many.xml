<macros>
    <!-- What the tools for many genomes share. -->

    <token name="@LINK_MANY@"><![CDATA[
#import re
#import shlex
#set $arguments = []
#for $number, $genome in enumerate($genomes, 1)
    ln -s '$genome' genome_$number &&
    #silent $arguments.append('genome_%d' % $number)
#end for
#for $genome in $genomes
    #set $named = $genome
    @NAME_OF_DATASET@
    #silent $arguments.append('--names=' + shlex.quote($name))
#end for
#for $number, $file in enumerate(filter(None, $genes or []), 1)
    ln -s '$file' genes_$number &&
    #silent $arguments.append('--genes=genes_%d' % $number)
#end for
#set $wanted = str($wanted_outputs).split(',')
    ]]></token>
    <token name="@MANY_OPTIONS@"><![CDATA[
${' '.join($arguments)}
--output results
--genetic-code $more.genetic_code
$more.mask_lowercase
#if not set($wanted).intersection(['report', 'synteny', 'heat_map'])
    --no-report
#end if
@THREADS@
    ]]></token>

    <xml name="many_genomes">
        <param name="genomes" type="data" format="@GENOME_FORMATS@" multiple="true" min="2" label="Genomes" help="A list collection, or several datasets. Their names there name them in the results."/>
        <param argument="--genes" type="data" format="@GENE_FORMATS@" multiple="true" optional="true" label="Their genes" help="A list in the same order as the genomes. Not needed for GenBank or EMBL files, nor for bacteria, archaea, viruses or organelles."/>
    </xml>
    <xml name="many_options">
        <param name="wanted_outputs" type="select" multiple="true" optional="false" label="Outputs">
            <option value="report" selected="true">Report</option>
            <option value="families" selected="true">Families, and the records for killick plot-families</option>
            <option value="presence" selected="true">Presence table, for Scoary and Phandango</option>
            <option value="pairs" selected="true">ANI, AAI and shared genes of each pair</option>
            <option value="synteny" selected="true">The genomes stacked, as SVG</option>
            <option value="heat_map">Heat map, as SVG</option>
            <option value="fates">What a genome has of the families that it lacks</option>
            <option value="tree">Distance tree</option>
        </param>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
            <expand macro="mask_lowercase"/>
        </expand>
    </xml>

    <xml name="many_output" tokens="name,format,file,label" token_choice="">
        <data name="@NAME@" format="@FORMAT@" from_work_dir="results/@FILE@" label="${tool.name} on ${on_string}: @LABEL@">
            <filter>('@CHOICE@' or '@NAME@') in wanted_outputs</filter>
            <yield/>
        </data>
    </xml>
    <xml name="many_outputs">
        <outputs>
            <expand macro="many_output" name="report" format="html" file="report.html" label="report"/>
            <expand macro="many_output" name="families" format="tabular" file="families.tsv" label="families">
                <expand macro="columns" names="family,genome,gene,seq,start,end,strand,product,kind"/>
            </expand>
            <expand macro="many_output" name="records" choice="families" format="tabular" file="records.tsv" label="records">
                <expand macro="columns" names="genome,seq,length,circular"/>
            </expand>
            <expand macro="many_output" name="presence" format="csv" file="gene_presence_absence.csv" label="presence table"/>
            <expand macro="many_output" name="measures" choice="pairs" format="tabular" file="pairs.tsv" label="pairs">
                <expand macro="columns" names="genome_a,genome_b,ani,aligned_a,aligned_b,intergenomic,aai,pocp,shared_genes,distance"/>
            </expand>
            <expand macro="many_output" name="synteny" format="svg" file="synteny.svg" label="stacked genomes"/>
            <expand macro="many_output" name="heat_map" format="svg" file="heat_map.svg" label="heat map"/>
            <expand macro="many_output" name="fates" format="tabular" file="fates.tsv" label="fates of families">
                <expand macro="columns" names="family,genome,fate,seq,start,end,strand,gene,damage"/>
            </expand>
            <expand macro="many_output" name="tree" format="newick" file="tree.nwk" label="distance tree"/>
        </outputs>
    </xml>

    <xml name="test_families">
        <output name="families" ftype="tabular">
            <assert_contents>
                <has_text_matching expression="\tcore\n" n="60"/>
                <has_text_matching expression="(F\d+)\ta\tA_0001\t.*\n\1\tb\tB_0001\t|(F\d+)\tb\tB_0001\t.*\n\2\ta\tA_0001\t"/>
            </assert_contents>
        </output>
    </xml>

    <token name="@HELP_MANY@"><![CDATA[
**What comes out**

A *family* is the genes of all genomes that descend from one gene of their ancestor. It is *core* if every genome has
it, *shell* if several do, and *unique* if one does. Each genome is searched for the families that it seems to lack, so
a gene that was only left out of its annotation counts as present. The tree shows likeness, and is no phylogeny.

@HELP_REPORT@

**What to run next**

**killick plot-families** draws the surroundings of one gene in all the genomes.
    ]]></token>
    <xml name="cite_pyhmmer">
        <citation type="doi">10.1093/bioinformatics/btad214</citation>
    </xml>
</macros>

<tool id="killick_compare" name="killick compare" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds the genes and regions that two genomes share</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
#import re
#import shlex
@LINK_GENOMES@
@LINK_GENES@
#set $wanted = str($wanted_outputs).split(',')
killick compare genome_A genome_B --output results
$gene_flags
$more.no_genes
--preset $more.preset
#for $side, $genome, $given in (('a', $genome_a, $more.name_a), ('b', $genome_b, $more.name_b))
    @NAME_OF_GENOME@
    --name-$side=${shlex.quote($name)}
#end for
--max-evalue $more.max_evalue
--genetic-code $more.genetic_code
$more.mask_lowercase
--sensitivity $more.sensitivity
$more.no_bases
@WHOLE_MEMORY@
#if 'report' not in $wanted and 'dotplot' not in $wanted
    --no-report
#end if
@THREADS@
#if 'variants' in $wanted
    ## Distant genomes get none, and the dataset is then empty.
    && touch results/variants.vcf
#end if
#if 'regions' in $wanted
    #set $named_output, $named_file = 'regions', 'results/regions.tsv'
    @NAME_COLUMNS@
#end if
    ]]></command>
    <inputs>
        <expand macro="genomes"/>
        <expand macro="genes" optional="true" help="Not needed if the genome is a GenBank or EMBL file that has its genes, nor for a bacterium, archaeon, virus or organelle. Of two eukaryotes, one needs genes."/>
        <param name="wanted_outputs" type="select" multiple="true" optional="false" label="Outputs">
            <option value="report" selected="true">Report</option>
            <option value="dotplot" selected="true">Dot plot</option>
            <option value="genes" selected="true">Shared genes</option>
            <option value="fates">Every gene's fate</option>
            <option value="found_a">The genes found in genome A, if it came without any</option>
            <option value="found_b">The genes found in genome B, if it came without any</option>
            <option value="regions" selected="true">Conserved regions</option>
            <option value="alignments" selected="true">Alignments, for other killick tools</option>
            <option value="rearrangements">Rearrangements</option>
            <option value="variants">Variants as VCF, if the genomes are 90% identical or more</option>
            <option value="paf">Alignments as PAF</option>
            <option value="anchors">Anchors, for other killick tools</option>
            <option value="clusters">Clusters, for other killick tools</option>
            <option value="summary">Summary as JSON, with ANI and AAI</option>
        </param>
        <expand macro="more">
            <param argument="--preset" type="select" label="Method" help="The automatic method finds the most. The others are published pipelines.">
                <option value="auto" selected="true">Automatic</option>
                <option value="mummer">Unique matches, clustered as MUMmer does</option>
                <option value="noisy-clusters">Unique matches, then noisy clusters</option>
                <option value="msa">Unique matches, then the mutated subsequence algorithm (MSA)</option>
                <option value="hybrid">Unique matches, noisy clusters, then MSA</option>
                <option value="xmismatch">Matches with mismatches, then MSA</option>
                <option value="game">Short matches, sifted by the GAME filter</option>
            </param>
            <expand macro="names" help="In the report and the plot. Leave empty for the dataset's name."/>
            <expand macro="max_evalue" value="0.1" kept="alignments"/>
            <expand macro="guessed_genetic_code"/>
            <expand macro="mask_lowercase"/>
            <expand macro="sensitivity"/>
            <expand macro="no_bases"/>
            <expand macro="no_genes" label="Neither find nor pair genes"/>
        </expand>
    </inputs>
    <outputs>
        <data name="report" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report">
            <filter>'report' in wanted_outputs</filter>
        </data>
        <data name="dotplot" format="png" from_work_dir="results/dotplot.png" label="${tool.name} on ${on_string}: dot plot">
            <filter>'dotplot' in wanted_outputs</filter>
        </data>
        <data name="genes" format="tabular" from_work_dir="results/genes.tsv" label="${tool.name} on ${on_string}: shared genes">
            <filter>'genes' in wanted_outputs</filter>
            <filter>not more['no_genes']</filter>
            <expand macro="columns" names="@CALLED_GENE_COLUMNS@"/>
        </data>
        <data name="fates" format="tabular" from_work_dir="results/fates.tsv" label="${tool.name} on ${on_string}: fates of genes">
            <filter>'fates' in wanted_outputs</filter>
            <filter>not more['no_genes']</filter>
            <expand macro="columns" names="@FATE_COLUMNS@"/>
        </data>
        <data name="found_a" format="gff3" from_work_dir="results/genes_a.gff3" label="${tool.name} on ${on_string}: genes of A">
            <filter>'found_a' in wanted_outputs</filter>
            <filter>not more['no_genes'] and not genes_a</filter>
        </data>
        <data name="found_b" format="gff3" from_work_dir="results/genes_b.gff3" label="${tool.name} on ${on_string}: genes of B">
            <filter>'found_b' in wanted_outputs</filter>
            <filter>not more['no_genes'] and not genes_b</filter>
        </data>
        <data name="regions" format="tabular" from_work_dir="results/regions.tsv" label="${tool.name} on ${on_string}: regions">
            <filter>'regions' in wanted_outputs</filter>
        </data>
        <data name="alignments" format="parquet" from_work_dir="results/alignments.parquet" label="${tool.name} on ${on_string}: alignments">
            <filter>'alignments' in wanted_outputs</filter>
        </data>
        <data name="rearrangements" format="tabular" from_work_dir="results/rearrangements.tsv" label="${tool.name} on ${on_string}: rearrangements">
            <filter>'rearrangements' in wanted_outputs</filter>
            <expand macro="columns" names="@REARRANGEMENT_COLUMNS@"/>
        </data>
        <data name="variants" format="vcf" from_work_dir="results/variants.vcf" label="${tool.name} on ${on_string}: variants">
            <filter>'variants' in wanted_outputs</filter>
        </data>
        <data name="paf" format="paf" from_work_dir="results/alignments.paf" label="${tool.name} on ${on_string}: PAF">
            <filter>'paf' in wanted_outputs</filter>
        </data>
        <data name="anchors" format="parquet" from_work_dir="results/anchors.parquet" label="${tool.name} on ${on_string}: anchors">
            <filter>'anchors' in wanted_outputs</filter>
        </data>
        <data name="clusters" format="parquet" from_work_dir="results/clusters.parquet" label="${tool.name} on ${on_string}: clusters">
            <filter>'clusters' in wanted_outputs</filter>
        </data>
        <data name="summary" format="json" from_work_dir="results/summary.json" label="${tool.name} on ${on_string}: summary">
            <filter>'summary' in wanted_outputs</filter>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="5">
            <expand macro="test_genomes" a="a.gb" b="b.fa" type_a="genbank"/>
            <param name="genes_b" value="b.gff3" ftype="gff3"/>
            <section name="more">
                <param name="name_b" value="Zoë's &quot;strain&quot; $(echo 7)"/>
            </section>
            <output name="report" ftype="html">
                <assert_contents>
                    <has_text text="A_0001"/>
                    <has_text text="$(echo 7)"/>
                </assert_contents>
            </output>
            <output name="dotplot" ftype="png">
                <assert_contents>
                    <has_image_width min="1000"/>
                    <has_image_mean_intensity min="200" max="254.5"/>
                </assert_contents>
            </output>
            <output name="genes" ftype="tabular">
                <metadata name="column_names" value="@CALLED_GENE_COLUMNS@"/>
                <assert_contents>
                    <has_text_matching expression="\tortholog\t" n="30"/>
                    <has_text_matching expression="A_0001\tchrA\t45\t1254\t-\tB_0001\tchrB\t40\t1249\t-\tortholog"/>
                </assert_contents>
            </output>
            <output name="regions" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="chrA\t\d+\t\d+\tchrB\t\d+\t\d+\t-\t"/>
                </assert_contents>
            </output>
            <expand macro="test_table" kind="alignments" holding="find-segments" said="of a, .* of Zo.+'s &quot;strain&quot; \$\(echo 7\)"/>
        </test>
        <test expect_num_outputs="3">
            <expand macro="test_genomes"/>
            <param name="wanted_outputs" value="genes,fates,found_b"/>
            <output name="fates" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="\tortholog\t" min="56"/>
                </assert_contents>
            </output>
            <output name="found_b" ftype="gff3">
                <assert_contents>
                    <has_text_matching expression="chrB\tPyrodigal\tCDS\t" min="28"/>
                </assert_contents>
            </output>
        </test>
        <!-- Told to leave genes alone, it has no table of shared genes. -->
        <test expect_num_outputs="6">
            <conditional name="genome_a">
                <param name="source" value="cached"/>
                <param name="build" value="example_a"/>
            </conditional>
            <conditional name="genome_b">
                <param name="source" value="history"/>
                <param name="file" value="galaxy/b.fa.gz" ftype="fasta.gz"/>
            </conditional>
            <param name="wanted_outputs" value="genes,rearrangements,variants,paf,anchors,clusters,summary"/>
            <section name="more">
                <param name="preset" value="msa"/>
                <param name="no_genes" value="true"/>
            </section>
            <output name="rearrangements" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="inversion\tchrA\t"/>
                </assert_contents>
            </output>
            <output name="variants" ftype="vcf">
                <assert_contents>
                    <has_text_matching expression="\tPASS\tQNAME=chrB" min="500"/>
                </assert_contents>
            </output>
            <output name="paf" ftype="paf">
                <assert_contents>
                    <has_text_matching expression="chrB\t29968\t\d+\t\d+\t-\tchrA\t30000\t"/>
                </assert_contents>
            </output>
            <output name="anchors" ftype="parquet">
                <assert_contents>
                    <has_text text="find-mums"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="json">
                <assert_contents>
                    <has_json_property_with_text property="a" text="Simulated genome A"/>
                    <has_json_property_with_text property="b" text="b"/>
                    <has_json_property_with_value property="anchors" value="462"/>
                </assert_contents>
            </output>
            <expand macro="test_table" kind="clusters" holding="transposition" said="Conserved: +9\d"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Start here. This tool finds what two genomes still share, whether they are two strains or two domains of life. Close
parts are aligned as DNA and distant parts as protein. It needs no options and no annotation.

**What comes out**

================= ============================================================================================
Report            How much is conserved, at what identity and in what order, with a dot plot that zooms
Dot plot          A along the bottom and B up the side; forward matches in blue, reversed ones in orange
Shared genes      A row for each pair of genes. It is an *ortholog* if each is the other's best match
Every gene's fate Its ortholog, or whether it is unannotated, disrupted, partial or absent in the other genome
Conserved regions A row for each region, with its place in both genomes. Positions count from 0, as in BED
Rearrangements    A row for each inversion, move, duplication, insertion and deletion of 50 bases or more
Variants          Substitutions and indels, with their effect on genes. Empty for genomes under 90% identical
Alignments        A Parquet table for other killick tools
================= ============================================================================================

Genes come from GenBank files, or as GFF3, GTF or BED. Those of a bare bacterium, archaeon, virus or organelle are
predicted with Pyrodigal. Of two eukaryotes, one needs genes, or the tables of genes stay empty.
@HELP_REPORT@

**What to run next**

- **killick export** turns the alignments into BED, GFF3 or MAF for a genome browser.
- **killick plot** draws one region up close, with its genes.
- To compare many genomes with one reference, choose a collection for genome B.
    ]]></help>
    <expand macro="citations"><expand macro="cite_pyrodigal"/></expand>
</tool>

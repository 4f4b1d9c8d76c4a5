<tool id="killick_find_genes" name="killick find-genes" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>predicts the genes of a bacterium, archaeon, virus or organelle</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
#if $genome.source == 'history'
    ln -s '$genome.file' genome &&
#else
    ln -s '$genome.build.fields.path' genome &&
#end if
killick find-genes genome --output genes.gff3
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="genome" name="genome" label="the genome" help="FASTA, GenBank, EMBL, 2bit, or GFF3 that holds its sequence, with any number of chromosomes or contigs."/>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
        </expand>
    </inputs>
    <outputs>
        <data name="genes" format="gff3" from_work_dir="genes.gff3" label="${tool.name} on ${on_string}: genes"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <conditional name="genome">
                <param name="source" value="history"/>
                <param name="file" value="a.fa" ftype="fasta"/>
            </conditional>
            <output name="genes" ftype="gff3">
                <assert_contents>
                    <has_text_matching expression="chrA\tPyrodigal\tCDS\t" min="28" max="40"/>
                    <has_text_matching expression="\tCDS\t46\t\d+\t.\t-\t0\t.*transl_table=11"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Predicts protein-coding genes with Pyrodigal. It knows nothing of introns, so it is not for eukaryotes; for those, see
**killick place-genes**. **killick compare** does this by itself for a gene-dense genome that comes without genes.

**What comes out**

The genes as GFF3, each named by its chromosome or contig and its number there.

**What to run next**

**killick call-genes** or **killick call-fates**, with these as a genome's genes.
    ]]></help>
    <expand macro="citations">
        <expand macro="cite_pyrodigal"/>
    </expand>
</tool>

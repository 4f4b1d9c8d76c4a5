<tool id="killick_simulate" name="killick simulate" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>makes two related genomes whose shared genes are known</description>
    <macros>
        <import>macros.xml</import>
        <xml name="genome_outputs" tokens="side,name">
            <data name="genbank_@SIDE@" format="genbank" from_work_dir="pair/@SIDE@.gb" label="Simulated genome @NAME@">
                <filter>files == 'genbank' and int(length) &lt;= 200000000</filter>
            </data>
            <data name="fasta_@SIDE@" format="fasta" from_work_dir="pair/@SIDE@.fa" label="Simulated sequence @NAME@">
                <filter>files == 'fasta' or int(length) &gt; 200000000</filter>
            </data>
            <data name="genes_@SIDE@" format="gff3" from_work_dir="pair/@SIDE@.gff3" label="Simulated genes @NAME@">
                <filter>files == 'fasta' or int(length) &gt; 200000000</filter>
            </data>
        </xml>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
killick simulate --output pair
--length $length
--divergence $divergence
--reversals $reversals
--transpositions $transpositions
--reversed-transpositions $more.reversed_transpositions
--indels $more.indels
--unshared $more.unshared
--paralogs $more.paralogs
--contigs $more.contigs
--gc $more.gc
--seed $more.seed
--chromosomes $more.chromosomes
--repeats $more.repeats
--satellites $more.satellites
--introns $more.introns
--intron-length $more.intron_length
--families $more.families
--copies $more.copies
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <param argument="--length" type="integer" value="100000" min="2000" max="10000000000" label="Bases in genome A" help="There is about one gene for each 1,000, or fewer with repeats. Beyond 200 million, give a chromosome for each 200 million under More options; the genomes then come as FASTA."/>
        <param argument="--divergence" type="float" value="0.2" min="0" max="20" label="Substitutions per base between genes" help="0.02 for strains, 0.2 for species, 3 for distant relatives. Genes change more slowly."/>
        <param argument="--reversals" type="integer" value="2" min="0" max="10000" label="Runs of genes to turn round"/>
        <param argument="--transpositions" type="integer" value="1" min="0" max="10000" label="Runs of genes to move"/>
        <param name="files" type="select" label="Write the genomes as">
            <option value="genbank" selected="true">GenBank, with their genes</option>
            <option value="fasta">FASTA, and their genes as GFF3</option>
        </param>
        <expand macro="more">
            <param argument="--reversed-transpositions" type="integer" value="0" min="0" max="10000" label="Runs of genes to move and turn round"/>
            <param argument="--indels" type="float" value="0.05" min="0" max="1" label="Insertions and deletions for each substitution"/>
            <param argument="--unshared" type="float" value="0.1" min="0" max="1" label="Share of the genes that B replaces with unrelated ones"/>
            <param argument="--paralogs" type="float" value="0.05" min="0" max="0.5" label="Share of the genes that are old copies of another"/>
            <param argument="--families" type="integer" value="0" min="0" max="10000" label="Gene families that share all of those copies" help="0 lets any gene be copied."/>
            <param argument="--copies" type="float" value="0" min="0" max="0.5" label="Share of the genes that B replaces with young copies of its other genes"/>
            <param argument="--introns" type="float" value="0" min="0" max="30" label="Introns in a gene of the usual length" help="1 for fission yeast, 11 for exons of 70 bases."/>
            <param argument="--intron-length" type="integer" value="100" min="30" max="10000" label="Mean bases in an intron"/>
            <param argument="--genetic-code" type="select" label="Genetic code">
                <option value="11" selected="true">11. Bacteria, archaea, plant plastids</option>
                <option value="2">2. Vertebrate mitochondria</option>
                <option value="4">4. Mycoplasma, Spiroplasma</option>
                <option value="6">6. Ciliates</option>
                <option value="15">15. Blepharisma, and some phages</option>
            </param>
            <param argument="--contigs" type="integer" value="1" min="1" max="200000" label="Contigs to break B into"/>
            <param argument="--chromosomes" type="integer" value="1" min="1" max="1000" label="Chromosomes in each genome"/>
            <param argument="--repeats" type="float" value="0" min="0" max="0.5" label="Share of the bases in interspersed repeats" help="0.45 for a mammal. Some copies are older than the split, and some were inserted in one genome since."/>
            <param argument="--satellites" type="float" value="0" min="0" max="0.2" label="Share of the bases in satellites" help="0.03 for a mammal. Each chromosome gets one array."/>
            <param argument="--gc" type="float" value="0.45" min="0.1" max="0.9" label="Share of G and C"/>
            <param argument="--seed" type="integer" value="1" min="0" max="4294967295" label="Random seed" help="The same seed gives the same genomes."/>
        </expand>
    </inputs>
    <outputs>
        <expand macro="genome_outputs" side="a" name="A"/>
        <expand macro="genome_outputs" side="b" name="B"/>
        <data name="truth" format="tabular" from_work_dir="pair/truth.tsv" label="${tool.name}: true gene pairs">
            <expand macro="columns" names="@GENE_PAIR_COLUMNS@"/>
        </data>
        <data name="rearrangements" format="tabular" from_work_dir="pair/rearrangements.tsv" label="${tool.name}: rearrangements">
            <expand macro="columns" names="event,kind,seq_a,start_a,end_a,seq_b,start_b,end_b,strand"/>
        </data>
        <data name="true_alignment" format="parquet" from_work_dir="pair/true_alignment.parquet" label="${tool.name}: true alignment"/>
    </outputs>
    <tests>
        <test expect_num_outputs="5">
            <param name="length" value="30000"/>
            <output name="genbank_a" ftype="genbank">
                <assert_contents>
                    <has_text_matching expression="LOCUS +chrA +30000 bp"/>
                    <has_text text="A_0001"/>
                </assert_contents>
            </output>
            <output name="rearrangements" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="\treversal\t" n="2"/>
                    <has_text_matching expression="\ttransposition\t" n="1"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="7">
            <param name="length" value="30000"/>
            <param name="files" value="fasta"/>
            <section name="more">
                <param name="contigs" value="3"/>
            </section>
            <output name="fasta_b" ftype="fasta">
                <assert_contents>
                    <has_text text="&gt;" n="3"/>
                </assert_contents>
            </output>
            <output name="genes_a" ftype="gff3">
                <assert_contents>
                    <has_text text="A_0001"/>
                </assert_contents>
            </output>
            <output name="truth" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="\tortholog" min="20"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="7">
            <param name="length" value="200000"/>
            <param name="files" value="fasta"/>
            <section name="more">
                <param name="chromosomes" value="2"/>
                <param name="repeats" value="0.45"/>
                <param name="satellites" value="0.03"/>
            </section>
            <output name="fasta_a" ftype="fasta">
                <assert_contents>
                    <has_text text="&gt;chrA" n="2"/>
                    <has_text_matching expression="[acgt]{80}" min="200"/>
                </assert_contents>
            </output>
            <output name="true_alignment" ftype="parquet">
                <assert_contents>
                    <has_text text="chrB2"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Makes a random genome A with protein-coding genes, and a genome B descended from it. Use the pair to try the other
tools, to teach, or to learn at what distance a method stops working.

**What comes out**

The two genomes with their genes, the true gene pairs, the rearrangements that were planted, and the true alignment: a
table of every gap-free block of bases with a common ancestor. In FASTA, repeats and satellites are in lower case.

**What to run next**

**killick compare** on the two genomes, then **killick evaluate** on its alignments and the true gene pairs.
    ]]></help>
    <expand macro="citations"/>
</tool>

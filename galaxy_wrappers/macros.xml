<macros>
    <import>macros_options.xml</import>
    <import>macros_many.xml</import>
    <token name="@TOOL_VERSION@">1.0.0</token>
    <token name="@VERSION_SUFFIX@">0</token>
    <token name="@PROFILE@">24.1</token>

    <xml name="requirements">
        <edam_topics>
            <edam_topic>topic_0797</edam_topic>
        </edam_topics>
        <requirements>
            <requirement type="package" version="@TOOL_VERSION@">killick</requirement>
        </requirements>
        <stdio>
            <regex match="killick: error: Out of memory" source="stderr" level="fatal_oom" description="Out of memory"/>
        </stdio>
        <version_command>killick --version</version_command>
    </xml>

    <!-- Commands. Inputs are linked to plain names, since killick's messages name the file at fault. -->

    <token name="@LINK_GENOMES@"><![CDATA[
#for $side, $genome in (('A', $genome_a), ('B', $genome_b))
    #if $genome.source == 'history'
        ln -s '$genome.file' genome_$side &&
    #else
        ln -s '$genome.build.fields.path' genome_$side &&
    #end if
#end for
    ]]></token>
    <token name="@LINK_OPTIONAL_GENOMES@"><![CDATA[
#set $genome_links = ''
#if $genomes.given == 'yes'
    #set $genome_a = $genomes.genome_a
    #set $genome_b = $genomes.genome_b
    #set $genome_links = 'genome_A genome_B'
    @LINK_GENOMES@
#end if
    ]]></token>
    <token name="@LINK_TABLE@"><![CDATA[ln -s '$table' input_table &&]]></token>
    <token name="@LINK_GENES@"><![CDATA[
#set $gene_flags = ''
#for $side, $genes in (('A', $genes_a), ('B', $genes_b))
    #if $genes
        ln -s '$genes' genes_$side &&
        #set $gene_flags += ' --genes-%s genes_%s' % ($side.lower(), $side)
    #end if
#end for
    ]]></token>
    <token name="@LINK_SCENE@"><![CDATA[
@LINK_TABLE@
@LINK_GENES@
#if $anchors
    ln -s '$anchors' anchor_table &&
#end if
    ]]></token>

    <!-- Sets $name from the dataset $named. An element of a collection goes by its identifier, and Galaxy would spell
         a dataset's quotes and accents in code. -->
    <token name="@NAME_OF_DATASET@"><![CDATA[
#set $name = str($named.element_identifier)
#if $name == str($named.name)
    #set $name = $named.unsanitized.name
#end if
#set $name = re.sub(r'(\.(fa|fna|fasta|gb|gbk|gbff|genbank|embl|gff|gff3|2bit|gz|bz2))+\Z', '', $name)
    ]]></token>

    <!-- Sets $name for the conditional $genome, unless the user has $given one. -->
    <token name="@NAME_OF_GENOME@"><![CDATA[
#if $given
    #set $name = str($given)
#elif $genome.source == 'history'
    #set $named = $genome.file
    @NAME_OF_DATASET@
#else
    #set $name = str($genome.build.fields.name)
#end if
    ]]></token>

    <token name="@THREADS@">--threads "\${GALAXY_SLOTS:-1}"</token>
    <!-- Half, since Python, its libraries and the output come on top. -->
    <token name="@MEMORY@">\${GALAXY_MEMORY_MB:+--max-memory \$((GALAXY_MEMORY_MB / 2))}</token>
    <!-- For the tools whose limit is that of the whole run. -->
    <token name="@WHOLE_MEMORY@">\${GALAXY_MEMORY_MB:+--max-memory \$GALAXY_MEMORY_MB}</token>
    <token name="@MATCHING@"><![CDATA[
#if str($min_length)
    --min-length $min_length
#end if
$translate
--genetic-code $more.genetic_code
$more.mask_lowercase
    ]]></token>
    <token name="@MAX_OCCURRENCES@"><![CDATA[
#if str($more.max_occurrences)
    --max-occurrences $more.max_occurrences
#end if
    ]]></token>
    <token name="@SCENE@"><![CDATA[
#import shlex
$gene_flags
#if $anchors
    --anchors anchor_table
#end if
#for $side, $name in (('a', $name_a), ('b', $name_b))
    #if $name
        --name-$side=${shlex.quote(str($name))}
    #end if
#end for
--order $more.order
--unmatched $more.unmatched
$more.no_events
    ]]></token>
    <!-- The columns of $named_output depend on the table, so Galaxy is told them from the header of $named_file. -->
    <token name="@NAME_COLUMNS@"><![CDATA[
&& printf '{"$named_output": {"metadata": {"column_names": ["%s"]}}}'
    "\$(head -n 1 $named_file | tr '\t' ',' | sed 's/,/","/g')" > galaxy.json
    ]]></token>

    <!-- Inputs -->

    <token name="@GENOME_FORMATS@">fasta,fasta.gz,genbank,genbank.gz,embl,gff3,gff3.gz,twobit</token>
    <xml name="genome" tokens="name,label,help">
        <conditional name="@NAME@">
            <param name="source" type="select" label="Take @LABEL@ from">
                <option value="history" selected="true">Your history</option>
                <option value="cached">The server's reference genomes</option>
            </param>
            <when value="history">
                <param name="file" type="data" format="@GENOME_FORMATS@" label="Sequence of @LABEL@" help="@HELP@"/>
            </when>
            <when value="cached">
                <param name="build" type="select" label="Reference for @LABEL@">
                    <options from_data_table="all_fasta">
                        <filter type="sort_by" column="2"/>
                        <validator type="no_options" message="This server has no reference genomes; upload one to your history."/>
                    </options>
                </param>
            </when>
        </conditional>
    </xml>
    <xml name="genomes">
        <expand macro="genome" name="genome_a" label="genome A" help="The reference, or target. FASTA, GenBank, EMBL, 2bit, or GFF3 that holds its sequence, with any number of chromosomes or contigs."/>
        <expand macro="genome" name="genome_b" label="genome B" help="The genome that is compared with A: the query."/>
    </xml>
    <xml name="optional_genomes" tokens="help">
        <conditional name="genomes">
            <param name="given" type="select" label="Use the two genomes as well?" help="@HELP@">
                <option value="no" selected="true">No</option>
                <option value="yes">Yes</option>
            </param>
            <when value="no"/>
            <when value="yes">
                <expand macro="genomes"/>
            </when>
        </conditional>
    </xml>
    <xml name="table" tokens="label,help">
        <param name="table" type="data" format="parquet" label="@LABEL@" help="@HELP@"/>
    </xml>
    <xml name="anchor_table">
        <expand macro="table" label="Anchors" help="From killick find-segments, find-mums, find-xmismatch, find-mems, game-filter or import."/>
    </xml>
    <xml name="alignment_table">
        <expand macro="table" label="Alignments" help="From killick compare or chain-align, or imported from PAF with CIGARs."/>
    </xml>
    <xml name="any_table">
        <expand macro="table" label="Anchors, clusters or alignments" help="A table from any killick tool."/>
    </xml>
    <token name="@GENE_FORMATS@">genbank,genbank.gz,embl,gff3,gff3.gz,gtf,bed</token>
    <xml name="genes" tokens="optional" token_help="">
        <param argument="--genes-a" type="data" format="@GENE_FORMATS@" optional="@OPTIONAL@" label="Genes of genome A" help="GenBank, EMBL, GFF3, GTF or BED. @HELP@"/>
        <param argument="--genes-b" type="data" format="@GENE_FORMATS@" optional="@OPTIONAL@" label="Genes of genome B"/>
    </xml>
    <xml name="no_genes" tokens="label">
        <param argument="--no-genes" type="boolean" truevalue="--no-genes" falsevalue="" checked="false" label="@LABEL@"/>
    </xml>

    <!-- Outputs -->

    <xml name="table_output" tokens="kind">
        <data name="@KIND@" format="parquet" from_work_dir="@KIND@.parquet" label="${tool.name} on ${on_string}: @KIND@">
            <yield/>
        </data>
    </xml>
    <xml name="picture_output">
        <outputs>
            <data name="picture" format="png" from_work_dir="picture">
                <change_format>
                    <when input="image_format" value="svg" format="svg"/>
                    <when input="image_format" value="pdf" format="pdf"/>
                </change_format>
            </data>
        </outputs>
    </xml>
    <token name="@GENE_PAIR_COLUMNS@">gene_a,seq_a,start_a,end_a,strand_a,gene_b,seq_b,start_b,end_b,strand_b,relation</token>
    <token name="@CALLED_GENE_COLUMNS@">@GENE_PAIR_COLUMNS@,identity,aligned_a,aligned_b,conserved_order,product_a,product_b,pseudogene_a,pseudogene_b,protein_identity,bit_score,evalue,co_ortholog,split_in</token>
    <token name="@FATE_COLUMNS@">genome,gene,seq,start,end,strand,fate,other_seq,other_start,other_end,other_strand,partner,aligned,identity,damage,product</token>
    <token name="@REARRANGEMENT_COLUMNS@">kind,seq_a,start_a,end_a,seq_b,start_b,end_b,strand,event,length,genes_a,broken_a,genes_b,broken_b</token>
    <xml name="columns" tokens="names">
        <actions>
            <action name="column_names" type="metadata" default="@NAMES@"/>
        </actions>
    </xml>

    <!-- Tests -->

    <xml name="test_genomes" token_a="a.fa" token_b="b.fa" token_type_a="fasta" token_type_b="fasta">
        <conditional name="genome_a">
            <param name="source" value="history"/>
            <param name="file" value="@A@" ftype="@TYPE_A@"/>
        </conditional>
        <conditional name="genome_b">
            <param name="source" value="history"/>
            <param name="file" value="@B@" ftype="@TYPE_B@"/>
        </conditional>
    </xml>
    <!-- A Parquet file holds its kind and the steps that made it as plain JSON. -->
    <xml name="test_table" tokens="kind,holding,said">
        <output name="@KIND@" ftype="parquet">
            <assert_contents>
                <has_text text='"kind":"@KIND@"'/>
                <has_text text="@HOLDING@"/>
            </assert_contents>
        </output>
        <assert_stderr>
            <has_text_matching expression="@SAID@"/>
            <yield/>
        </assert_stderr>
    </xml>

    <!-- Help -->

    <token name="@HELP_ANCHORS@"><![CDATA[
**What comes out**

A table of *anchors*: short stretches that match between the genomes, each with its place in both. Some are chance
or repeats. The table is in Parquet format; **killick plot** draws it and **killick export** turns it into text.
    ]]></token>
    <token name="@HELP_CLUSTERS@"><![CDATA[
**What comes out**

A table of *clusters*: the anchors that were kept, grouped into conserved regions. The table is in Parquet format.

**What to run next**

- **killick plot** draws the clusters over the anchors that they were chosen from.
- **killick chain-align** turns them into alignments, from which **killick call-genes** lists the shared genes.
- **killick export** writes the regions as a table, BED or GFF3.
    ]]></token>
    <token name="@HELP_REPORT@"><![CDATA[
If the report shows as source code, this server has not allowed the tool's HTML. Download the report and open it in
your browser; it needs no network.
    ]]></token>

    <!-- Citations -->

    <xml name="citations">
        <citations>
            <citation type="bibtex">@misc{killick,
                author = {{The killick developers}},
                title = {killick: find the genes and regions that two genomes still share},
                note = {Version @TOOL_VERSION@}}</citation>
            <yield/>
        </citations>
    </xml>
    <xml name="cite_pyrodigal">
        <citation type="doi">10.21105/joss.04296</citation>
        <citation type="doi">10.1186/1471-2105-11-119</citation>
    </xml>
    <xml name="cite_mummer">
        <citation type="doi">10.1186/gb-2004-5-2-r12</citation>
    </xml>
    <xml name="cite_noisy_clusters">
        <citation type="bibtex">@inproceedings{lam2003,
            author = {Lam, T. W. and Lu, N. and Ting, H. F. and Wong, P. W. H. and Yiu, S. M.},
            title = {Efficient Algorithms for Optimizing Whole Genome Alignment with Noise},
            booktitle = {ISAAC 2003, LNCS 2906}, pages = {364--374}, year = {2003}}</citation>
    </xml>
    <xml name="cite_msa">
        <citation type="bibtex">@article{chan2005,
            author = {Chan, H. L. and Lam, T. W. and Sung, W. K. and Wong, P. W. H. and Yiu, S. M. and Fan, X.},
            title = {The Mutated Subsequence Problem and Locating Conserved Genes},
            journal = {Bioinformatics}, year = {2005}}</citation>
    </xml>
    <xml name="cite_xmismatch">
        <citation type="bibtex">@inproceedings{yiu2005,
            author = {Yiu, S. M. and Chan, P. Y. and Lam, T. W. and Sung, W. K. and Ting, H. F. and Wong, P. W. H.},
            title = {Allowing Mismatches in Anchors for Whole Genome Alignment: Generation and Effectiveness},
            booktitle = {Asia-Pacific Bioinformatics Conference}, year = {2005}}</citation>
    </xml>
    <xml name="cite_game">
        <citation type="bibtex">@article{choi2005,
            author = {Choi, Jeong-Hyeon and Cho, Hwan-Gue and Kim, Sun},
            title = {GAME: a simple and efficient whole genome alignment method using maximal exact match filtering},
            journal = {Computational Biology and Chemistry}, volume = {29}, pages = {244--253}, year = {2005}}</citation>
    </xml>
</macros>

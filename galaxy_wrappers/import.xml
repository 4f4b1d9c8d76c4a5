<tool id="killick_import" name="killick import" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>makes a table from PAF, MUMmer's match list or tabular text</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
ln -s '$matches' input_text &&
@LINK_OPTIONAL_GENOMES@
killick import input_text $genome_links --output table.parquet
--from $source_format
@THREADS@
    ]]></command>
    <inputs>
        <param name="matches" type="data" format="paf,paf.gz,tabular,tsv,csv,txt" label="Matches from another program"/>
        <param name="source_format" argument="--from" type="select" label="Their format">
            <option value="paf" selected="true">PAF, from minimap2 or LASTZ</option>
            <option value="mummer">MUMmer's match list</option>
            <option value="tsv">Tabular, as killick export writes</option>
        </param>
        <expand macro="optional_genomes" help="Do if you have them: the table then knows every contig and holds the aligned bases. A PAF keeps its CIGARs either way."/>
    </inputs>
    <outputs>
        <data name="table" format="parquet" from_work_dir="table.parquet"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="matches" value="galaxy/alignments.paf" ftype="paf"/>
            <conditional name="genomes">
                <param name="given" value="yes"/>
                <expand macro="test_genomes"/>
            </conditional>
            <output name="table" ftype="parquet">
                <assert_contents>
                    <has_text text='"kind":"alignments"'/>
                    <has_text text='"id":"chrB","length":29968'/>
                </assert_contents>
            </output>
            <assert_stderr>
                <has_text_matching expression="Wrote ([5-9]|1\d) alignments"/>
            </assert_stderr>
        </test>
        <test expect_num_outputs="1">
            <param name="matches" value="galaxy/alignments.paf" ftype="paf"/>
            <output name="table" ftype="parquet">
                <assert_contents>
                    <has_text text='"kind":"alignments"'/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Brings the result of minimap2, LASTZ or MUMmer into killick, to clean it up, draw it or list the genes that it links.
Genome A is the target (reference) and B the query. Tabular text needs a header and the columns seq_a, start_a, end_a,
seq_b, start_b, end_b and strand.

**What comes out**

A Parquet table. A PAF with a CIGAR or a cs tag on every line gives alignments, so have minimap2 generate one of
them. Other input gives anchors.

**What to run next**

**killick plot** or **killick report** to look at it, **killick chain-cluster** to drop the repeats, or
**killick call-genes**. Rows that have gaps but no CIGAR need **killick chain-align** before genes can be paired.
    ]]></help>
    <expand macro="citations"/>
</tool>

<tool id="killick_export" name="killick export" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>writes a table as text, BED, GFF3, PAF, MAF, SAM or a chain file</description>
    <macros>
        <import>macros.xml</import>
        <xml name="regions">
            <param argument="--regions" type="boolean" truevalue="--regions" falsevalue="" checked="false" label="One row for each region" help="For clusters: otherwise each anchor has a row."/>
        </xml>
        <xml name="side">
            <param argument="--side" type="select" label="Give the places in">
                <option value="a" selected="true">Genome A</option>
                <option value="b">Genome B</option>
            </param>
        </xml>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_OPTIONAL_GENOMES@
killick export input_table $genome_links --output exported
--to $target.to
#if str($target.to) in ('tsv', 'bed', 'bedpe', 'gff3')
    $target.regions
#end if
#if str($target.to) in ('bed', 'gff3')
    --side $target.side
#end if
#if $target.to == 'paf'
    $target.cs
#end if
@THREADS@
#if $target.to == 'tsv'
    #set $named_output, $named_file = 'exported', 'exported'
    @NAME_COLUMNS@
#end if
    ]]></command>
    <inputs>
        <expand macro="any_table"/>
        <conditional name="target">
            <param argument="--to" type="select" label="Format">
                <option value="tsv" selected="true">Tabular, with every column</option>
                <option value="bed">BED: places in one genome</option>
                <option value="gff3">GFF3: places in one genome</option>
                <option value="bedpe">BEDPE: places in both genomes</option>
                <option value="paf">PAF, as minimap2 writes</option>
                <option value="maf">MAF, with the aligned bases</option>
                <option value="mummer">MUMmer's match list</option>
                <option value="chain">Chain, to lift places over from A to B</option>
                <option value="sam">SAM, with B as the reads</option>
                <option value="blast">BLAST's table of 12 columns</option>
            </param>
            <when value="tsv">
                <expand macro="regions"/>
            </when>
            <when value="bed">
                <expand macro="regions"/>
                <expand macro="side"/>
            </when>
            <when value="gff3">
                <expand macro="regions"/>
                <expand macro="side"/>
            </when>
            <when value="bedpe">
                <expand macro="regions"/>
            </when>
            <when value="paf">
                <param argument="--cs" type="boolean" truevalue="--cs" falsevalue="" checked="false" label="Write it for paftools.js" help="Adds the cs tag, and writes M in the CIGAR. Leave it off for SyRI."/>
            </when>
            <when value="maf"/>
            <when value="mummer"/>
            <when value="chain"/>
            <when value="sam"/>
            <when value="blast"/>
        </conditional>
        <expand macro="optional_genomes" help="Needed for MAF, SAM, the cs tag or a full CIGAR on every line of PAF, unless the table is of alignments with their bases."/>
    </inputs>
    <outputs>
        <data name="exported" format="tabular" from_work_dir="exported" label="${tool.name} on ${on_string}: ${target.to}">
            <change_format>
                <when input="target.to" value="bed" format="bed"/>
                <when input="target.to" value="gff3" format="gff3"/>
                <when input="target.to" value="paf" format="paf"/>
                <when input="target.to" value="maf" format="maf"/>
                <when input="target.to" value="mummer" format="txt"/>
                <when input="target.to" value="chain" format="chain"/>
                <when input="target.to" value="sam" format="sam"/>
            </change_format>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/clusters.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="tsv"/>
                <param name="regions" value="true"/>
            </conditional>
            <output name="exported" ftype="tabular">
                <metadata name="column_names" value="seq_a,start_a,end_a,seq_b,start_b,end_b,strand,region,length_a,length_b,anchors,weight,identity"/>
                <assert_contents>
                    <has_n_lines n="6"/>
                    <has_text_matching expression="chrA\t14533\t15958\tchrB\t15513\t16938\t-\t"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/clusters.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="gff3"/>
                <param name="side" value="b"/>
            </conditional>
            <output name="exported" ftype="gff3">
                <assert_contents>
                    <has_text_matching expression="chrB\tkillick\tnucleotide_match\t" n="462"/>
                    <has_text text="Target=chrA 41 81 +"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/mums.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="maf"/>
            </conditional>
            <conditional name="genomes">
                <param name="given" value="yes"/>
                <expand macro="test_genomes"/>
            </conditional>
            <output name="exported" ftype="maf">
                <assert_contents>
                    <has_line line="s chrB 35 41 + 29968 TGCTATTATAACATTTTGCTCTGGCCCATTTTATCCCCTTC"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="paf"/>
                <param name="cs" value="true"/>
            </conditional>
            <output name="exported" ftype="paf">
                <assert_contents>
                    <has_text_matching expression="\ttp:A:P\tcg:Z:\d+M\S*\tcs:Z::\d+"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="chain"/>
            </conditional>
            <output name="exported" ftype="chain">
                <assert_contents>
                    <has_text_matching expression="chain \d+ chrA 30000 \+ \d+ \d+ chrB 29968 - \d+ \d+ \d+"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <conditional name="target">
                <param name="to" value="sam"/>
            </conditional>
            <output name="exported" ftype="sam">
                <assert_contents>
                    <has_text_matching expression="chrB\t0\tchrA\t" n="1"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Turns a killick table into text for a spreadsheet, a genome browser or any other Galaxy tool.

**What comes out**

A row for each anchor or alignment, or for each region if you ask. Positions count from 0 in the tabular format, BED,
BEDPE, PAF, MAF and chain files, and from 1 in GFF3, SAM, BLAST's table and MUMmer's list. A is the target or reference,
and B the query. Anchors that a cluster set aside as noise appear only in the tabular format.

**What to run next**

Galaxy's **Filter** or **Sort** on the tabular format, a genome browser on BED, GFF3 or SAM, or **CrossMap** with the
chain file. **killick import** turns a filtered table back into one that killick can draw.
    ]]></help>
    <expand macro="citations"/>
</tool>

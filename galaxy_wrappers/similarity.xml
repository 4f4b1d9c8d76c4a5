<tool id="killick_similarity" name="killick similarity" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>measures ANI, intergenomic similarity, AAI and POCP</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
@LINK_TABLE@
@LINK_OPTIONAL_GENOMES@
@LINK_GENES@
killick similarity input_table $genome_links --output similarity.json
$gene_flags
--genetic-code $more.genetic_code
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="alignment_table"/>
        <expand macro="optional_genomes" help="Needed for AAI and POCP. They also bring ANI closer to that of BLASTN."/>
        <expand macro="genes" optional="true" help="For AAI and POCP. Not needed if the genome is a GenBank or EMBL file that has its genes."/>
        <expand macro="more">
            <expand macro="guessed_genetic_code"/>
        </expand>
    </inputs>
    <outputs>
        <data name="similarity" format="json" from_work_dir="similarity.json" label="${tool.name} on ${on_string}: similarity"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <conditional name="genomes">
                <param name="given" value="yes"/>
                <expand macro="test_genomes" a="a.gb" b="b.gb" type_a="genbank" type_b="genbank"/>
            </conditional>
            <output name="similarity" ftype="json">
                <assert_contents>
                    <has_text_matching expression="&quot;ani&quot;: 0\.9\d"/>
                    <has_json_property_with_value property="aai_pairs" value="30"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Gives the numbers that describe how alike two genomes are, each worked out as the method that it follows would.

**What comes out**

A JSON file. Each number is from 0 to 1; one that does not apply is null, and *reasons* says why.

==================== ========= ==================================================================
Key                  Follows   By convention
==================== ========= ==================================================================
ani                  ANIb      Prokaryotes of one species lie above 95 to 96%
aligned_a, aligned_b ANIb      The share of each genome that the ANI rests on
intergenomic         VIRIDIC   Viruses of prokaryotes: a species from 95%, a genus from 70%
aai                  EzAAI     Prokaryotes of one genus lie above about 65%
pocp                 POCP      Prokaryotes of one genus lie above 50%
==================== ========= ==================================================================

**What to run next**

**killick report** on the same alignments shows ANI beside the figures; the report of **killick compare** has
AAI and POCP too.
    ]]></help>
    <expand macro="citations"><expand macro="cite_pyrodigal"/></expand>
</tool>

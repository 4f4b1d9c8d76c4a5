<tool id="killick_plot_families" name="killick plot-families" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>draws many genomes stacked, whole or around one gene</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
#import shlex
ln -s '$families' families &&
ln -s '$records' records &&
killick plot-families families records --output picture
#if $around
    --around=${shlex.quote(str($around))}
#end if
--flank $flank
--format $image_format
--dpi $more.dpi
@THREADS@
    ]]></command>
    <inputs>
        <param name="families" type="data" format="tabular" label="Families" help="From killick compare-many or call-families."/>
        <param name="records" type="data" format="tabular" label="Records" help="From the same run. Filter or sort its rows to choose the genomes and their order."/>
        <expand macro="text" argument="--around" label="Show only the surroundings of" help="A gene's name, a family's name or a product. Leave empty for the whole genomes."/>
        <param argument="--flank" type="integer" value="8000" min="0" max="4000000000" label="Bases to show on either side of it"/>
        <expand macro="image_format"/>
        <expand macro="more">
            <expand macro="dpi" value="300"/>
        </expand>
    </inputs>
    <expand macro="picture_output"/>
    <tests>
        <test expect_num_outputs="1">
            <param name="families" value="galaxy/families.tsv" ftype="tabular"/>
            <param name="records" value="galaxy/records.tsv" ftype="tabular"/>
            <param name="around" value="A_0010"/>
            <param name="flank" value="2000"/>
            <param name="image_format" value="svg"/>
            <output name="picture" ftype="svg">
                <assert_contents>
                    <has_text text="F0031"/>
                    <not_has_text text="F0001"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Stacks the genomes, each turned and rotated to follow its neighbour. Genes are coloured by family, and ribbons join the
genes of one family. Around one gene, a legend names the families.

**What comes out**

A picture. In SVG and PDF its text can be edited.
    ]]></help>
    <expand macro="citations"/>
</tool>

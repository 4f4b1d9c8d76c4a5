<tool id="killick_plot" name="killick plot" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>draws a dot plot or a ribbon view</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
#import shlex
@LINK_SCENE@
killick plot input_table --output picture
--view $view
--format $image_format
@SCENE@
#for $side, $region in (('a', $more.region_a), ('b', $more.region_b))
    #if $region
        --region-$side=${shlex.quote(str($region))}
    #end if
#end for
--dpi $more.dpi
@THREADS@
    ]]></command>
    <inputs>
        <expand macro="scene_inputs" genes_help="Drawn in the ribbon view."/>
        <param argument="--view" type="select" label="Kind of picture">
            <option value="dots" selected="true">Dot plot</option>
            <option value="ribbons">Ribbon view</option>
        </param>
        <expand macro="image_format"/>
        <expand macro="more">
            <expand macro="text" argument="--region-a" label="Show only this part of genome A" help="A chromosome's name, or a place such as chr1:5000-20000, counted from 1."/>
            <expand macro="text" argument="--region-b" label="Show only this part of genome B" help=""/>
            <expand macro="scene_options"/>
            <expand macro="dpi" value="200"/>
        </expand>
    </inputs>
    <expand macro="picture_output"/>
    <tests>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/clusters.parquet" ftype="parquet"/>
            <param name="anchors" value="galaxy/mums.parquet" ftype="parquet"/>
            <output name="picture" ftype="png">
                <assert_contents>
                    <has_image_width min="1000"/>
                    <has_image_mean_intensity min="200" max="254.5"/>
                </assert_contents>
            </output>
            <assert_stderr>
                <has_text text="a dot plot of 462 anchors"/>
            </assert_stderr>
        </test>
        <test expect_num_outputs="1">
            <param name="table" value="galaxy/alignments.parquet" ftype="parquet"/>
            <param name="genes_a" value="a.gff3" ftype="gff3"/>
            <param name="name_a" value="-it's $(echo 7)"/>
            <param name="view" value="ribbons"/>
            <param name="image_format" value="svg"/>
            <section name="more">
                <param name="region_a" value="chrA:1-5000"/>
            </section>
            <output name="picture" ftype="svg">
                <assert_contents>
                    <has_text text="$(echo 7)"/>
                    <has_text text="A_0001"/>
                    <not_has_text text="A_0020"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Draws any killick table, to see at a glance how two genomes are related, or to make a figure.

**What comes out**

The *dot plot* has A along the bottom and B up the side. Forward matches are blue and reversed ones orange, so one
diagonal means the same order throughout, and an orange stretch is an inversion. The *ribbon view* has A above B, with
their genes if you give them.

**What to run next**

**killick report** makes a dot plot that zooms. **killick export** gives the places of what you see.
    ]]></help>
    <expand macro="citations"/>
</tool>

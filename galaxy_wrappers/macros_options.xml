<macros>
    <!-- Options that several tools share. -->

    <xml name="more">
        <section name="more" title="More options" expanded="false">
            <yield/>
        </section>
    </xml>

    <xml name="translate">
        <param argument="--translate" type="boolean" truevalue="--translate" falsevalue="" checked="false" label="Compare as protein" help="Translates all six reading frames of both genomes. Choose this for different genera and beyond, where proteins have changed less than the DNA."/>
    </xml>
    <xml name="min_length" tokens="dna,translated">
        <param argument="--min-length" type="integer" optional="true" min="1" max="1000000" label="Shortest match" help="In bases, or in amino acids when comparing as protein. Shorter finds more, and more of it by chance. Leave empty for @DNA@ bases or @TRANSLATED@ amino acids."/>
    </xml>
    <xml name="mask_lowercase" token_label="Start no match in lower-case letters">
        <param argument="--mask-lowercase" type="boolean" truevalue="--mask-lowercase" falsevalue="" checked="false" label="@LABEL@" help="For genomes whose repeats are soft-masked."/>
    </xml>
    <xml name="max_occurrences" tokens="empty">
        <param argument="--max-occurrences" type="integer" optional="true" min="0" max="2000000000" label="Skip words with more copies than this" help="Keeps repeats from flooding the result; 0 skips none. Leave empty @EMPTY@."/>
    </xml>
    <xml name="max_evalue" tokens="value,kept">
        <param argument="--max-evalue" type="float" value="@VALUE@" min="0" max="10000" label="Highest E-value" help="How many @KEPT@ as good as the weakest one kept may be expected by chance. Lower is stricter."/>
    </xml>

    <xml name="sensitivity">
        <param argument="--sensitivity" type="select" label="How hard to search">
            <option value="fast">Fast: a quarter of the work</option>
            <option value="default" selected="true">Default</option>
            <option value="high">High: four times the work</option>
        </param>
    </xml>
    <xml name="no_bases">
        <param argument="--no-bases" type="boolean" truevalue="--no-bases" falsevalue="" checked="false" label="Leave the aligned bases out of the alignment table" help="They are most of its size. Tools that need them then ask for the genomes."/>
    </xml>

    <xml name="gap" tokens="help" token_value="2000">
        <param argument="--gap" type="integer" value="@VALUE@" min="0" max="1000000000000" label="Largest gap inside a cluster, in bases" help="@HELP@"/>
    </xml>
    <token name="@MAX_WEIGHT@">72057594037927936</token>
    <xml name="min_size" token_value="65" token_help="The summed length of its anchors. Lower finds more regions, and more of them by chance; 30 suits distant viruses compared as protein.">
        <param argument="--min-size" type="integer" value="@VALUE@" min="0" max="@MAX_WEIGHT@" label="Smallest cluster, in bases" help="@HELP@"/>
    </xml>
    <xml name="merge_frames">
        <param argument="--merge-frames" type="boolean" truevalue="--merge-frames" falsevalue="" checked="false" label="Count once a match that recurs in other reading frames" help="Choose this for anchors that were compared as protein. Otherwise the copies of one chance match pass for a cluster."/>
    </xml>
    <xml name="noisy_cluster_options">
        <param argument="--noise" type="integer" value="3" min="0" max="1000" label="Stray anchors that a cluster may step over" help="They are marked as noise. With 0, one chance match cuts a region in two."/>
        <expand macro="gap" help="From one anchor's start to the next, in either genome."/>
        <expand macro="min_size"/>
        <expand macro="merge_frames"/>
    </xml>

    <!-- Free text is quoted for the shell by shlex.quote, so it needs no sanitizer and keeps its accents and quotes. -->
    <xml name="text" tokens="argument,label,help">
        <param argument="@ARGUMENT@" type="text" optional="true" label="@LABEL@" help="@HELP@">
            <sanitizer sanitize="false"/>
            <validator type="length" max="200"/>
        </param>
    </xml>
    <xml name="names" tokens="help">
        <expand macro="text" argument="--name-a" label="What to call genome A" help="@HELP@"/>
        <expand macro="text" argument="--name-b" label="What to call genome B" help=""/>
    </xml>
    <xml name="scene_inputs" tokens="genes_help">
        <expand macro="any_table"/>
        <param argument="--anchors" type="data" format="parquet" optional="true" label="Anchors to draw in grey" help="The table that the first was selected from, to see what was left out."/>
        <expand macro="genes" optional="true" help="@GENES_HELP@"/>
        <expand macro="names" help="Leave empty for 'Genome A'."/>
    </xml>
    <xml name="scene_options">
        <param argument="--order" type="select" label="Order of contigs">
            <option value="auto" selected="true">Sort and turn them to follow the other genome</option>
            <option value="file">As in the genome's file</option>
        </param>
        <param argument="--unmatched" type="select" label="Contigs with no match">
            <option value="auto" selected="true">Hide them if they would fill over half of the axis</option>
            <option value="show">Show them</option>
            <option value="hide">Hide them</option>
        </param>
        <param argument="--no-events" type="boolean" truevalue="--no-events" falsevalue="" checked="false" label="Do not mark the longest rearrangements"/>
    </xml>

    <xml name="image_format">
        <param name="image_format" argument="--format" type="select" label="Format">
            <option value="png" selected="true">PNG</option>
            <option value="svg">SVG</option>
            <option value="pdf">PDF</option>
        </param>
    </xml>
    <xml name="dpi" tokens="value">
        <param argument="--dpi" type="integer" value="@VALUE@" min="50" max="1200" label="Pixels to the inch"/>
    </xml>

    <xml name="guessed_genetic_code" token_auto="Work it out for each genome">
        <expand macro="genetic_code" standard="false">
            <option value="auto" selected="true">@AUTO@</option>
        </expand>
    </xml>
    <xml name="genetic_code" token_standard="true">
        <param argument="--genetic-code" type="select" label="Genetic code" help="NCBI's numbers. It matters only where DNA is translated.">
            <yield/>
            <option value="1" selected="@STANDARD@">1. Standard</option>
            <option value="2">2. Vertebrate mitochondria</option>
            <option value="3">3. Yeast mitochondria</option>
            <option value="4">4. Mycoplasma, Spiroplasma; mold, protozoan and coelenterate mitochondria</option>
            <option value="5">5. Invertebrate mitochondria</option>
            <option value="6">6. Ciliates, Dasycladaceae, Hexamita</option>
            <option value="9">9. Echinoderm and flatworm mitochondria</option>
            <option value="10">10. Euplotids</option>
            <option value="11">11. Bacteria, archaea, plant plastids</option>
            <option value="12">12. Alternative yeast</option>
            <option value="13">13. Ascidian mitochondria</option>
            <option value="14">14. Alternative flatworm mitochondria</option>
            <option value="15">15. Blepharisma</option>
            <option value="16">16. Chlorophycean mitochondria</option>
            <option value="21">21. Trematode mitochondria</option>
            <option value="22">22. Scenedesmus obliquus mitochondria</option>
            <option value="23">23. Thraustochytrium mitochondria</option>
            <option value="24">24. Pterobranch mitochondria</option>
            <option value="25">25. Candidate division SR1, Gracilibacteria</option>
            <option value="26">26. Pachysolen tannophilus</option>
            <option value="27">27. Karyorelicts</option>
            <option value="28">28. Condylostoma</option>
            <option value="29">29. Mesodinium</option>
            <option value="30">30. Peritrichs</option>
            <option value="31">31. Blastocrithidia</option>
            <option value="32">32. Balanophoraceae plastids</option>
            <option value="33">33. Cephalodiscidae mitochondria</option>
        </param>
    </xml>
</macros>
